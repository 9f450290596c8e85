package io.nameplate.server.web.routes;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.HandlerType;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.security.ApiTokens;
import io.nameplate.server.security.SecurityData;
import io.nameplate.server.security.TrustLists;
import io.nameplate.server.security.Users;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.Problem;
import io.nameplate.server.web.http.WebLogins;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Logging in, and the administration of users, tokens and certificates. */
public final class AccountRoutes {
  private static final int MAX_LOGIN_BYTES = 4 << 10;

  private final Plant plant;
  private final AccessControl accessControl;
  private final WebLogins webLogins;

  /** Who the caller is. One who is not logged in has no user and no role. */
  record Session(
      @Nullable String user,
      @Nullable Role role,
      boolean anonymous,
      boolean hasUsers,
      boolean insecure,
      boolean readOnly,
      boolean paired,
      boolean standby) {}

  record Credentials(String user, String password) {}

  record NewUser(String name, Role role, String password) {}

  record NewRole(Role role) {}

  /** Users who set their own password must give the {@code old} one. */
  record NewPassword(String password, @Nullable String old) {}

  /** For the caller unless a {@code user} is named, and without end unless it has {@code days}. */
  record NewToken(String label, Role role, @Nullable String user, @Nullable Integer days) {}

  public AccountRoutes(Plant plant, AccessControl accessControl, WebLogins webLogins) {
    this.plant = plant;
    this.accessControl = accessControl;
    this.webLogins = webLogins;
  }

  public void addTo(Api api) {
    api.add(
        HandlerType.GET,
        "/session",
        "Who the caller is",
        null,
        Session.class,
        http -> {
          webLogins.greet(http);
          return session(webLogins.recognize(http).get());
        });
    api.add(
        HandlerType.POST,
        "/session",
        "Logs in, and sets a cookie",
        Credentials.class,
        Session.class,
        http -> {
          Credentials given = Api.body(http, Credentials.class, MAX_LOGIN_BYTES);
          return session(Optional.of(webLogins.logIn(http, given.user(), given.password())));
        });
    api.add(
        HandlerType.DELETE,
        "/session",
        "Logs out, which frees the login's locks",
        null,
        Status.class,
        http -> done(() -> webLogins.logOut(http)));

    Users users = accessControl.securityData().users();
    api.get("/users", "The users", Users.User[].class, request -> users.list(request.actor()));
    api.post(
        "/users",
        "Adds a user",
        NewUser.class,
        Status.class,
        (request, user) ->
            done(() -> users.add(request.actor(), user.name(), user.role(), user.password())));
    api.delete(
        "/users/{user}",
        "Removes a user",
        request -> done(() -> users.remove(request.actor(), request.path("user"))));
    api.put(
        "/users/{user}/role",
        "Changes a user's role",
        NewRole.class,
        Status.class,
        (request, body) ->
            done(() -> users.setRole(request.actor(), request.path("user"), body.role())));
    api.put(
        "/users/{user}/password",
        "Sets a password, and ends the user's logins",
        NewPassword.class,
        Status.class,
        (request, body) -> {
          if (request.path("user").equalsIgnoreCase(request.actor().user())) {
            webLogins.prove(request, requireNonNullElse(body.old(), ""));
          }
          return done(
              () -> users.setPassword(request.actor(), request.path("user"), body.password()));
        });

    ApiTokens tokens = accessControl.securityData().tokens();
    api.get(
        "/tokens",
        "The tokens that the caller may manage",
        ApiTokens.Token[].class,
        request -> tokens.list(request.actor()));
    api.post(
        "/tokens",
        "Makes a token, whose secret is shown only here",
        NewToken.class,
        ApiTokens.Created.class,
        this::createToken);
    api.delete("/tokens/{token}", "Revokes a token by its id", this::revokeToken);

    TrustLists trust = accessControl.securityData().trust();
    api.get(
        "/certificates",
        "The OPC UA clients' certificates, those that wait first",
        TrustLists.Entry[].class,
        request -> trust.list(request.actor()));
    api.post(
        "/certificates/{thumbprint}/accept",
        "Trusts a certificate",
        TrustLists.Entry.class,
        request -> trust.accept(request.actor(), request.path("thumbprint")));
    api.post(
        "/certificates/{thumbprint}/reject",
        "Refuses a certificate",
        TrustLists.Entry.class,
        request -> trust.reject(request.actor(), request.path("thumbprint")));
  }

  private ApiTokens.Created createToken(ApiRequest request, NewToken wanted) {
    if (request.http().header("Authorization") != null) {
      throw new Problem(403, "a token cannot make tokens, which would outlast it; log in");
    }
    Integer days = wanted.days();
    if (days != null && (days < 1 || days > 36_500)) {
      throw new Problem(400, "'days' is from 1 to 36500");
    }
    return accessControl
        .securityData()
        .tokens()
        .create(
            request.actor(),
            requireNonNullElse(wanted.user(), request.actor().user()),
            wanted.label(),
            wanted.role(),
            days == null ? null : Instant.now().plus(Duration.ofDays(days)));
  }

  private Status revokeToken(ApiRequest request) {
    Actor actor = request.actor();
    String id = request.path("token");
    if (request.http().header("Authorization") != null
        && !actor.role().includes(Role.ADMINISTRATOR)
        && !actor.session().equals(WebLogins.sessionOfToken(id))) {
      throw new Problem(403, "a token below the role administrator can revoke only itself; log in");
    }
    return done(() -> accessControl.securityData().tokens().revoke(actor, id));
  }

  private Session session(Optional<Actor> actor) {
    return new Session(
        actor.map(Actor::user).orElse(null),
        actor.map(Actor::role).orElse(null),
        actor.filter(each -> each.user().equals(SecurityData.ANONYMOUS)).isPresent(),
        !accessControl.securityData().users().isEmpty(),
        accessControl.insecure(),
        plant.isReadOnly(),
        plant.pair().isPresent(),
        !plant.isPrimary());
  }

  private static Status done(Runnable change) {
    change.run();
    return Status.GOOD;
  }
}

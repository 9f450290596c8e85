package io.nameplate.server.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.security.Login;
import io.nameplate.server.security.SecurityData;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Establishes who sent a request: by its token, by its browser's cookie, or as anonymous. */
public final class WebLogins {
  private static final String DOOR = "web";
  private static final Duration MAX_IDLE = Duration.ofHours(8);
  private static final int MAX_LOGINS = 1000;

  private final Plant plant;
  private final AccessControl accessControl;
  private final String cookie;
  private final SecureRandom random = new SecureRandom();
  private final Map<String, WebSession> webSessions = new ConcurrentHashMap<>();

  /** By session, the role with which each login or token last acted. */
  private final Map<String, Standing> standings = new ConcurrentHashMap<>();

  private record Standing(Login login, Role role) {}

  /** {@code session} owns locks, and is stored with them, so it is not the cookie's secret. */
  private record WebSession(Login login, String session, Instant seen) {}

  /** Browsers send a host's cookies to all its ports, so each server names its own. */
  public WebLogins(Plant plant, AccessControl accessControl, int port) {
    this.plant = plant;
    this.accessControl = accessControl;
    this.cookie = "nameplate-" + port;
  }

  public static String sessionOfToken(String id) {
    return "token " + id;
  }

  /** Throws {@link Problem} for one who is not logged in. */
  Actor actor(Context http) {
    return recognize(http).get().orElseThrow(() -> new Problem(401, "log in, or send a token"));
  }

  /** Gives the sender with the rights that they have at each later call, without waiting. */
  public Supplier<Optional<Actor>> recognize(Context http) {
    String address = address(http);
    String authorization = http.header("Authorization");
    if (authorization != null) {
      if (!authorization.regionMatches(true, 0, "Bearer ", 0, 7)) {
        throw new Problem(401, "expected Authorization: Bearer TOKEN");
      }
      Login token =
          checked(
              () ->
                  accessControl
                      .securityData()
                      .logins()
                      .byToken(authorization.substring(7).strip(), DOOR, address));
      return () -> actor(token, sessionOfToken(token.credential()), address);
    }
    String secret = requireNonNullElse(http.cookie(cookie), "");
    if (webSessions.containsKey(secret)) {
      return () ->
          Optional.ofNullable(
                  webSessions.computeIfPresent(
                      secret,
                      (key, webSession) ->
                          new WebSession(webSession.login(), webSession.session(), Instant.now())))
              .flatMap(webSession -> actor(webSession.login(), webSession.session(), address));
    }
    String session =
        "anonymous " + UUID.nameUUIDFromBytes((address + " " + secret).getBytes(UTF_8));
    return () -> actor(null, session, address);
  }

  /**
   * Gives a browser a cookie if it has none, so that two anonymous ones do not share their locks.
   */
  public void greet(Context http) {
    if (http.cookie(cookie) == null) {
      newCookie(http);
    }
  }

  public Actor logIn(Context http, String user, String password) {
    Login login =
        checked(
            () ->
                accessControl
                    .securityData()
                    .logins()
                    .byPassword(user, password, DOOR, address(http)));
    end(http.cookie(cookie));
    if (webSessions.size() >= MAX_LOGINS) {
      webSessions.entrySet().stream()
          .min(Comparator.comparing(each -> each.getValue().seen()))
          .ifPresent(oldest -> end(oldest.getKey()));
    }
    WebSession webSession = new WebSession(login, "web " + UUID.randomUUID(), Instant.now());
    webSessions.put(newCookie(http), webSession);
    return actor(login, webSession.session(), address(http))
        .orElseThrow(() -> new Problem(401, "the account is gone"));
  }

  /** Has a user who is logged in prove the password again. */
  public void prove(ApiRequest request, String password) {
    accessControl
        .securityData()
        .logins()
        .byPassword(request.actor().user(), password, DOOR, address(request.http()));
  }

  public void logOut(Context http) {
    end(http.cookie(cookie));
  }

  /**
   * Ends the logins that are idle or no longer valid, and frees the locks of all who lost rights.
   */
  public void sweep() {
    Instant limit = Instant.now().minus(MAX_IDLE);
    webSessions.forEach(
        (secret, webSession) -> {
          if (webSession.seen().isBefore(limit)
              || accessControl.roleOf(webSession.login()).isEmpty()) {
            end(secret);
          }
        });
    standings.forEach(
        (session, before) -> {
          if (accessControl
                  .roleOf(before.login())
                  .filter(now -> now.includes(before.role()))
                  .isEmpty()
              && standings.remove(session, before)) {
            plant.locks().sessionEnded(session);
          }
        });
  }

  private void end(@Nullable String secret) {
    WebSession webSession = secret == null ? null : webSessions.remove(secret);
    if (webSession != null) {
      standings.remove(webSession.session());
      plant.locks().sessionEnded(webSession.session());
    }
  }

  private Optional<Actor> actor(@Nullable Login login, String session, String address) {
    Optional<Role> now = accessControl.roleOf(login);
    if (login != null && now.isPresent()) {
      Standing before = standings.put(session, new Standing(login, now.get()));
      if (before != null && !now.get().includes(before.role())) {
        plant.locks().sessionEnded(session);
      }
    }
    return now.map(
        role ->
            new Actor(
                login == null ? SecurityData.ANONYMOUS : login.user(),
                role,
                DOOR,
                session,
                "web at " + address));
  }

  private String newCookie(Context http) {
    byte[] bytes = new byte[32];
    random.nextBytes(bytes);
    String secret = HexFormat.of().formatHex(bytes);
    http.res()
        .addHeader(
            "Set-Cookie",
            cookie
                + "="
                + secret
                + "; Path=/; HttpOnly; SameSite=Strict"
                + (http.req().isSecure() ? "; Secure" : ""));
    return secret;
  }

  private static String address(Context http) {
    return http.req().getRemoteAddr();
  }

  private static Login checked(Supplier<Login> check) {
    try {
      return check.get();
    } catch (HostException refused) {
      throw switch (refused.status().code()) {
        case DENIED -> new Problem(401, refused.status().detail());
        case OVERLOADED -> new Problem(429, refused.status().detail());
        default -> refused;
      };
    }
  }
}

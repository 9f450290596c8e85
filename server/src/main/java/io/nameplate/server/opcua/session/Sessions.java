package io.nameplate.server.opcua.session;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import io.nameplate.host.Actor;
import io.nameplate.host.Role;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.security.Login;
import io.nameplate.server.security.SecurityData;
import io.nameplate.server.security.TrustLists;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.util.AttributeKey;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionListener;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who is behind each session, and what must be let go when it ends or loses its connection. */
public final class Sessions implements SessionListener {
  private static final AttributeKey<Set<Session>> CARRIED =
      AttributeKey.valueOf("nameplate.sessions");

  static final String DOOR = "opcua";

  private static final Logger log = LoggerFactory.getLogger(Sessions.class);

  private final AccessControl accessControl;

  /** The role that each session had when it was last looked at, by its key. */
  private final Map<String, Role> roles = new ConcurrentHashMap<>();

  private final List<Consumer<String>> endings = new CopyOnWriteArrayList<>();

  /** Where a feature leaves what must be done with the key of each session that ends. */
  public interface Endings {
    void onEnd(Consumer<String> ending);
  }

  public Sessions(AccessControl accessControl) {
    this.accessControl = accessControl;
  }

  /** Differs for each user of a session, so that none inherits what another held. */
  public static String keyOf(Session session) {
    return keyOf(session, session.getIdentity());
  }

  private static String keyOf(Session session, @Nullable Identity identity) {
    Login login = UserTokenValidator.loginOf(identity);
    return session.getSessionId().toParseableString()
        + (login == null ? "" : " " + login.credential());
  }

  public Actor actorOf(Session session) {
    String client = session.getClientDescription().getApplicationUri();
    Identity identity = session.getIdentity();
    return new Actor(
        nameOf(identity),
        roleOf(identity),
        DOOR,
        keyOf(session, identity),
        requireNonNullElse(client, ""));
  }

  public SessionView viewerOf(Session session) {
    return new SessionView(Languages.of(session), roleOf(session.getIdentity()));
  }

  /** Adds something to do with the key of each session that ends. */
  public void onEnd(Consumer<String> ending) {
    endings.add(ending);
  }

  /** Whether a session has had a request served over this connection. */
  public static boolean carriesAny(Channel channel) {
    return channel.attr(CARRIED).get() != null;
  }

  /** Milo would notice a lost connection only at the session's time-out. */
  public void carriedBy(Session session, Channel channel) {
    Set<Session> carried = channel.attr(CARRIED).get();
    if (carried == null) {
      channel
          .attr(CARRIED)
          .setIfAbsent(Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>())));
      carried = channel.attr(CARRIED).get();
    }
    if (carried.add(session)) {
      long secureChannel = session.getSecureChannelId();
      ChannelFutureListener lost =
          closed ->
              session
                  .getServer()
                  .getExecutorService()
                  .execute(
                      () -> {
                        if (session.getSecureChannelId() == secureChannel) {
                          onSessionClosed(session);
                        }
                      });
      channel.closeFuture().addListener(lost);
      session.addLifecycleListener(
          (closed, subscriptionsDeleted) -> channel.closeFuture().removeListener(lost));
    }
  }

  @Override
  public void onSessionClosed(Session session) {
    end(keyOf(session));
  }

  /** Lets go of what the former user held, if the session is about to get another. */
  void becomes(Session session, Identity next) {
    String key = keyOf(session, next);
    if (session.getIdentity() != null && !keyOf(session).equals(key)) {
      onSessionClosed(session);
    }
    roles.put(key, roleOf(next));
  }

  /**
   * Closes the sessions whose user or certificate is no longer let in; a demoted user loses their
   * locks.
   */
  public void review(SessionManager manager) {
    Map<List<X509Certificate>, Optional<TrustLists.Refusal>> judged = new HashMap<>();
    for (Session session : manager.getAllSessions()) {
      Identity identity = session.getIdentity();
      if (identity == null) {
        continue;
      }
      Optional<Role> role = accessControl.roleOf(UserTokenValidator.loginOf(identity));
      List<X509Certificate> chain = session.getSecurityConfiguration().getClientCertificateChain();
      Optional<String> why =
          role.isEmpty()
              ? Optional.of("the account was removed, or has a new password")
              : Optional.ofNullable(chain)
                  .flatMap(
                      shown ->
                          judged.computeIfAbsent(
                              shown, accessControl.securityData().trust()::judge))
                  .map(refusal -> "the client's certificate " + refusal.why())
                  .or(
                      () ->
                          identity instanceof Identity.X509UserIdentity user
                              ? accessControl
                                  .securityData()
                                  .trust()
                                  .faultOf(user.getCertificate())
                                  .map(fault -> "the user's certificate " + fault)
                              : Optional.empty());
      if (why.isPresent()) {
        log.warn("A session of {} was closed: {}", nameOf(identity), why.get());
        manager.killSession(session.getSessionId(), true);
        continue;
      }
      String key = keyOf(session, identity);
      Role before = roles.put(key, role.orElseThrow());
      if (before != null && !role.orElseThrow().includes(before)) {
        end(key);
      }
    }
    roles
        .keySet()
        .retainAll(manager.getAllSessions().stream().map(Sessions::keyOf).collect(toSet()));
  }

  /**
   * A user who has just lost every right can only read, until {@link #review} closes the session.
   */
  Role roleOf(@Nullable Identity identity) {
    return identity == null
        ? Role.OBSERVER
        : accessControl.roleOf(UserTokenValidator.loginOf(identity)).orElse(Role.OBSERVER);
  }

  public static String nameOf(@Nullable Identity identity) {
    Login login = UserTokenValidator.loginOf(identity);
    return login == null ? SecurityData.ANONYMOUS : login.user();
  }

  private void end(String key) {
    endings.forEach(ending -> ending.accept(key));
  }
}

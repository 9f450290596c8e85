package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.Actor;
import io.nameplate.host.Role;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.util.AttributeKey;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionListener;

/** Who is behind each session, and what must be let go when it ends or loses its connection. */
final class Sessions implements SessionListener {
  private static final AttributeKey<Set<Session>> CARRIED =
      AttributeKey.valueOf("nameplate.sessions");

  private final boolean insecure;
  private final List<Consumer<String>> endings = new CopyOnWriteArrayList<>();

  Sessions(boolean insecure) {
    this.insecure = insecure;
  }

  static String keyOf(Session session) {
    return session.getSessionId().toParseableString();
  }

  Actor actorOf(Session session) {
    String client = session.getClientDescription().getApplicationUri();
    return new Actor(
        requireNonNullElse(session.getClientUserId(), "anonymous"),
        roleOf(session),
        "opcua",
        keyOf(session),
        requireNonNullElse(client, ""));
  }

  Viewer viewerOf(Session session) {
    return new Viewer(Languages.of(session), roleOf(session));
  }

  /** Adds something to do with the key of each session that ends. */
  void onEnd(Consumer<String> ending) {
    endings.add(ending);
  }

  /** Milo would notice a lost connection only at the session's time-out. */
  void carriedBy(Session session, Channel channel) {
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
    endings.forEach(ending -> ending.accept(keyOf(session)));
  }

  private Role roleOf(Session session) {
    return insecure && session.getIdentity() != null ? Role.ADMINISTRATOR : Role.OBSERVER;
  }
}

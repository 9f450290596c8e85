package io.nameplate.transport.enip.link;

import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.enip.session.ExplicitConnection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a link does while nobody asks: it keeps the session alive, and ends or keeps its connection.
 */
final class IdleWork {
  /** Nothing but a request shows that a device behind a router has gone. */
  private static final long ROUTED_KEEP_ALIVE = TimeUnit.SECONDS.toNanos(5);

  /** The TCP/IP Interface object's Encapsulation Inactivity Timeout, in seconds; 0 is none. */
  private static final CipRequest INACTIVITY_TIMEOUT =
      CipRequest.get(CipPath.of(CipClass.TCP_IP_INTERFACE, 1, 13));

  /** A link that is never idle for this long need not know the time-out. */
  private static final long ASK_AFTER = TimeUnit.SECONDS.toNanos(3);

  /** The connection before may have ended for a shorter one. The shortest is 1 s. */
  private static final long ASK_AFTER_RECONNECTING = TimeUnit.MILLISECONDS.toNanos(700);

  /** Old modules do not survive connections that are opened and closed without end. */
  private static final long SOON = TimeUnit.MINUTES.toNanos(5);

  private final CipSender sender;
  private final IdentityCheck identity;
  private final DeviceQuirks quirks;
  private long keepAlive;
  private long askAfter;
  private @Nullable Long closedAt;
  private long keptAliveAt;
  private long neededAt;

  IdleWork(CipSender sender, IdentityCheck identity, DeviceQuirks quirks, boolean isReconnection) {
    this.sender = sender;
    this.identity = identity;
    this.quirks = quirks;
    boolean direct = sender.route.isDirect();
    keepAlive =
        Math.min(sender.options.keepAlive().toNanos(), direct ? Long.MAX_VALUE : ROUTED_KEEP_ALIVE);
    // A routed link is idle so briefly that only a lost session gives cause to ask.
    askAfter = isReconnection ? ASK_AFTER_RECONNECTING : direct ? ASK_AFTER : Long.MAX_VALUE;
  }

  /** Nanoseconds until the class 3 connection has been idle for too long. */
  long untilConnectionIdle(long now) {
    ExplicitConnection connection = sender.connection;
    if (!connection.isOpen()) {
      return Long.MAX_VALUE;
    }
    if (closedAt != null) {
      quirks.reusesConnection = now - closedAt < SOON;
      closedAt = null;
    }
    return connection.lastUsed() + sender.options.connectionIdle().toNanos() - now;
  }

  /** Closes it, unless it is likely to be needed again. */
  CompletableFuture<?> connectionIdle(long now) {
    ExplicitConnection connection = sender.connection;
    if (connection.lastUsed() != keptAliveAt) {
      neededAt = connection.lastUsed();
    }
    if (quirks.reusesConnection && !connection.isExpired() && now - neededAt < SOON) {
      return identity.check(true).thenRun(() -> keptAliveAt = connection.lastUsed());
    }
    closedAt = connection.isExpired() || quirks.reusesConnection ? null : now;
    quirks.reusesConnection &= connection.isExpired();
    return connection.close();
  }

  /** Nanoseconds until the session has been idle for too long. */
  long untilKeepAlive(long idle) {
    return Math.min(keepAlive, askAfter) - idle;
  }

  CompletableFuture<?> keepAlive() {
    if (askAfter >= keepAlive) {
      return identity.check(false);
    }
    askAfter = Long.MAX_VALUE;
    return sender
        .askNode(INACTIVITY_TIMEOUT, quirks.demandsConnection)
        .thenAccept(
            outcome -> {
              if (outcome instanceof Outcome.Answered answered
                  && answered.reply().deviceStatus().isSuccess()
                  && answered.reply().data().size() == 2) {
                int seconds = answered.reply().data().reader().u16();
                keepAlive =
                    seconds == 0
                        ? keepAlive
                        : Math.min(keepAlive, TimeUnit.SECONDS.toNanos(seconds) / 2);
              }
            });
  }
}

package io.nameplate.transport.enip.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipReply;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that a device is still the one identified. Behind a router it can be exchanged while
 * the session stays up.
 */
final class IdentityCheck {
  /** No device is exchanged and started within this time. */
  private static final long FRESH_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final CipSender cipSender;
  private final IdentityRequest identification;

  /** The read that goes last in each packet to a routed device; null for a direct one. */
  final @Nullable PendingRead identityRead;

  private long confirmedAt = System.nanoTime();

  IdentityCheck(CipSender cipSender, IdentityRequest identification) {
    this.cipSender = cipSender;
    this.identification = identification;
    identityRead =
        cipSender.route.isDirect()
            ? null
            : new PendingRead(
                identification.check(), identification.replyBytes(), DeviceChannel.Priority.POLL);
  }

  /** Asks the device, and ends the sender unless it is the same. */
  CompletableFuture<?> check(boolean overConnection) {
    return cipSender
        .exchange(identification.check(), overConnection || identification.overConnection())
        .thenAccept(
            outcome -> {
              if (outcome instanceof Outcome.Answered answered) {
                confirm(CipReply.of(answered));
              } else {
                cipSender.lose(((Outcome.Failed) outcome).reason());
              }
            });
  }

  CompletableFuture<?> beforeWrite() {
    return identityRead == null ? completedFuture(null) : check(false);
  }

  /** For a read that the guard cannot accompany. */
  CompletableFuture<?> beforeBareRead() {
    return identityRead == null || System.nanoTime() - confirmedAt < FRESH_NANOS
        ? completedFuture(null)
        : check(false);
  }

  /** Takes the reply to the check; returns why the device is now lost, if it is. */
  Optional<String> confirm(CipReply reply) {
    confirmedAt = System.nanoTime();
    Optional<String> mismatch = identification.mismatch(reply);
    mismatch.ifPresent(cipSender::lose);
    return mismatch;
  }
}

package io.nameplate.transport.enip.link;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that a device is still the one identified. Behind a router it can be exchanged while
 * the session stays up.
 */
final class IdentityCheck {
  /** No device is exchanged and started within this time. */
  private static final long FRESH_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** How long a reply may wait for others to share its check. */
  private static final long HOLD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final CipSender cipSender;
  private final IdentityRequest identification;

  /** The reads that go last in each packet to a routed device; none for a direct one. */
  final List<PendingRead> guard;

  private long confirmedAt = System.nanoTime();

  /** The replies that came without the guard, and count only once the device is found the same. */
  private final List<Map.Entry<PendingRead, Outcome>> held = new ArrayList<>(0);

  private long heldSince;

  IdentityCheck(CipSender cipSender, IdentityRequest identification) {
    this.cipSender = cipSender;
    this.identification = identification;
    guard =
        cipSender.route.isDirect()
            ? List.of()
            : identification.checks().stream()
                .map(
                    check ->
                        new PendingRead(
                            check, identification.replyBytes(), DeviceChannel.Priority.POLL))
                .toList();
  }

  /** Asks the device, and ends the sender unless it is the same. */
  CompletableFuture<?> check(boolean overConnection) {
    return check(overConnection || identification.overConnection(), new ArrayList<>());
  }

  private CompletableFuture<?> check(boolean overConnection, List<CipReply> replies) {
    List<CipRequest> checks = identification.checks();
    return cipSender
        .exchange(checks.get(replies.size()), overConnection)
        .thenCompose(
            outcome -> {
              if (outcome instanceof Outcome.Answered answered) {
                replies.add(CipReply.of(answered));
                if (replies.size() < checks.size()) {
                  return check(overConnection, replies).thenApply(done -> true);
                }
                confirm(replies);
              } else {
                cipSender.lose(((Outcome.Failed) outcome).reason());
              }
              return completedFuture(true);
            });
  }

  CompletableFuture<?> beforeWrite() {
    return guard.isEmpty() ? completedFuture(null) : check(false);
  }

  /** For a read that the guard cannot accompany. */
  CompletableFuture<?> beforeBareRead() {
    return guard.isEmpty() || System.nanoTime() - confirmedAt < FRESH_NANOS
        ? completedFuture(null)
        : check(false);
  }

  /** Takes the replies to the checks; returns why the device is now lost, if it is. */
  Optional<String> confirm(List<CipReply> replies) {
    confirmedAt = System.nanoTime();
    Optional<String> mismatch =
        IntStream.range(0, replies.size())
            .mapToObj(i -> identification.mismatch(i, replies.get(i)))
            .flatMap(Optional::stream)
            .findFirst();
    mismatch.ifPresentOrElse(cipSender::lose, () -> release(null));
    return mismatch;
  }

  /** Gives a read that went without the guard its outcome, behind a router after the next check. */
  void finishBare(PendingRead read, Outcome outcome) {
    if (guard.isEmpty()) {
      read.finish(outcome);
      return;
    }
    heldSince = held.isEmpty() ? System.nanoTime() : heldSince;
    held.add(Map.entry(read, outcome));
  }

  boolean holdsReplies() {
    return !held.isEmpty();
  }

  boolean hasHeldLong(long now) {
    return holdsReplies() && now - heldSince >= HOLD_NANOS;
  }

  /** Ends the reads that are held: with this failure, or with null as the device answered them. */
  void release(@Nullable Outcome failure) {
    List<Map.Entry<PendingRead, Outcome>> all = List.copyOf(held);
    held.clear();
    all.forEach(each -> each.getKey().finish(requireNonNullElse(failure, each.getValue())));
  }
}

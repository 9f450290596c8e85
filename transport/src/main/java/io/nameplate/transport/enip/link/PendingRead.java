package io.nameplate.transport.enip.link;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.MultipleServicePacket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A read that has not been answered, and all who wait for it. */
final class PendingRead {
  /** The outcomes of one call of {@link DeviceChannel#read}. */
  static final class Batch {
    final CompletableFuture<List<Outcome>> result = new CompletableFuture<>();
    private final Outcome[] outcomes;
    private int missing;

    Batch(int size) {
      outcomes = new Outcome[size];
      missing = size;
    }

    void fail(Outcome outcome) {
      result.complete(Collections.nCopies(outcomes.length, outcome));
    }

    private void set(int index, Outcome outcome) {
      outcomes[index] = outcome;
      if (--missing == 0) {
        result.complete(List.of(outcomes));
      }
    }
  }

  private record Waiter(Batch batch, int index) {}

  private static final int REPLY_HEADER = 4;

  final CipRequest request;

  /** The data expected in the reply. */
  final int replyBytes;

  DeviceChannel.Priority priority;

  /** Whether the device has refused it as an unconnected request. */
  boolean refused;

  /** Null, unless the device passes it on. */
  @Nullable Duration patience;

  private final List<Waiter> waiters = new ArrayList<>(1);

  PendingRead(CipRequest request, int replyBytes, DeviceChannel.Priority priority) {
    this.request = request;
    this.replyBytes = replyBytes;
    this.priority = priority;
  }

  /** What it adds to a packet. */
  int requestCost() {
    return MultipleServicePacket.MEMBER_OVERHEAD + request.size();
  }

  /** What it adds to a packet's reply. */
  int replyCost() {
    return MultipleServicePacket.MEMBER_OVERHEAD + replySize();
  }

  int replySize() {
    return REPLY_HEADER + replyBytes;
  }

  void await(Batch batch, int index) {
    waiters.add(new Waiter(batch, index));
  }

  int waiters() {
    return waiters.size();
  }

  void finish(Outcome outcome) {
    waiters.forEach(waiter -> waiter.batch.set(waiter.index, outcome));
  }
}

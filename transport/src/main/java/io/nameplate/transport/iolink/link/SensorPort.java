package io.nameplate.transport.iolink.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.iolink.IsduResult;
import io.nameplate.transport.iolink.link.PortQueue.Urgency;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * One port, as one of its users asks it.
 *
 * @param timeout for how long a read is repeated while the port is busy
 * @param isOpen once it is false, nothing more leaves
 */
record SensorPort(
    IoLinkMaster master,
    int number,
    Duration timeout,
    LinkCounters counters,
    BooleanSupplier isOpen) {
  private static final long FIRST_PAUSE = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long LAST_PAUSE = TimeUnit.MILLISECONDS.toNanos(200);

  CompletableFuture<IsduResult> read(Request request, Urgency urgency) {
    return master
        .send(this, request, urgency, isOpen)
        .thenCompose(
            first ->
                repeat(
                    first, request, urgency, System.nanoTime() + timeout.toNanos(), FIRST_PAUSE));
  }

  /** It is never repeated, not even for a busy port. */
  CompletableFuture<IsduResult> write(Request request, BooleanSupplier wanted) {
    return master.send(
        this, request, Urgency.WRITE, () -> isOpen.getAsBoolean() && wanted.getAsBoolean());
  }

  private CompletableFuture<IsduResult> repeat(
      IsduResult last, Request request, Urgency urgency, long deadline, long pause) {
    if (last.kind() != IsduResult.Kind.BUSY
        || System.nanoTime() + pause - deadline > 0
        || master.loop.isShuttingDown()) {
      return completedFuture(last);
    }
    CompletableFuture<Boolean> paused = new CompletableFuture<>();
    master.later(() -> paused.complete(true), pause);
    return paused
        .thenCompose(over -> master.send(this, request, urgency, isOpen))
        .thenCompose(
            next -> repeat(next, request, urgency, deadline, Math.min(LAST_PAUSE, 2 * pause)));
  }
}

package io.nameplate.transport.enip.link;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.net.EventLoops;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The channel to one identified device: it decides what goes next, and sends one message at a time.
 */
final class CipDeviceChannel implements DeviceChannel {
  static final int WRITE_LIMIT = 256;

  /**
   * Whoever asked for a write does not expect it to take effect much later than this, or than five
   * time-outs.
   */
  private static final long WRITE_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final CipPath FILE_OBJECT = CipPath.EMPTY.then(CipPath.Logical.CLASS, 0x37);

  /** Initiate_Upload and Upload_Transfer. */
  private static final Set<Integer> FILE_UPLOAD = Set.of(0x4B, 0x4F);

  private record Write(
      CipRequest request, long queuedAt, Duration patience, CompletableFuture<Outcome> outcome) {}

  private final EventLoop loop;
  private final CipSender cipSender;
  private final DeviceQuirks quirks;
  private final LinkCounters linkCounters;
  private final IdentityCheck watch;
  private final ReadQueue reads = new ReadQueue(System::nanoTime);
  private final ReadSender sender;
  private final Deque<Write> writes = new ArrayDeque<>(1);
  private final IdleWork idleWork;
  private volatile @Nullable Outcome ended;
  private boolean busy;
  private long lastActive = System.nanoTime();
  private @Nullable Future<?> alarm;
  private long alarmAt;

  CipDeviceChannel(
      EventLoop loop,
      CipSender cipSender,
      IdentityRequest identification,
      DeviceQuirks quirks,
      LinkCounters linkCounters,
      boolean isReconnection) {
    this.loop = loop;
    this.cipSender = cipSender;
    this.quirks = quirks;
    this.linkCounters = linkCounters;
    watch = new IdentityCheck(cipSender, identification);
    sender = new ReadSender(cipSender, reads, quirks, watch, linkCounters);
    idleWork = new IdleWork(cipSender, watch, quirks, isReconnection);
  }

  @Override
  public CompletableFuture<List<Outcome>> read(List<Read> list, Priority priority) {
    if (list.isEmpty()) {
      return completedFuture(List.of());
    }
    List<Read> copy = List.copyOf(list);
    PendingRead.Batch batch = new PendingRead.Batch(copy.size());
    enqueue(() -> reads.add(copy, priority, batch, quirks), batch::fail);
    return batch.result;
  }

  @Override
  public CompletableFuture<Outcome> write(Request request) {
    return write(request, Duration.ZERO);
  }

  @Override
  public CompletableFuture<Outcome> write(Request request, Duration patience) {
    Write write =
        new Write(CipRequest.of(request), System.nanoTime(), patience, new CompletableFuture<>());
    enqueue(() -> writes.size() < WRITE_LIMIT && writes.add(write), write.outcome::complete);
    return write.outcome;
  }

  private void enqueue(BooleanSupplier admission, Consumer<Outcome> refusal) {
    boolean accepted =
        ended == null
            && EventLoops.tryExecute(
                loop,
                () -> {
                  if (ended != null) {
                    refusal.accept(ended);
                  } else if (admission.getAsBoolean()) {
                    proceed();
                  } else {
                    refusal.accept(
                        linkCounters.refusal(
                            Failure.OVERLOADED, "too many requests are waiting for the device"));
                  }
                });
    if (!accepted) {
      refusal.accept(
          requireNonNullElse(
              ended, new Outcome.Failed(Failure.NOT_CONNECTED, "the network was closed")));
    }
  }

  void end(String reason) {
    ended = new Outcome.Failed(Failure.NOT_CONNECTED, reason);
    if (alarm != null) {
      alarm.cancel(false);
    }
    proceed();
  }

  /** Starts the next message, unless one is under way. */
  void proceed() {
    // A loop and not recursion, since a step may complete at once.
    while (!busy && ended == null) {
      CompletableFuture<?> step = nextStep();
      if (step == null) {
        break;
      }
      if (step.isDone() && !step.isCompletedExceptionally()) {
        continue;
      }
      busy = true;
      step.whenComplete(
          (result, failure) -> {
            busy = false;
            lastActive = System.nanoTime();
            if (failure != null) {
              LoggerFactory.getLogger(CipDeviceChannel.class)
                  .error("A request failed unexpectedly", failure);
              cipSender.lose(failure.toString());
            }
            proceed();
          });
    }
    Outcome failure = ended;
    if (failure != null) {
      watch.release(failure);
      while (!writes.isEmpty()) {
        writes.remove().outcome.complete(failure);
      }
      while (!reads.isEmpty()) {
        reads
            .take(Integer.MAX_VALUE, Integer.MAX_VALUE)
            .reads()
            .forEach(read -> read.finish(failure));
      }
    }
    linkCounters.backlog = reads.size() + writes.size();
  }

  /** Starts what is due; or sets the alarm and returns null. */
  private @Nullable CompletableFuture<?> nextStep() {
    long now = System.nanoTime();

    long untilAllowed = cipSender.notBefore() - now;
    long untilClose = idleWork.untilConnectionIdle(now);
    long untilKeepAlive = idleWork.untilKeepAlive(now - lastActive);
    long wait =
        Math.max(
            untilAllowed,
            writes.isEmpty() && reads.isEmpty() && !watch.holdsReplies()
                ? Math.min(untilClose, untilKeepAlive)
                : 0);
    if (wait > 0 || !cipSender.isAlive() || loop.isShuttingDown()) {
      wakeAt(now + wait);
      return null;
    }
    lastActive = now;
    if (untilClose <= 0) {
      return idleWork.connectionIdle(now);
    }
    if (!writes.isEmpty()) {
      return write(writes.remove(), now);
    }
    if (reads.isEmpty() ? watch.holdsReplies() : watch.hasHeldLong(now)) {
      return watch.check(false);
    }
    return reads.isEmpty() ? idleWork.keepAlive() : sender.sendNext();
  }

  private CompletableFuture<?> write(Write write, long now) {
    if (now - write.queuedAt
        > Math.max(WRITE_PATIENCE_NANOS, 5 * cipSender.options.timeout().toNanos())) {
      return completedFuture(
          write.outcome.complete(
              linkCounters.refusal(
                  Failure.OVERLOADED, "the request waited too long for its turn")));
    }
    // A write whose future was cancelled before it left is not sent.
    return watch
        .beforeWrite()
        .thenCompose(
            checked ->
                cipSender.exchange(
                    write.request,
                    sender.prefersConnection(),
                    changesNothing(write.request) || !write.patience.isZero(),
                    () -> !write.outcome.isDone(),
                    write.patience))
        .thenAccept(write.outcome::complete);
  }

  /** After a write with an unknown outcome the session ends, and with it all that was to follow. */
  private static boolean changesNothing(CipRequest request) {
    return CipService.isGet(request.service())
        || (FILE_UPLOAD.contains(request.service()) && request.path().startsWith(FILE_OBJECT));
  }

  /**
   * An alarm that is early costs one idle look, which is cheaper than moving it after each message.
   */
  private void wakeAt(long time) {
    if (loop.isShuttingDown() || (alarm != null && alarmAt - time <= 0)) {
      return;
    }
    if (alarm != null) {
      alarm.cancel(false);
    }
    alarmAt = time;
    alarm =
        loop.schedule(
            () -> {
              alarm = null;
              proceed();
            },
            time - System.nanoTime(),
            TimeUnit.NANOSECONDS);
  }
}

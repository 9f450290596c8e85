package io.nameplate.transport.profinet.link;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.LinkOptions;
import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a station, which its modules share. PROFINET has none of its own: this one
 * lasts while the station answers and has not restarted. It runs one job at a time, and is used
 * only on the event loop.
 */
final class StationSession {
  private static final int MAX_WAITING = 10_000;

  /** After so many jobs for users, one poll is let through. */
  private static final int USER_RUN = 32;

  private final EventLoop loop;
  private final RpcCaller caller;
  private final LinkCounters ownCounters;
  private final StationCalls calls;
  private final StationSurvey survey;
  private final DeviceAccessAr ar;
  private final DriveAccess drive;
  private final Deque<Runnable> users = new ArrayDeque<>(2);
  private final Deque<Runnable> polls = new ArrayDeque<>(2);
  private final List<Runnable> watchers = new ArrayList<>();
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private @Nullable String endedBy;
  private boolean busy;
  private boolean advancing;
  private boolean releaseIsDue;
  private int userRun;

  StationSession(
      RpcSocket socket, InetSocketAddress address, LinkOptions options, LinkCounters counters) {
    loop = socket.loop();
    ownCounters = counters;
    caller = new RpcCaller(socket, address, options.requestsPerSecond());
    calls = new StationCalls(loop, caller, options.timeout(), counters, this::end);
    survey = new StationSurvey(calls, this::tell);
    ar = new DeviceAccessAr(calls);
    drive = new DriveAccess(calls, ar);
  }

  EventLoop loop() {
    return loop;
  }

  StationCalls calls() {
    return calls;
  }

  StationSurvey survey() {
    return survey;
  }

  DeviceAccessAr ar() {
    return ar;
  }

  DriveAccess drive() {
    return drive;
  }

  /** Why it has ended, or null. */
  @Nullable String endedBy() {
    return endedBy;
  }

  /** Completes when it has ended and has given its AR back. */
  CompletableFuture<?> released() {
    return released;
  }

  /** A watcher runs when what is plugged has changed, and at the end. */
  void watch(Runnable watcher) {
    watchers.add(watcher);
  }

  void unwatch(Runnable watcher) {
    watchers.remove(watcher);
  }

  /** Runs a job when the calls are its own. The future fails with a {@link CallException}. */
  <T> CompletableFuture<T> submit(
      Priority priority, LinkCounters counters, Supplier<CompletableFuture<T>> job) {
    Deque<Runnable> queue = priority == Priority.USER ? users : polls;
    if (endedBy != null) {
      return failedFuture(new CallException(Failure.NOT_CONNECTED, endedBy));
    }
    if (queue.size() >= MAX_WAITING) {
      return failedFuture(
          new CallException(
              counters.refusal(
                  Failure.OVERLOADED, "too many requests are waiting for this device")));
    }
    CompletableFuture<T> result = new CompletableFuture<>();
    queue.add(
        () -> {
          calls.countFor(counters);
          completedFuture(job)
              .thenCompose(this::begin)
              .whenComplete(
                  (value, failure) -> {
                    if (failure == null) {
                      result.complete(value);
                    } else {
                      result.completeExceptionally(CallException.of(failure));
                    }
                    busy = false;
                    advance();
                  });
        });
    advance();
    return result;
  }

  /** Jobs that wait fail. One that runs goes on, since its write may have left. */
  void end(String reason) {
    if (endedBy == null) {
      endedBy = reason;
      tell();
      watchers.clear();
      advance();
    }
  }

  private <T> CompletableFuture<T> begin(Supplier<CompletableFuture<T>> job) {
    return endedBy == null
        ? job.get()
        : failedFuture(new CallException(Failure.NOT_CONNECTED, endedBy));
  }

  private void tell() {
    List.copyOf(watchers).forEach(Runnable::run);
  }

  /** A loop, since thousands of jobs may end at once. */
  private void advance() {
    if (advancing) {
      return;
    }
    advancing = true;
    while (!busy && !(users.isEmpty() && polls.isEmpty())) {
      boolean isUsers = !users.isEmpty() && (polls.isEmpty() || userRun < USER_RUN);
      userRun = isUsers ? userRun + 1 : 0;
      busy = true;
      (isUsers ? users : polls).remove().run();
    }
    advancing = false;
    if (endedBy != null && !busy) {
      busy = true;
      ar.release()
          .thenRun(
              () -> {
                caller.close();
                released.complete(true);
              });
    } else if (ar.isOpen() && !releaseIsDue) {
      releaseIsDue = true;
      loop.schedule(this::releaseIfIdle, DeviceAccessAr.KEEP.toNanos() / 2, TimeUnit.NANOSECONDS);
    }
  }

  private void releaseIfIdle() {
    submit(
            Priority.USER,
            ownCounters,
            () -> {
              releaseIsDue = false;
              return (ar.isIdle() ? ar.release() : completedFuture(null)).thenApply(done -> true);
            })
        .exceptionally(refused -> releaseIsDue = false);
  }
}

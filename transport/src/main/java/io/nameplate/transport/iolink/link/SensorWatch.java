package io.nameplate.transport.iolink.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.iolink.IsduResult;
import io.nameplate.transport.iolink.IsduResult.Kind;
import io.nameplate.transport.iolink.link.PortQueue.Urgency;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/**
 * Decides when a sensor is asked whether it is still the one identified, and ends its channel if
 * not. A sensor can be exchanged while the master's session goes on. Each method gives a result
 * that is done if all is well.
 */
final class SensorWatch {
  /** Under a second, so that each poll at that rate is checked whatever its jitter. */
  private static final long FRESH = TimeUnit.MILLISECONDS.toNanos(750);

  /** After this, a sensor may have been exchanged without any request finding the port empty. */
  private static final long STALE = TimeUnit.MILLISECONDS.toNanos(1_500);

  private static final long IDLE = TimeUnit.SECONDS.toNanos(5);

  /** With more, a poll and a full check a second for each would pass 20 requests a second. */
  private static final int FULLY_CHECKED_SENSORS = 6;

  private static final IsduResult SAME = IsduResult.done(Bytes.EMPTY);

  private final SensorSurvey survey;
  private final IntSupplier sensorsOfMaster;
  private final Consumer<String> onLost;
  private long checkedAt = System.nanoTime();
  private long fullyCheckedAt = checkedAt;
  private boolean isOver;

  SensorWatch(SensorSurvey survey, IntSupplier sensorsOfMaster, Consumer<String> onLost) {
    this.survey = survey;
    this.sensorsOfMaster = sensorsOfMaster;
    this.onLost = onLost;
  }

  /** Keeps a stranger from being asked for the indices of the sensor before it. */
  CompletableFuture<IsduResult> beforeReads(Urgency urgency) {
    return System.nanoTime() - checkedAt > STALE ? check(true, urgency) : completedFuture(SAME);
  }

  /** What was read counts only after this. A user's reads are always checked. */
  CompletableFuture<IsduResult> afterReads(Urgency urgency) {
    long now = System.nanoTime();
    boolean isUser = urgency == Urgency.USER;
    if (!isUser && now - checkedAt < FRESH) {
      return completedFuture(SAME);
    }
    boolean isCrowded = sensorsOfMaster.getAsInt() > FULLY_CHECKED_SENSORS;
    return check(
        isUser || !isCrowded || now - fullyCheckedAt > IDLE - FRESH,
        isUser ? urgency : Urgency.FOLLOW_UP);
  }

  CompletableFuture<IsduResult> beforeWrite() {
    return check(true, Urgency.USER);
  }

  /** Tells a silent sensor from one that leaves only one index unanswered. */
  CompletableFuture<IsduResult> afterSilence() {
    return check(false, Urgency.FOLLOW_UP);
  }

  long untilIdleCheck() {
    return Math.max(FRESH, checkedAt + IDLE - System.nanoTime());
  }

  CompletableFuture<IsduResult> whileIdle() {
    return System.nanoTime() - checkedAt < IDLE ? completedFuture(SAME) : check(true, Urgency.POLL);
  }

  void lose(String reason) {
    if (!isOver) {
      isOver = true;
      onLost.accept(reason);
    }
  }

  /** The channel has ended, so a check that ends later says nothing of the link. */
  void stop() {
    isOver = true;
  }

  private CompletableFuture<IsduResult> check(boolean full, Urgency urgency) {
    return survey
        .check(full, urgency)
        .thenApply(
            result -> {
              if (result.isDone()) {
                checkedAt = System.nanoTime();
                fullyCheckedAt = full ? checkedAt : fullyCheckedAt;
              } else if (result.kind() == Kind.NO_SENSOR
                  || result.kind() == Kind.UNANSWERED
                  || result.kind() == Kind.NOT_SENT) {
                lose(result.status().text());
              }
              return result;
            });
  }
}

package io.nameplate.host.settings;

import io.nameplate.drivers.Effect;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.write.Activity;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One upload or download, while it runs and afterwards. */
public final class Transfer {
  private static final AtomicInteger IDS = new AtomicInteger();

  private final int id = IDS.incrementAndGet();
  private final CompletableFuture<Status> done = new CompletableFuture<>();
  private volatile List<Result> results = List.of();
  private volatile double progress;
  private volatile boolean cancelled;

  /** What became of one parameter. */
  public enum Step {
    UPLOADED,
    /** Written, and read back equal. */
    WRITTEN,
    UNCHANGED,
    /** Only in a preview: a download would write it. */
    DIFFERS,
    SKIPPED,
    FAILED
  }

  /**
   * The outcome for one parameter.
   *
   * @param status Bad exactly if the step is {@code FAILED}; for {@code SKIPPED} its detail says
   *     why
   * @param before the value that the receiving side had
   * @param wanted the value that the sending side has
   * @param heldBack why it was {@code SKIPPED} although it differs, if naming it would have it
   *     written
   */
  public record Result(
      String name,
      Step step,
      Status status,
      @Nullable Value before,
      @Nullable Value wanted,
      @Nullable Effect heldBack) {
    Result(String name, Step step, Status status, @Nullable Value before, @Nullable Value wanted) {
      this(name, step, status, before, wanted, null);
    }

    static Result skipped(String name, String why, @Nullable Value before, @Nullable Value wanted) {
      return new Result(name, Step.SKIPPED, Status.of(Status.Code.GOOD, why), before, wanted);
    }
  }

  Transfer() {}

  public int id() {
    return id;
  }

  /** From 0 to 1. */
  public double progress() {
    return done.isDone() ? 1 : progress;
  }

  /** Empty until the transfer has ended, since a write counts only once it has been read back. */
  public List<Result> results() {
    return results;
  }

  /** Good if no parameter failed, else the first failure. The future itself never fails. */
  public CompletableFuture<Status> done() {
    return done.copy();
  }

  void cancel() {
    cancelled = true;
  }

  Activity.State state() {
    return cancelled ? Activity.State.STOPPED : Activity.State.RUNNING;
  }

  void advance(double share) {
    progress = Math.max(progress, share);
  }

  void finish(List<Result> all, Status status) {
    results = List.copyOf(all);
    done.complete(status);
  }
}

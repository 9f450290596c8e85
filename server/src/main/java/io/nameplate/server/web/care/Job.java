package io.nameplate.server.web.care;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.schedule.Rounds;
import io.nameplate.server.web.http.FileReply;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One piece of work on many devices, a few at a time. It goes on when its page is left. */
final class Job {
  final long id;
  final JobWork work;
  final String user;
  private final Plant plant;
  private final List<String> devices;
  private final Supplier<Optional<Actor>> caller;
  private final Instant started = Instant.now();
  private final List<JobResult> results = new ArrayList<>();
  private volatile @Nullable String cancelled;

  /**
   * How far a job is.
   *
   * @param subject the label, the device to compare with, or the area
   * @param cancelled why the remaining devices are left out
   * @param counts of the results so far, by outcome
   * @param file whether there is a file to fetch
   */
  record JobProgress(
      long id,
      String kind,
      String subject,
      String user,
      Instant started,
      boolean ended,
      @Nullable String cancelled,
      int total,
      Map<JobResult.Outcome, Long> counts,
      boolean file) {}

  /** {@code results} are in the order in which they came. */
  record JobReport(JobProgress job, List<JobResult> results) {}

  /** {@code caller} is asked for each device, so that rights which are taken away end the work. */
  Job(
      long id,
      Plant plant,
      JobWork work,
      List<String> devices,
      String user,
      Supplier<Optional<Actor>> caller) {
    this.id = id;
    this.plant = plant;
    this.work = work;
    this.devices = devices;
    this.user = user;
    this.caller = caller;
  }

  void start(Executor background) {
    new Rounds<String>(this::visit, background).start(devices);
  }

  /** The devices that are being read are finished. */
  synchronized void cancel(String why) {
    if (cancelled == null && !hasEnded()) {
      cancelled = why;
    }
  }

  synchronized boolean hasEnded() {
    return results.size() == devices.size();
  }

  synchronized JobProgress progress() {
    Map<JobResult.Outcome, Long> counts = new EnumMap<>(JobResult.Outcome.class);
    Stream.of(JobResult.Outcome.values()).forEach(outcome -> counts.put(outcome, 0L));
    results.forEach(result -> counts.merge(result.outcome(), 1L, Long::sum));
    return new JobProgress(
        id,
        work.kind(),
        work.subject(),
        user,
        started,
        hasEnded(),
        cancelled,
        devices.size(),
        counts,
        file().isPresent());
  }

  synchronized JobReport report(long from) {
    return new JobReport(progress(), results.stream().skip(from).toList());
  }

  Optional<FileReply> file() {
    return work instanceof ExportWork export && hasEnded() && !export.isEmpty()
        ? Optional.of(export.file())
        : Optional.empty();
  }

  private CompletableFuture<?> visit(String name) {
    return completedFuture(name)
        .thenCompose(this::attempt)
        .exceptionally(failure -> JobResult.failed(name, HostException.statusOf(failure)))
        .whenComplete(
            (result, bug) ->
                add(
                    requireNonNullElse(
                        result,
                        new JobResult(
                            name,
                            JobResult.Outcome.FAILED,
                            "the server failed; its log has the cause"))));
  }

  private CompletableFuture<JobResult> attempt(String name) {
    Actor actor =
        cancelled == null ? caller.get().filter(now -> now.user().equals(user)).orElse(null) : null;
    if (actor == null) {
      cancel("the login or token of " + user + " has ended");
      return completedFuture(new JobResult(name, JobResult.Outcome.CANCELLED, "left out"));
    }
    Device device = plant.device(name);
    return device == null
        ? completedFuture(
            new JobResult(name, JobResult.Outcome.FAILED, "it was removed or renamed"))
        : work.run(actor, device);
  }

  private synchronized void add(JobResult result) {
    results.add(result);
  }
}

package io.nameplate.server.web.care;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.settings.Snapshots;
import io.nameplate.host.store.Placement;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import io.nameplate.server.web.http.WebLogins;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Work on a selection of devices, its progress and its results. */
public final class JobRoutes {
  private static final int MAX_RUNNING = 4;

  /** So that one user cannot keep all others waiting. */
  private static final int MAX_RUNNING_OF_USER = 2;

  private static final int MAX_KEPT = 20;

  /** Each holds its file in memory. */
  private static final int MAX_KEPT_EXPORTS = 2;

  private final WebLogins webLogins;
  private final Executor background = ForkJoinPool.commonPool();
  private final NavigableMap<Long, Job> newestFirst = new TreeMap<>(Comparator.reverseOrder());

  /** Not from 1, so that a link from before a restart never shows another job. */
  private long lastId = System.currentTimeMillis();

  record BackupOrder(List<String> devices, @Nullable String label) {}

  record CompareOrder(List<String> devices, String with) {}

  /** An empty area removes the devices' own. */
  record AreaOrder(List<String> devices, String area) {}

  record ExportOrder(List<String> devices) {}

  public JobRoutes(WebLogins webLogins) {
    this.webLogins = webLogins;
  }

  public void addTo(Api api) {
    api.post(
        "/jobs/backup",
        "Starts to take a snapshot of each device",
        BackupOrder.class,
        Job.JobProgress.class,
        this::backUp);
    api.post(
        "/jobs/compare",
        "Starts to compare each device with one",
        CompareOrder.class,
        Job.JobProgress.class,
        this::compare);
    api.post(
        "/jobs/area",
        "Starts to set each device's area",
        AreaOrder.class,
        Job.JobProgress.class,
        this::setArea);
    api.post(
        "/jobs/export",
        "Starts to read the devices' settings into one backup file",
        ExportOrder.class,
        Job.JobProgress.class,
        (request, order) -> starter(request, order.devices()).apply(new ExportWork(background)));
    api.get(
        "/jobs",
        "The running and the latest jobs, newest first",
        Job.JobProgress[].class,
        request -> all().stream().map(Job::progress).toList());
    api.get(
        "/jobs/{id}?from",
        "A job with its results, less as many as from says",
        Job.JobReport.class,
        request -> find(request).report(request.query("from", 0)));
    api.get(
        "/jobs/{id}/file",
        "The file of an export that has ended",
        FileReply.class,
        request ->
            find(request)
                .file()
                .orElseThrow(
                    () ->
                        new Problem(
                            409,
                            "only an export that has ended, and has read a device, has a file")));
    api.delete("/jobs/{id}", "Cancels a job; what it has done stays", this::cancel);
  }

  private Object backUp(ApiRequest request, BackupOrder order) {
    HostException.require(request.actor().may(Role.OPERATOR));
    String label = requireNonNullElse(order.label(), "");
    if (label.length() > Snapshots.MAX_LABEL) {
      throw new Problem(400, "a label has at most " + Snapshots.MAX_LABEL + " characters");
    }
    return starter(request, order.devices()).apply(new BackupWork(label));
  }

  private Object compare(ApiRequest request, CompareOrder order) {
    Function<JobWork, Job.JobProgress> starter = starter(request, order.devices());
    return device(request.plant(), order.with())
        .transfers()
        .read()
        .handle(
            (model, failure) -> {
              if (failure != null || model.saved().isEmpty()) {
                throw new Problem(
                    409,
                    order.with()
                        + " gives no settings to compare with: "
                        + (failure == null
                            ? model.warning()
                            : HostException.statusOf(failure).detail()));
              }
              return starter.apply(new CompareWork(order.with(), model));
            });
  }

  private Object setArea(ApiRequest request, AreaOrder order) {
    HostException.require(request.actor().may(Role.ENGINEER));
    String area = Problem.parsing(() -> new Placement(order.area(), "")).area();
    return starter(request, order.devices()).apply(new JobWork.Area(request.plant().care(), area));
  }

  private Status cancel(ApiRequest request) {
    Job job = find(request);
    Actor actor = request.actor();
    if (!actor.user().equals(job.user) && !actor.role().includes(Role.ADMINISTRATOR)) {
      throw new Problem(403, "only " + job.user + " or an administrator may cancel this job");
    }
    job.cancel("cancelled by " + actor.user());
    return Status.GOOD;
  }

  /** Checks the request at once, while the work may be known only later. */
  private Function<JobWork, Job.JobProgress> starter(ApiRequest request, List<String> names) {
    if (names.isEmpty()) {
      throw new Problem(400, "'devices' names no device");
    }
    List<String> devices =
        names.stream().distinct().map(name -> device(request.plant(), name).name()).toList();
    Supplier<Optional<Actor>> caller = webLogins.recognize(request.http());
    return work ->
        start(id -> new Job(id, request.plant(), work, devices, request.actor().user(), caller));
  }

  private synchronized Job.JobProgress start(LongFunction<Job> withId) {
    Job job = withId.apply(++lastId);
    List<Job> running = all().stream().filter(each -> !each.hasEnded()).toList();
    if (running.stream().filter(each -> each.user.equals(job.user)).count()
        >= MAX_RUNNING_OF_USER) {
      throw new Problem(
          503,
          MAX_RUNNING_OF_USER + " of your jobs are running already; wait for one, or cancel it");
    }
    if (running.size() >= MAX_RUNNING) {
      throw new Problem(503, MAX_RUNNING + " jobs are running already; wait for one to end");
    }
    newestFirst.put(job.id, job);
    forgetBeyond(MAX_KEPT_EXPORTS, each -> each.work instanceof ExportWork);
    forgetBeyond(MAX_KEPT, each -> true);
    job.start(background);
    return job.progress();
  }

  private void forgetBeyond(int kept, Predicate<Job> counted) {
    all().stream()
        .filter(counted)
        .skip(kept)
        .filter(Job::hasEnded)
        .forEach(each -> newestFirst.remove(each.id));
  }

  private synchronized List<Job> all() {
    return List.copyOf(newestFirst.values());
  }

  private synchronized Job find(ApiRequest request) {
    return Optional.ofNullable(newestFirst.get(request.id()))
        .orElseThrow(
            () ->
                Problem.notFound(
                    "job " + request.id() + "; only the latest are kept, until the server stops"));
  }

  private static Device device(Plant plant, String name) {
    return Optional.ofNullable(plant.device(name))
        .orElseThrow(() -> Problem.notFound("device named " + name));
  }
}

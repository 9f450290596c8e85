package io.nameplate.server.web.routes;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Drivers;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.Problem;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Scans that users start, and their progress. */
public final class ScanRoutes {
  private static final int MAX_RUNNING = 4;
  private static final int MAX_KEPT = 20;

  private final Plant plant;
  private final NavigableMap<Long, Scan> scans = new TreeMap<>();

  record Targets(List<String> targets) {}

  /**
   * {@code found} counts all that answered; {@code added} names those that are new to the plant.
   */
  record Progress(
      long id,
      boolean ended,
      int asked,
      int total,
      int found,
      List<String> added,
      @Nullable String failure) {}

  public ScanRoutes(Plant plant) {
    this.plant = plant;
  }

  public void addTo(Api api) {
    api.post(
        "/scans",
        "Starts to scan addresses, ranges or CIDR blocks",
        Targets.class,
        Progress.class,
        this::start);
    api.get(
        "/scans/{id}",
        "How far a scan is",
        Progress.class,
        request -> find(request.id()).progress());
  }

  private synchronized Scan find(long id) {
    return Optional.ofNullable(scans.get(id)).orElseThrow(() -> Problem.notFound("scan " + id));
  }

  private synchronized Object start(ApiRequest request, Targets body) {
    List<ScanTarget> targets =
        Problem.parsing(() -> body.targets().stream().map(Drivers::parseTarget).toList());
    long total = targets.stream().mapToLong(ScanTarget::size).sum();
    if (total == 0 || total > ScanTarget.MAX_ADDRESSES) {
      throw new Problem(
          400, "a scan takes 1 to " + ScanTarget.MAX_ADDRESSES + " addresses, not " + total);
    }
    if (scans.values().stream().filter(each -> !each.outcome.isDone()).count() >= MAX_RUNNING) {
      throw new Problem(503, MAX_RUNNING + " scans are running already");
    }
    Scan scan = new Scan(scans.isEmpty() ? 1 : scans.lastKey() + 1, (int) total);
    CompletableFuture<List<Device>> added = plant.scans().scan(request.actor(), targets, scan);
    if (!request.actor().role().includes(Role.ENGINEER)) {
      return added.thenApply(never -> scan.progress()); // the host refuses, and audits it
    }
    added.whenComplete(scan::end);
    scans.put(scan.id, scan);
    scans.values().removeIf(each -> each.id <= scan.id - MAX_KEPT && each.outcome.isDone());
    return scan.progress();
  }

  private static final class Scan implements ScanListener {
    final long id;
    final CompletableFuture<Progress> outcome = new CompletableFuture<>();
    private int asked;
    private int total;
    private int found;

    Scan(long id, int total) {
      this.id = id;
      this.total = total;
    }

    @Override
    public synchronized void found(Discovered device) {
      found++;
    }

    @Override
    public synchronized void progress(int done, int all) {
      asked = Math.max(asked, done);
      total = all;
    }

    synchronized Progress progress() {
      return outcome.getNow(new Progress(id, false, asked, total, found, List.of(), null));
    }

    synchronized void end(@Nullable List<Device> added, @Nullable Throwable failure) {
      outcome.complete(
          new Progress(
              id,
              true,
              asked,
              total,
              found,
              added == null ? List.of() : added.stream().map(Device::name).sorted().toList(),
              failure == null
                  ? null
                  : String.valueOf(requireNonNullElse(failure.getCause(), failure).getMessage())));
    }
  }
}

package io.nameplate.host;

import static java.util.stream.Collectors.joining;

import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Scans for devices, and adds those that it finds to the plant. */
public final class Scans {
  private static final Logger log = LoggerFactory.getLogger(Scans.class);

  private final Plant plant;
  private volatile List<ScanTarget> scanTargets = List.of();

  Scans(Plant plant) {
    this.plant = plant;
  }

  /** Scans now, and again {@code pause} after the end of each scan if a pause is given. */
  public void startScanning(List<ScanTarget> targets, @Nullable Duration pause) {
    scanTargets = List.copyOf(targets);
    scan(targets)
        .whenComplete(
            (added, failure) -> {
              if (!plant.background().isShutdown()) {
                if (failure != null) {
                  log.warn("the scan failed: {}", failure.getMessage());
                }
                if (pause != null) {
                  plant
                      .background()
                      .schedule(
                          () -> startScanning(targets, pause),
                          pause.toMillis(),
                          TimeUnit.MILLISECONDS);
                }
              }
            });
  }

  /** What {@link #startScanning} was given. */
  public List<ScanTarget> scanTargets() {
    return scanTargets;
  }

  /** Scans on the server's own behalf, and gives the devices that this added. */
  public CompletableFuture<List<Device>> scan(List<ScanTarget> targets) {
    return plant
        .networks()
        .scan(targets, Plant.SCAN_TIMEOUT, found -> {})
        .thenApplyAsync(this::adopt, plant.background());
  }

  /** Scans the addresses that a user names, and gives the devices that this added. */
  public CompletableFuture<List<Device>> scan(
      Actor actor, List<ScanTarget> targets, ScanListener progress) {
    AuditEntry entry =
        plant
            .audit()
            .entry(
                actor,
                AuditEntry.Action.SCAN,
                "",
                targets.stream().map(ScanTarget::toString).collect(joining(", ")));
    Status right = actor.may(Role.ENGINEER);
    if (!right.isGood()) {
      return plant.audit().refuse(entry, right);
    }
    return plant
        .audit()
        .end(entry, right)
        .thenCompose(done -> plant.networks().scan(targets, Plant.SCAN_TIMEOUT, progress))
        .thenApplyAsync(this::adopt, plant.background());
  }

  private List<Device> adopt(List<Discovered> found) {
    synchronized (plant.inventory()) {
      return new ScanResults(plant.inventory()).adopt(found);
    }
  }
}

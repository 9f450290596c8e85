package io.nameplate.server.config;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.PlantBuilder;
import io.nameplate.host.care.BackupPlan;
import io.nameplate.packages.ReadOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The rules by which the plant is run.
 *
 * @param driftEvery null for no drift checks
 * @param backups null for no timed backups
 * @param redundancy null for a server that is in no pair
 * @param mqtt null if nothing is published
 * @param children whether to seek them behind each known rack or master
 */
public record PlantPolicy(
    boolean readOnly,
    boolean requireLock,
    Duration lockTimeout,
    Duration healthEvery,
    @Nullable Duration driftEvery,
    @Nullable Backups backups,
    List<NotifyEntry> receivers,
    @Nullable MqttSettings mqtt,
    Retention audit,
    HistoryLimits history,
    ReadOptions signatures,
    boolean children,
    @Nullable Redundancy redundancy) {
  /** How long entries of the audit trail are kept, and how many at most. */
  public record Retention(Duration keep, int entries) {}

  /** {@code folder} is null if backups stay in the database alone. */
  public record Backups(Duration every, int keep, @Nullable Path folder) {
    private static final Duration DAILY = Duration.ofDays(1);

    /** Any of the keys turns them on. */
    private static Optional<Backups> read(YamlSection keys, Path base) {
      Duration every = keys.get("every").orNull(YamlValue::duration);
      Integer keep = keys.get("keep").orNull(most -> most.integer(1, 10_000));
      Path folder = keys.get("folder").orNull(path -> path.path(base));
      return every == null && keep == null && folder == null
          ? Optional.empty()
          : Optional.of(
              new Backups(
                  requireNonNullElse(every, DAILY),
                  requireNonNullElse(keep, BackupPlan.KEEP),
                  folder));
    }
  }

  /** Seeks children, and backs up often enough for drift to be watched. */
  PlantPolicy forDemo() {
    return new PlantPolicy(
        readOnly,
        requireLock,
        lockTimeout,
        healthEvery,
        driftEvery,
        new Backups(Duration.ofSeconds(10), BackupPlan.KEEP, null),
        receivers,
        mqtt,
        audit,
        history,
        signatures,
        true,
        redundancy);
  }

  static PlantPolicy read(YamlSection keys, Path folder) {
    return new PlantPolicy(
        keys.get("readOnly").or(false, YamlValue::flag),
        keys.get("requireLock").or(false, YamlValue::flag),
        keys.get("lockTimeout").or(PlantBuilder.LOCK_TIMEOUT, YamlValue::duration),
        keys.get("health")
            .section(
                health -> health.get("every").or(PlantBuilder.HEALTH_EVERY, YamlValue::duration)),
        keys.get("drift")
            .section(drift -> Optional.ofNullable(drift.get("every").orNull(YamlValue::duration)))
            .orElse(null),
        keys.get("backups").section(backups -> Backups.read(backups, folder)).orElse(null),
        keys.get("notify").list(entry -> NotifyEntry.read(entry, folder)),
        MqttSettings.read(keys.get("mqtt"), folder),
        keys.get("audit")
            .section(
                audit ->
                    new Retention(
                        audit.get("keep").or(PlantBuilder.AUDIT_AGE, YamlValue::duration),
                        audit
                            .get("entries")
                            .or(
                                PlantBuilder.AUDIT_ENTRIES,
                                most -> most.integer(1000, 100_000_000)))),
        keys.get("history").section(HistoryLimits::read),
        keys.get("signatures")
            .section(
                signatures ->
                    new ReadOptions(
                        signatures.get("trust").orNull(trust -> trust.path(folder)),
                        signatures.get("require").or(false, YamlValue::flag)
                            ? ReadOptions.Policy.REFUSE
                            : ReadOptions.Policy.FLAG)),
        keys.get("children").or(false, YamlValue::flag),
        Redundancy.read(keys.get("redundancy")));
  }
}

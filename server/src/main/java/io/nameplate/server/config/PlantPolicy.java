package io.nameplate.server.config;

import io.nameplate.host.PlantBuilder;
import io.nameplate.packages.ReadOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The rules by which the plant is run.
 *
 * @param driftEvery null for no drift checks
 * @param children whether to seek them behind each known rack or master
 */
public record PlantPolicy(
    boolean readOnly,
    boolean requireLock,
    Duration lockTimeout,
    Duration healthEvery,
    @Nullable Duration driftEvery,
    Retention audit,
    ReadOptions signatures,
    boolean children) {
  /** How long entries of the audit trail are kept, and how many at most. */
  public record Retention(Duration keep, int entries) {}

  PlantPolicy seekingChildren() {
    return new PlantPolicy(
        readOnly, requireLock, lockTimeout, healthEvery, driftEvery, audit, signatures, true);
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
        keys.get("signatures")
            .section(
                signatures ->
                    new ReadOptions(
                        signatures.get("trust").orNull(trust -> trust.path(folder)),
                        signatures.get("require").or(false, YamlValue::flag)
                            ? ReadOptions.Policy.REFUSE
                            : ReadOptions.Policy.FLAG)),
        keys.get("children").or(false, YamlValue::flag));
  }
}

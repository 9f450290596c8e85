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
 */
public record Policy(
    boolean readOnly,
    boolean requireLock,
    Duration lockTimeout,
    Duration healthEvery,
    @Nullable Duration driftEvery,
    Retention audit,
    ReadOptions signatures) {
  /** How long entries of the audit trail are kept, and how many at most. */
  public record Retention(Duration keep, int entries) {}

  static Policy read(Section keys, Path folder) {
    return new Policy(
        keys.get("readOnly").or(false, Setting::flag),
        keys.get("requireLock").or(false, Setting::flag),
        keys.get("lockTimeout").or(PlantBuilder.LOCK_TIMEOUT, Setting::duration),
        keys.get("health")
            .section(
                health -> health.get("every").or(PlantBuilder.HEALTH_EVERY, Setting::duration)),
        keys.get("drift")
            .section(drift -> Optional.ofNullable(drift.get("every").orNull(Setting::duration)))
            .orElse(null),
        keys.get("audit")
            .section(
                audit ->
                    new Retention(
                        audit.get("keep").or(PlantBuilder.AUDIT_AGE, Setting::duration),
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
                        signatures.get("require").or(false, Setting::flag)
                            ? ReadOptions.Policy.REFUSE
                            : ReadOptions.Policy.FLAG)));
  }
}

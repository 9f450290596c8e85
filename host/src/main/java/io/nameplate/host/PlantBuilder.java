package io.nameplate.host;

import io.nameplate.host.care.BackupPlan;
import io.nameplate.host.schedule.Timer;
import io.nameplate.host.store.Placement;
import io.nameplate.host.write.PairRole;
import io.nameplate.packages.ReadOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The options of a plant. With none set, it has no descriptions and keeps nothing on disk. */
public final class PlantBuilder {
  public static final Duration LOCK_TIMEOUT = Duration.ofMinutes(5);
  public static final Duration HEALTH_EVERY = Duration.ofSeconds(10);
  public static final Duration AUDIT_AGE = Duration.ofDays(730);
  public static final int AUDIT_ENTRIES = 1_000_000;

  List<Path> packages = List.of();
  ReadOptions signatures = ReadOptions.DEFAULT;
  @Nullable Path data;
  boolean guest;
  boolean readOnly;
  boolean describesOnDemand;
  boolean requireLock;
  boolean seeksChildren;
  Duration lockTimeout = LOCK_TIMEOUT;
  @Nullable Duration healthEvery = HEALTH_EVERY;
  @Nullable Duration driftEvery;
  @Nullable BackupPlan backups;
  PairRole.@Nullable Options pair;
  Map<String, Placement> placements = Map.of();
  Duration auditAge = AUDIT_AGE;
  int auditEntries = AUDIT_ENTRIES;

  /** Tests put a timer in between that they advance by hand. */
  UnaryOperator<Timer> timer = UnaryOperator.identity();

  PlantBuilder() {}

  /** Files and folders of descriptions, which are watched for changes. */
  public PlantBuilder packages(List<Path> paths) {
    packages = List.copyOf(paths);
    return this;
  }

  public PlantBuilder signatures(ReadOptions options) {
    signatures = options;
    return this;
  }

  /** The folder for the database and imported descriptions, which one plant has at a time. */
  public PlantBuilder data(Path folder) {
    data = folder;
    return this;
  }

  /**
   * Works on the data folder beside its server: shares locks and audit trail, and leaves the list
   * of devices alone.
   */
  public PlantBuilder guest() {
    guest = true;
    return this;
  }

  public PlantBuilder readOnly(boolean on) {
    readOnly = on;
    return this;
  }

  /** Null, the default, for a server that is in no redundant pair. */
  public PlantBuilder pair(PairRole.@Nullable Options options) {
    pair = options;
    return this;
  }

  public PlantBuilder requireLock(boolean on) {
    requireLock = on;
    return this;
  }

  /** Lets drivers look for children also behind devices whose settings do not ask for it. */
  public PlantBuilder children(boolean on) {
    seeksChildren = on;
    return this;
  }

  public PlantBuilder lockTimeout(Duration idle) {
    lockTimeout = idle;
    return this;
  }

  /** Null checks health only when it is asked for. */
  public PlantBuilder healthEvery(@Nullable Duration pause) {
    healthEvery = pause;
    return this;
  }

  /** Null, the default, makes no drift checks. */
  public PlantBuilder driftEvery(@Nullable Duration pause) {
    driftEvery = pause;
    return this;
  }

  /** Null, the default, makes no timed backups. */
  public PlantBuilder backups(@Nullable BackupPlan plan) {
    backups = plan;
    return this;
  }

  /** Areas and remarks by the device's name, which users cannot change. */
  public PlantBuilder placements(Map<String, Placement> byDevice) {
    placements = Map.copyOf(byDevice);
    return this;
  }

  public PlantBuilder keepAudit(Duration age, int entries) {
    auditAge = age;
    auditEntries = entries;
    return this;
  }

  /** Opens the plant, which contacts nothing until it is given devices. */
  public Plant open() {
    return new Plant(this);
  }

  /** A device that has a file lists its own parameters only for {@link Device#described}. */
  public PlantBuilder describeOnDemand() {
    describesOnDemand = true;
    return this;
  }
}

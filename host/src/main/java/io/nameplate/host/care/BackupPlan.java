package io.nameplate.host.care;

import io.nameplate.host.Binding;
import io.nameplate.host.SettingValues;
import java.time.Duration;

/**
 * How timed backups are made.
 *
 * @param keep how many timed snapshots a device keeps, besides its reference
 * @param copy gets each whole reading, changed or not
 */
public record BackupPlan(Duration every, int keep, Copy copy) {
  public static final int KEEP = 30;

  /** A copy outside the database. It may block, and fails with a {@link HostException}. */
  @FunctionalInterface
  public interface Copy {
    void save(String device, Binding binding, SettingValues values);
  }
}

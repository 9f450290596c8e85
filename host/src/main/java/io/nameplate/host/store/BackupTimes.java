package io.nameplate.host.store;

import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;

/** When each device's settings were last read whole for a backup. */
public final class BackupTimes {
  private BackupTimes() {}

  public static Map<String, Instant> all(Sql sql) throws SQLException {
    return sql.map(row -> Instant.ofEpochMilli(row.getLong("time")), "SELECT * FROM last_backup");
  }

  public static int save(Sql sql, String device, Instant time) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO last_backup VALUES (?, ?)", device, time.toEpochMilli());
  }

  /** Leaves a time that is later than the given one. */
  public static int forget(Sql sql, String device, Instant time) throws SQLException {
    return sql.update(
        "DELETE FROM last_backup WHERE name = ? AND time <= ?", device, time.toEpochMilli());
  }
}

package io.nameplate.host.store;

import io.nameplate.drivers.Health;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;

/**
 * A device's health from one time on.
 *
 * @param id rises with each change; 0 until it is stored
 * @param connected false if the reason is that the right device does not answer
 */
public record HealthChange(
    long id,
    String device,
    Instant time,
    Health.State health,
    List<String> reasons,
    boolean connected) {
  public HealthChange {
    reasons = reasons.stream().map(AuditEntry::cut).toList();
  }

  /** Newest first, from below an id on. */
  public static List<HealthChange> of(Sql sql, String device, long before, int limit)
      throws SQLException {
    return sql.list(
        HealthChange::read,
        "SELECT * FROM health WHERE device = ? AND id < ? ORDER BY id DESC LIMIT ?",
        device,
        before,
        limit);
  }

  public static int prune(Sql sql, Instant oldest, long most) throws SQLException {
    return sql.update(
        "DELETE FROM health WHERE time < ? OR id <= (SELECT max(id) FROM health) - ?",
        oldest.toEpochMilli(),
        most);
  }

  /** Stores it, unless it only repeats the last: after a restart, or in one outage. */
  public int save(Sql sql) throws SQLException {
    for (HealthChange last : of(sql, device, Long.MAX_VALUE, 1)) {
      if (last.health == health
          && last.connected == connected
          && (!connected || last.reasons.equals(reasons))) {
        return 0;
      }
    }
    return sql.update(
        "INSERT INTO health VALUES (NULL, ?, ?, ?, ?, ?)",
        device,
        time.toEpochMilli(),
        health.name(),
        StoredText.ofTexts(reasons),
        connected);
  }

  private static HealthChange read(ResultSet row) throws SQLException {
    return new HealthChange(
        row.getLong("id"),
        row.getString("device"),
        Instant.ofEpochMilli(row.getLong("time")),
        Health.State.valueOf(row.getString("state")),
        StoredText.texts(row.getString("reasons")),
        row.getBoolean("connected"));
  }
}

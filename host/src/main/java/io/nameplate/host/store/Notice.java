package io.nameplate.host.store;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;

/**
 * That a matter has begun, changed or ended. It is stored in one transaction with the matter.
 *
 * @param id rises by one with each notice; 0 until it is stored
 * @param area the device's at that time
 */
public record Notice(long id, Instant time, String area, boolean cleared, Matter matter) {
  /** The oldest go beyond this many. */
  public static final int MAX = 50_000;

  /** Oldest first. */
  public static List<Notice> after(Sql sql, long id, int limit) throws SQLException {
    return sql.list(
        row ->
            new Notice(
                row.getLong("id"),
                Instant.ofEpochMilli(row.getLong("time")),
                row.getString("area"),
                row.getBoolean("cleared"),
                Matter.read(row)),
        "SELECT * FROM notice WHERE id > ? ORDER BY id LIMIT ?",
        id,
        limit);
  }

  /** The id of the newest, or 0. */
  public static long lastId(Sql sql) throws SQLException {
    return sql.number("SELECT coalesce(max(id), 0) FROM notice");
  }

  public int save(Sql sql) throws SQLException {
    long given =
        sql.number(
            "INSERT INTO notice VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            time.toEpochMilli(),
            area,
            cleared,
            matter.device(),
            matter.kind().name(),
            matter.subject(),
            matter.since().toEpochMilli(),
            matter.severity().name(),
            matter.text(),
            matter.advice());
    return sql.update("DELETE FROM notice WHERE id <= ?", given - MAX);
  }
}

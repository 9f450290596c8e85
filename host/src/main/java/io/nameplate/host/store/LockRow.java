package io.nameplate.host.store;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;

/**
 * A device's lock, as other processes on the same data folder see it. Its process keeps renewing
 * it, so that one which was killed holds nothing for long.
 */
public record LockRow(
    String location, String process, String user, String client, Instant expires) {
  /** The locks that other processes hold. */
  public static List<LockRow> foreign(Sql sql, String process, Instant now) throws SQLException {
    return sql.list(
        row ->
            new LockRow(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                Instant.ofEpochMilli(row.getLong(5))),
        "SELECT * FROM lock WHERE process <> ? AND expires > ?",
        process,
        now.toEpochMilli());
  }

  public static boolean isHeld(Sql sql, String location, String process) throws SQLException {
    return sql.number(
            "SELECT count(*) FROM lock WHERE location = ? AND process = ?", location, process)
        > 0;
  }

  public static int renewAll(Sql sql, String process, Instant expires) throws SQLException {
    return sql.update(
        "UPDATE lock SET expires = ? WHERE process = ?", expires.toEpochMilli(), process);
  }

  public static int releaseAll(Sql sql, String process) throws SQLException {
    return sql.update("DELETE FROM lock WHERE process = ?", process);
  }

  public static int release(Sql sql, String location, String process) throws SQLException {
    return sql.update("DELETE FROM lock WHERE location = ? AND process = ?", location, process);
  }

  public int save(Sql sql) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO lock VALUES (?, ?, ?, ?, ?)",
        location,
        process,
        user,
        client,
        expires.toEpochMilli());
  }

  public static int breakAny(Sql sql, String location) throws SQLException {
    return sql.update("DELETE FROM lock WHERE location = ?", location);
  }
}

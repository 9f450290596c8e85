package io.nameplate.host.store;

import java.sql.SQLException;
import java.util.Map;

/**
 * How far one receiver has got through the notices.
 *
 * @param position the id of the last notice that needs no more sending
 * @param dropped how many were removed before they could be sent, in all
 * @param untold how many of those the receiver has not been told of
 */
public record NoticeCursor(long position, long dropped, long untold) {
  /** By receiver. */
  public static Map<String, NoticeCursor> all(Sql sql) throws SQLException {
    return sql.map(
        row ->
            new NoticeCursor(
                row.getLong("position"), row.getLong("dropped"), row.getLong("untold")),
        "SELECT * FROM notice_cursor");
  }

  public static int removeAll(Sql sql) throws SQLException {
    return sql.update("DELETE FROM notice_cursor");
  }

  public int save(Sql sql, String receiver) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO notice_cursor VALUES (?, ?, ?, ?)",
        receiver,
        position,
        dropped,
        untold);
  }
}

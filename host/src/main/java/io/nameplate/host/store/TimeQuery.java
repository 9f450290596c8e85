package io.nameplate.host.store;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A short page of a table's rows in the order of their time, which an index gives without a scan.
 *
 * @param device null for all
 * @param time with {@code id}, the place after which the page begins
 * @param last the last time that is included. Times are milliseconds since 1970
 */
public record TimeQuery(@Nullable String device, long time, long id, long last, boolean backwards) {
  public static final int PAGE = 250;

  /** From one time to another, both included. */
  public static TimeQuery of(@Nullable String device, long first, long last, boolean backwards) {
    return new TimeQuery(device, first, backwards ? Long.MAX_VALUE : 0, last, backwards);
  }

  public TimeQuery after(Instant rowTime, long rowId) {
    return new TimeQuery(device, rowTime.toEpochMilli(), rowId, last, backwards);
  }

  <T> List<T> on(Sql sql, String table, Sql.Row<T> reader) throws SQLException {
    return sql.list(
        reader,
        "SELECT * FROM "
            + table
            + (device == null ? " WHERE ?1 IS NULL" : " WHERE device = ?1")
            + (backwards
                ? " AND time BETWEEN ?4 AND ?2 AND (time < ?2 OR id < ?3) ORDER BY time DESC, id DESC"
                : " AND time BETWEEN ?2 AND ?4 AND (time > ?2 OR id > ?3) ORDER BY time, id")
            + " LIMIT "
            + PAGE,
        device,
        time,
        id,
        last);
  }
}

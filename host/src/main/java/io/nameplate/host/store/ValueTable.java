package io.nameplate.host.store;

import static java.util.stream.Collectors.toMap;

import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;

/**
 * One set of a device's values. It is kept by product, so it outlives any description and is never
 * taken for the values of another product that gets the device's name.
 */
public record ValueTable(String device, Area area, int vendorId, int productCode) {
  private static final String KEY = " WHERE device = ? AND area = ? AND vendor = ? AND product = ?";

  /** What the values are. */
  public enum Area {
    /** Set or uploaded by a user. */
    OFFLINE,
    /** What the device is known to hold, for the drift check. */
    SEEN
  }

  public Map<String, Reading> load(Sql sql) throws SQLException {
    return sql
        .list(
            row ->
                Map.entry(
                    row.getString(1),
                    new Reading(
                        StoredText.parse(row.getString(2)),
                        Status.GOOD,
                        Instant.ofEpochMilli(row.getLong(3)))),
            "SELECT name, value, time FROM value" + KEY,
            device,
            area.name(),
            vendorId,
            productCode)
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public int put(Sql sql, String name, Value value, Instant time) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO value VALUES (?, ?, ?, ?, ?, ?, ?)",
        device,
        area.name(),
        vendorId,
        productCode,
        name,
        StoredText.of(value),
        time.toEpochMilli());
  }

  public int remove(Sql sql, String name) throws SQLException {
    return sql.update(
        "DELETE FROM value" + KEY + " AND name = ?",
        device,
        area.name(),
        vendorId,
        productCode,
        name);
  }
}

package io.nameplate.host.store;

import io.nameplate.host.SavedValue;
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
    /** What the device was last seen to hold, where that is not its reference. */
    SEEN,
    /** What has become its reference since the reference's snapshot was taken. */
    REFERENCE,
    /** What it held before a write whose effect has not been read yet. */
    BEFORE_WRITE
  }

  /** A value, and when it was set or seen. */
  public record Stored(SavedValue saved, Instant time) {}

  public Map<String, Stored> load(Sql sql) throws SQLException {
    return sql.map(
        row ->
            new Stored(
                new SavedValue(
                    StoredText.parse(row.getString("value")),
                    row.getString("description"),
                    row.getInt("major"),
                    row.getString("location")),
                Instant.ofEpochMilli(row.getLong("time"))),
        "SELECT * FROM value" + KEY,
        device,
        area.name(),
        vendorId,
        productCode);
  }

  public int put(Sql sql, String name, SavedValue saved, Instant time) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO value VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        device,
        area.name(),
        vendorId,
        productCode,
        name,
        StoredText.of(saved.value()),
        time.toEpochMilli(),
        saved.description(),
        saved.majorRevision(),
        saved.location());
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

  public int clear(Sql sql) throws SQLException {
    return sql.update("DELETE FROM value" + KEY, device, area.name(), vendorId, productCode);
  }
}

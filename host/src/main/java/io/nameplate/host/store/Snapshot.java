package io.nameplate.host.store;

import static java.util.stream.Collectors.toMap;

import io.nameplate.edd.value.Value;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** When, by whom and from which unit a device's settings were saved. */
public record Snapshot(
    long id,
    String device,
    Instant time,
    String user,
    String label,
    int vendorId,
    int productCode,
    int majorRevision,
    String serialNumber) {
  /** A device's snapshots, newest first. */
  public static List<Snapshot> of(Sql sql, String device) throws SQLException {
    return sql.list(
        row ->
            new Snapshot(
                row.getLong("id"),
                device,
                Instant.ofEpochMilli(row.getLong("time")),
                row.getString("user"),
                row.getString("label"),
                row.getInt("vendor"),
                row.getInt("product"),
                row.getInt("major"),
                row.getString("serial")),
        "SELECT * FROM snapshot WHERE device = ? ORDER BY id DESC",
        device);
  }

  /** Gives this snapshot with the id that it got. */
  public Snapshot insert(Sql sql, Map<String, Value> values) throws SQLException {
    long given =
        sql.number(
            "INSERT INTO snapshot VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            device,
            time.toEpochMilli(),
            user,
            label,
            vendorId,
            productCode,
            majorRevision,
            serialNumber);
    for (Map.Entry<String, Value> each : values.entrySet()) {
      sql.update(
          "INSERT INTO snapshot_value VALUES (?, ?, ?)",
          given,
          each.getKey(),
          StoredText.of(each.getValue()));
    }
    return new Snapshot(
        given, device, time, user, label, vendorId, productCode, majorRevision, serialNumber);
  }

  public Map<String, Value> values(Sql sql) throws SQLException {
    return sql
        .list(
            row -> Map.entry(row.getString(1), StoredText.parse(row.getString(2))),
            "SELECT name, value FROM snapshot_value WHERE snapshot = ?",
            id)
        .stream()
        .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public int delete(Sql sql) throws SQLException {
    return sql.update("DELETE FROM snapshot WHERE id = ?", id);
  }
}

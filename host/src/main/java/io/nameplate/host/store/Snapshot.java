package io.nameplate.host.store;

import io.nameplate.edd.value.Status;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * When, by whom and from which device a device's settings were saved.
 *
 * @param warning says that it is empty or has gaps, and why; else empty
 * @param reference whether drift is measured from it
 */
public record Snapshot(
    long id,
    String device,
    Instant time,
    String user,
    String label,
    int vendorId,
    int productCode,
    int majorRevision,
    String serialNumber,
    String warning,
    Kind kind,
    boolean reference) {
  /** Why it is there. The names are stored, and never change. */
  public enum Kind {
    /** A user took it. */
    TAKEN,
    TIMED,
    /**
     * A timed one that a user has made the reference, or the present settings that one accepted.
     */
    ACCEPTED
  }

  /** A device's snapshots, newest first. */
  public static List<Snapshot> of(Sql sql, String device) throws SQLException {
    return select(sql, device, "ORDER BY id DESC");
  }

  public static Optional<Snapshot> referenceOf(Sql sql, String device) throws SQLException {
    return select(sql, device, "AND reference").stream().findFirst();
  }

  /** What a timed backup compares its reading with. A user's snapshot may have gaps, or go. */
  public static Optional<Snapshot> lastTimed(Sql sql, String device) throws SQLException {
    return select(sql, device, "AND (kind != 'TAKEN' OR reference) ORDER BY id DESC LIMIT 1")
        .stream()
        .findFirst();
  }

  /**
   * Removes all but the newest timed snapshots. The reference, and the source of an unfinished
   * replacement, are neither counted nor removed.
   */
  public static int prune(Sql sql, String device, int keep) throws SQLException {
    return sql.update(
        "DELETE FROM snapshot WHERE id IN (SELECT id FROM snapshot WHERE device = ? AND kind = 'TIMED' AND NOT reference AND id NOT IN (SELECT snapshot FROM replacement WHERE snapshot NOT NULL) ORDER BY id DESC LIMIT -1 OFFSET ?)",
        device,
        keep);
  }

  /** How many of those that users took hold any setting. */
  public static long countTaken(Sql sql, String device) throws SQLException {
    return sql.number(
        "SELECT count(*) FROM snapshot WHERE device = ? AND kind = 'TAKEN' AND EXISTS (SELECT 1 FROM snapshot_value WHERE snapshot = id)",
        device);
  }

  /** Removes those that hold no setting. */
  public static int removeEmpty(Sql sql, String device) throws SQLException {
    return sql.update(
        "DELETE FROM snapshot WHERE device = ? AND NOT EXISTS (SELECT 1 FROM snapshot_value WHERE snapshot = id)",
        device);
  }

  /** Makes it the device's one reference. */
  public static int makeReference(Sql sql, String device, long id, boolean byUser)
      throws SQLException {
    dropReference(sql, device);
    return sql.update(
        "UPDATE snapshot SET reference = 1, kind = iif(? AND kind = 'TIMED', 'ACCEPTED', kind) WHERE id = ?",
        byUser,
        id);
  }

  static void dropReference(Sql sql, String device) throws SQLException {
    sql.update("UPDATE snapshot SET reference = 0 WHERE device = ? AND reference", device);
    sql.update("DELETE FROM value WHERE device = ? AND area != 'OFFLINE'", device);
  }

  private static List<Snapshot> select(Sql sql, String device, String which) throws SQLException {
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
                row.getString("serial"),
                SettingValues.warning(
                    row.getInt("saved"),
                    row.getInt("unread"),
                    StoredText.texts(row.getString("not_saved"))),
                Kind.valueOf(row.getString("kind")),
                row.getBoolean("reference")),
        """
        SELECT *, EXISTS (SELECT 1 FROM snapshot_value WHERE snapshot = id) AS saved,
          (SELECT count(*) FROM snapshot_unread WHERE snapshot = id) AS unread
        FROM snapshot WHERE device = ?
        """
            + which,
        device);
  }

  /** Gives the new snapshot's id. */
  public static long insert(
      Sql sql,
      String device,
      Kind kind,
      Instant time,
      String user,
      String label,
      SettingValues values)
      throws SQLException {
    long id =
        sql.number(
            "INSERT INTO snapshot VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0) RETURNING id",
            device,
            time.toEpochMilli(),
            user,
            label,
            values.vendorId(),
            values.productCode(),
            values.majorRevision(),
            values.serialNumber(),
            values.description(),
            StoredText.ofTexts(values.notSaved()),
            kind.name());
    sql.updateAll(
        "INSERT INTO snapshot_value VALUES (?, ?, ?, ?, ?)",
        values.saved().entrySet().stream()
            .map(
                each ->
                    new Object[] {
                      id,
                      each.getKey(),
                      StoredText.of(each.getValue().value()),
                      each.getValue().location(),
                      values.controllerOwned().contains(each.getKey())
                    })
            .toList());
    for (Map.Entry<String, Status> each : values.unread().entrySet()) {
      sql.update(
          "INSERT INTO snapshot_unread VALUES (?, ?, ?)",
          id,
          each.getKey(),
          each.getValue().detail());
    }
    return id;
  }

  public SettingValues values(Sql sql) throws SQLException {
    Map.Entry<String, List<String>> head =
        sql.list(
                row -> Map.entry(row.getString(1), StoredText.texts(row.getString(2))),
                "SELECT description, not_saved FROM snapshot WHERE id = ?",
                id)
            .get(0);
    return new SettingValues(
        vendorId,
        productCode,
        majorRevision,
        serialNumber,
        head.getKey(),
        sql.map(
            row ->
                new SavedValue(
                    StoredText.parse(row.getString("value")),
                    head.getKey(),
                    majorRevision,
                    row.getString("location")),
            "SELECT * FROM snapshot_value WHERE snapshot = ?",
            id),
        Set.copyOf(
            sql.list(
                row -> row.getString(1),
                "SELECT name FROM snapshot_value WHERE snapshot = ? AND controller_owned",
                id)),
        sql.map(
            row -> Status.of(Status.Code.NOT_READABLE, row.getString("reason")),
            "SELECT * FROM snapshot_unread WHERE snapshot = ?",
            id),
        head.getValue());
  }

  public int delete(Sql sql) throws SQLException {
    return sql.update("DELETE FROM snapshot WHERE id = ?", id);
  }

  public boolean isOfProduct(int vendor, int product) {
    return vendorId == vendor && productCode == product;
  }
}

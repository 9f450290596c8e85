package io.nameplate.host.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A replacement that a user has accepted and not yet finished.
 *
 * @param before null if the old device is not known
 * @param snapshot the old device's last good backup; null if it had none
 */
public record OpenReplacement(
    @Nullable Unit before, Unit now, Instant accepted, @Nullable Long snapshot) {
  /** One piece of hardware with its firmware. {@code text} is all of it in words. */
  public record Unit(
      String text,
      String productName,
      int vendorId,
      int productCode,
      int majorRevision,
      String revision,
      String serialNumber) {
    public boolean isSameProduct(Unit other) {
      return vendorId == other.vendorId && productCode == other.productCode;
    }

    private String stored() {
      return StoredText.ofTexts(
          List.of(
              text,
              productName,
              String.valueOf(vendorId),
              String.valueOf(productCode),
              String.valueOf(majorRevision),
              revision,
              serialNumber));
    }

    private static Unit parse(String stored) {
      List<String> parts = StoredText.texts(stored);
      return new Unit(
          parts.get(0),
          parts.get(1),
          Integer.parseInt(parts.get(2)),
          Integer.parseInt(parts.get(3)),
          Integer.parseInt(parts.get(4)),
          parts.get(5),
          parts.get(6));
    }
  }

  public static Optional<OpenReplacement> of(Sql sql, String device) throws SQLException {
    return sql
        .list(OpenReplacement::read, "SELECT * FROM replacement WHERE device = ?", device)
        .stream()
        .findFirst();
  }

  public static int remove(Sql sql, String device) throws SQLException {
    return sql.update("DELETE FROM replacement WHERE device = ?", device);
  }

  public int save(Sql sql, String device) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO replacement VALUES (?, ?, ?, ?, ?)",
        device,
        before == null ? null : before.stored(),
        now.stored(),
        accepted.toEpochMilli(),
        snapshot);
  }

  private static OpenReplacement read(ResultSet row) throws SQLException {
    String before = row.getString("old");
    return new OpenReplacement(
        before == null ? null : Unit.parse(before),
        Unit.parse(row.getString("new")),
        Instant.ofEpochMilli(row.getLong("accepted")),
        row.getObject("snapshot") == null ? null : row.getLong("snapshot"));
  }
}

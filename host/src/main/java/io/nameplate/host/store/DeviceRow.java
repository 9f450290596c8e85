package io.nameplate.host.store;

import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a device between runs.
 *
 * @param unit the one last taken to be the device, if any has answered
 * @param acceptedRevision the major revision to which writes are allowed
 * @param safety whether its product was found to be a safety device
 */
public record DeviceRow(
    String name,
    String origin,
    DeviceAddress address,
    Route route,
    @Nullable String pin,
    List<String> exclude,
    @Nullable CipIdentity unit,
    int acceptedRevision,
    boolean safety) {
  public static List<DeviceRow> all(Sql sql) throws SQLException {
    return sql.list(DeviceRow::read, "SELECT * FROM device ORDER BY name");
  }

  /** Values and snapshots follow the device. The audit trail keeps the names of its time. */
  public static int rename(Sql sql, String from, String to) throws SQLException {
    sql.update("UPDATE OR REPLACE value SET device = ? WHERE device = ?", to, from);
    sql.update("UPDATE snapshot SET device = ? WHERE device = ?", to, from);
    return sql.update("UPDATE OR REPLACE device SET name = ? WHERE name = ?", to, from);
  }

  /** Values and snapshots stay, for a later device of that name. */
  public static int remove(Sql sql, String name) throws SQLException {
    return sql.update("DELETE FROM device WHERE name = ?", name);
  }

  public int save(Sql sql) throws SQLException {
    int saved =
        sql.update(
            "INSERT OR REPLACE INTO device (name, origin, address, route, pin, exclude, accepted_major, safety) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            name,
            origin,
            address.toString(),
            route.equals(Route.DIRECT) ? "" : route.toString(),
            pin,
            StoredText.ofTexts(exclude),
            acceptedRevision,
            safety);
    return unit == null
        ? saved
        : sql.update(
            "UPDATE device SET (vendor, device_type, product, major, minor, serial, product_name) = (?, ?, ?, ?, ?, ?, ?) WHERE name = ?",
            unit.vendorId(),
            unit.deviceType(),
            unit.productCode(),
            unit.majorRevision(),
            unit.minorRevision(),
            unit.serialNumber(),
            unit.productName(),
            name);
  }

  private static DeviceRow read(ResultSet row) throws SQLException {
    String route = row.getString("route");
    String productName = row.getString("product_name");
    return new DeviceRow(
        row.getString("name"),
        row.getString("origin"),
        DeviceAddress.parse(row.getString("address")),
        route.isEmpty() ? Route.DIRECT : Route.parse(route),
        row.getString("pin"),
        StoredText.texts(row.getString("exclude")),
        productName == null
            ? null
            : new CipIdentity(
                row.getInt("vendor"),
                row.getInt("device_type"),
                row.getInt("product"),
                row.getInt("major"),
                row.getInt("minor"),
                row.getLong("serial"),
                productName),
        row.getInt("accepted_major"),
        row.getBoolean("safety"));
  }
}

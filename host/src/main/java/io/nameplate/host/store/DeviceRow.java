package io.nameplate.host.store;

import static java.util.stream.Collectors.toMap;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a device between runs.
 *
 * @param parent the name of the device that it was found behind
 * @param link of which only the time-out and the request rate are stored
 * @param identity the one last taken to be the device, if any has answered
 * @param replaced the one that a user last accepted, if {@code identity} is another
 * @param acceptedRevision the major revision to which writes are allowed
 * @param safety whether its product was found to be a safety device
 */
public record DeviceRow(
    String name,
    String origin,
    Endpoint endpoint,
    @Nullable String parent,
    boolean sharesSettings,
    @Nullable String pin,
    List<String> exclude,
    LinkOptions link,
    @Nullable DeviceIdentity identity,
    @Nullable DeviceIdentity replaced,
    int acceptedRevision,
    boolean safety) {
  public static List<DeviceRow> all(Sql sql) throws SQLException {
    return sql.list(DeviceRow::read, "SELECT * FROM device ORDER BY name");
  }

  /** All that is kept of the device follows it. The audit trail keeps the names of its time. */
  public static int rename(Sql sql, String from, String to) throws SQLException {
    // What an earlier device of that name left must not pass for this one's reference.
    Snapshot.dropReference(sql, to);
    sql.update("UPDATE OR REPLACE value SET device = ? WHERE device = ?", to, from);
    sql.update("UPDATE snapshot SET device = ? WHERE device = ?", to, from);
    sql.update("UPDATE OR REPLACE replacement SET device = ? WHERE device = ?", to, from);
    sql.update("UPDATE health SET device = ? WHERE device = ?", to, from);
    Alarm.forget(sql, to);
    sql.update("UPDATE alarm SET device = ? WHERE device = ?", to, from);
    sql.update("UPDATE OR REPLACE placement SET name = ? WHERE name = ?", to, from);
    sql.update("UPDATE OR REPLACE last_backup SET name = ? WHERE name = ?", to, from);
    return sql.update("UPDATE OR REPLACE device SET name = ? WHERE name = ?", to, from);
  }

  /** Values and snapshots stay, for a later device of that name. */
  public static int remove(Sql sql, String name) throws SQLException {
    Alarm.forget(sql, name);
    return sql.update("DELETE FROM device WHERE name = ?", name);
  }

  public int save(Sql sql) throws SQLException {
    int saved =
        sql.update(
            "INSERT OR REPLACE INTO device (name, origin, protocol, address, route, ports, parent, shares_settings, pin, exclude, timeout, requests_per_second, accepted_major, safety) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            name,
            origin,
            endpoint.protocol(),
            endpoint.address().toString(),
            endpoint.route().toString(),
            StoredText.ofTexts(endpoint.ports().stream().map(String::valueOf).toList()),
            parent,
            sharesSettings,
            pin,
            StoredText.ofTexts(exclude),
            link.timeout().equals(LinkOptions.DEFAULT.timeout()) ? null : link.timeout().toMillis(),
            link.requestsPerSecond(),
            acceptedRevision,
            safety);
    return identity == null
        ? saved
        : sql.update(
            "UPDATE device SET (vendor, device_type, product, major, minor, revision, serial_text, product_name, nameplate, replaced) = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE name = ?",
            identity.vendorId(),
            identity.deviceType(),
            identity.productCode(),
            identity.majorRevision(),
            identity.minorRevision(),
            identity.revisionText(),
            identity.serialText(),
            identity.productName(),
            StoredText.ofTexts(
                new TreeMap<>(identity.nameplate())
                    .entrySet().stream()
                        .map(each -> each.getKey() + "=" + each.getValue())
                        .toList()),
            replaced == null
                ? null
                : StoredText.ofTexts(
                    List.of(
                        String.valueOf(replaced.majorRevision()),
                        String.valueOf(replaced.minorRevision()),
                        replaced.revisionText(),
                        replaced.serialText())),
            name);
  }

  private static DeviceRow read(ResultSet row) throws SQLException {
    DeviceIdentity identity = row.getString("product_name") == null ? null : identityIn(row);
    String replaced = row.getString("replaced");
    return new DeviceRow(
        row.getString("name"),
        row.getString("origin"),
        new Endpoint(
            row.getString("protocol"),
            DeviceAddress.parse(row.getString("address")),
            Route.parse(row.getString("route")),
            StoredText.texts(row.getString("ports")).stream().map(Integer::valueOf).toList()),
        row.getString("parent"),
        row.getBoolean("shares_settings"),
        row.getString("pin"),
        StoredText.texts(row.getString("exclude")),
        LinkOptions.DEFAULT
            .withTimeout(
                row.getObject("timeout") == null
                    ? LinkOptions.DEFAULT.timeout()
                    : Duration.ofMillis(row.getLong("timeout")))
            .withRequestsPerSecond(row.getInt("requests_per_second")),
        identity,
        identity == null || replaced == null ? null : earlier(identity, StoredText.texts(replaced)),
        row.getInt("accepted_major"),
        row.getBoolean("safety"));
  }

  /** A replacement is of the same product, so only the revision and serial number are stored. */
  private static DeviceIdentity earlier(DeviceIdentity now, List<String> stored) {
    return new DeviceIdentity(
        now.protocol(),
        now.vendorId(),
        now.deviceType(),
        now.productCode(),
        Integer.parseInt(stored.get(0)),
        Integer.parseInt(stored.get(1)),
        stored.get(2),
        stored.get(3),
        now.productName(),
        Map.of());
  }

  private static DeviceIdentity identityIn(ResultSet row) throws SQLException {
    return new DeviceIdentity(
        row.getString("protocol"),
        row.getInt("vendor"),
        row.getObject("device_type") == null ? null : row.getInt("device_type"),
        row.getInt("product"),
        row.getInt("major"),
        row.getInt("minor"),
        row.getString("revision"),
        row.getString("serial_text"),
        row.getString("product_name"),
        StoredText.texts(row.getString("nameplate")).stream()
            .map(each -> each.split("=", 2))
            .collect(toMap(pair -> pair[0], pair -> pair[1])));
  }
}

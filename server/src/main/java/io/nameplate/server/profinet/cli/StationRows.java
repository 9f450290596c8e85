package io.nameplate.server.profinet.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toCollection;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.dcp.DcpStation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What {@code scan} adds for a PROFINET station, and the rows of those that DCP found. */
public final class StationRows {
  // Keys of the nameplate, for what only DCP tells.
  private static final String MAC = "MacAddress";
  private static final String CONTROLLER = "Controller";

  private StationRows() {}

  public static void addTo(ObjectNode row, Discovered seen) {
    DeviceIdentity identity = seen.identity();
    if (!isStation(identity)) {
      return;
    }
    String controller = identity.nameplate().get(CONTROLLER);
    row.put("deviceId", identity.productCode())
        .put("stationName", identity.nameplate().get(SlotContent.STATION_NAME))
        .put("orderId", identity.nameplate().get(SlotContent.ORDER_ID))
        .put("macAddress", identity.nameplate().get(MAC))
        .put("controller", controller == null ? null : Boolean.valueOf(controller));
    if (SlotContent.of(identity).isEmpty()) {
      row.putNull("serialNumber").putNull("majorRevision").putNull("minorRevision");
    }
    if (hasNoAddress(seen)) {
      row.putNull("address");
    }
  }

  /** With the station's name, by which engineers know it. */
  public static String product(DeviceIdentity identity) {
    String name = identity.nameplate().getOrDefault(SlotContent.STATION_NAME, "");
    return identity.productName()
        + (name.isEmpty() ? "" : " (" + name + ")")
        + (Boolean.parseBoolean(identity.nameplate().get(CONTROLLER)) ? ", a controller" : "");
  }

  public static String mac(DeviceIdentity identity) {
    return identity.nameplate().getOrDefault(MAC, "-");
  }

  /** So it is with a new station, until a controller gives it one. */
  public static boolean hasNoAddress(Discovered seen) {
    return isStation(seen.identity())
        && seen.address().ip() == 0
        && seen.address().hostName() == null;
  }

  /**
   * Adds DCP's stations to what the targets gave. One that is both has one row, unless several
   * stations could be the one that answered at the target.
   */
  static List<Discovered> merge(
      List<Discovered> found, Collection<DcpStation> stations, Predicate<DcpStation> reachable) {
    Map<Integer, List<DcpStation>> byIp = stations.stream().collect(groupingBy(DcpStation::ip));
    Set<DcpStation> merged = new HashSet<>();
    List<Discovered> rows = new ArrayList<>();
    for (Discovered seen : found) {
      List<DcpStation> same =
          byIp.getOrDefault(seen.address().ip(), List.of()).stream()
              .filter(station -> couldBe(station, seen.identity()))
              .toList();
      if (same.size() == 1) {
        merged.add(same.get(0));
        rows.add(new Discovered(seen.endpoint(), with(seen.identity(), same.get(0))));
      } else {
        rows.add(seen);
      }
    }
    stations.stream()
        .filter(station -> !merged.contains(station))
        .sorted(Comparator.comparing(DcpStation::address).thenComparing(DcpStation::mac))
        .map(
            station ->
                new Discovered(
                    Endpoint.of(SlotContent.PROTOCOL, station.address()),
                    with(productOf(station), station),
                    reachable.test(station)))
        .forEach(rows::add);
    return rows;
  }

  /** A message for each address and each name that several stations have. */
  static List<String> clashes(Collection<DcpStation> stations) {
    return Stream.concat(
            clashes(stations, "address", each -> each.ip() == 0 ? "" : each.address().host()),
            clashes(stations, "name", DcpStation::name))
        .toList();
  }

  private static Stream<String> clashes(
      Collection<DcpStation> stations, String what, Function<DcpStation, String> key) {
    Map<String, Set<String>> macs =
        stations.stream()
            .collect(
                groupingBy(
                    key, TreeMap::new, mapping(DcpStation::mac, toCollection(TreeSet::new))));
    return macs.entrySet().stream()
        .filter(each -> !each.getKey().isEmpty() && each.getValue().size() > 1)
        .map(
            each ->
                "several stations have the %s %s: %s"
                    .formatted(what, each.getKey(), String.join(", ", each.getValue())));
  }

  private static boolean isStation(DeviceIdentity identity) {
    return identity.protocol().equals(SlotContent.PROTOCOL);
  }

  private static boolean couldBe(DcpStation station, DeviceIdentity identity) {
    String name = identity.nameplate().getOrDefault(SlotContent.STATION_NAME, "");
    return station.ip() != 0
        && identity.isSameProduct(productOf(station))
        && (name.isEmpty() || name.equals(station.name()));
  }

  private static DeviceIdentity productOf(DcpStation station) {
    return new DeviceIdentity(
        SlotContent.PROTOCOL,
        station.vendorId(),
        null,
        station.deviceId(),
        0,
        0,
        "-",
        "-",
        station.product(),
        Map.of());
  }

  private static DeviceIdentity with(DeviceIdentity identity, DcpStation station) {
    Map<String, String> nameplate = new HashMap<>(identity.nameplate());
    nameplate.put(SlotContent.STATION_NAME, station.name());
    nameplate.put(MAC, station.mac());
    nameplate.put(CONTROLLER, String.valueOf(station.isController()));
    return new DeviceIdentity(
        identity.protocol(),
        identity.vendorId(),
        identity.deviceType(),
        identity.productCode(),
        identity.majorRevision(),
        identity.minorRevision(),
        identity.revisionText(),
        identity.serialText(),
        identity.productName(),
        nameplate);
  }
}

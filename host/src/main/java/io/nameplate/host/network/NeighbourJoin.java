package io.nameplate.host.network;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.NetworkStatus;
import io.nameplate.host.network.NetworkMap.Cable;
import io.nameplate.host.network.NetworkMap.End;
import io.nameplate.host.network.NetworkMap.Flaw;
import io.nameplate.host.network.NetworkMap.Kind;
import io.nameplate.host.network.NetworkMap.Node;
import io.nameplate.host.network.NetworkMap.Trouble;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Joins neighbours to devices by MAC address, IP address or station name, in that order. What
 * several devices claim joins nothing.
 */
final class NeighbourJoin {
  /** PROFINET's name of a port, which ends in that of its station. */
  private static final Pattern STATION_PORT = Pattern.compile("port-0*(\\d+)(?:-\\d+)?\\.(.+)");

  private static final Set<String> UNSET = Set.of("", "0.0.0.0", "00:00:00:00:00:00");

  private final List<Node> nodes = new ArrayList<>();
  private final List<Cable> cables = new ArrayList<>();
  private final Map<String, Set<Integer>> devices = new HashMap<>();
  private final Map<String, Integer> others = new HashMap<>();

  /** By their two nodes, the cables that only the first has told of. */
  private final Map<List<Integer>, Deque<Integer>> toldOnce = new HashMap<>();

  private NeighbourJoin() {}

  static NetworkMap of(List<NetworkReport> reports) {
    NeighbourJoin join = new NeighbourJoin();
    reports.forEach(join::addDevice);
    Map<Integer, NetworkStatus.Ring> rings = new LinkedHashMap<>();
    for (int id = 0; id < reports.size(); id++) {
      NetworkStatus status = reports.get(id).status();
      if (status != null && reports.get(id).silence() == null) {
        join.addPorts(id, status);
        if (status.ring() != null && !NetworkFlaws.ofRing(status.ring()).isEmpty()) {
          rings.put(id, status.ring());
        }
      }
    }
    rings.forEach((id, ring) -> join.addRing(id, ring, rings.keySet()));
    return new NetworkMap(join.nodes, join.cables);
  }

  private void addDevice(NetworkReport report) {
    int id = nodes.size();
    String silence = report.silence();
    nodes.add(
        new Node(
            id,
            silence == null ? Kind.DEVICE : Kind.SILENT,
            report.device(),
            report.area(),
            report.ipAddress(),
            new ArrayList<>()));
    if (silence != null) {
      flag(id, Trouble.SILENT, "It does not answer: " + silence);
    }
    List<String> keys = new ArrayList<>(keys(null, List.of(report.ipAddress()), null));
    NetworkStatus status = report.status();
    if (status != null) {
      NetworkStatus.Addresses own = status.addresses();
      keys.addAll(
          keys(own.macAddress(), Stream.ofNullable(own.ipAddress()).toList(), own.hostName()));
      status.ports().forEach(port -> keys.addAll(keys(port.macAddress(), List.of(), null)));
    }
    keys.forEach(key -> devices.computeIfAbsent(key, first -> new HashSet<>()).add(id));
  }

  private void addPorts(int id, NetworkStatus status) {
    Set<Long> withErrors = new HashSet<>();
    Set<Long> down = new HashSet<>();
    for (NetworkStatus.EthernetPort port : status.ports()) {
      String errors = NetworkFlaws.ofPort(port);
      if (!errors.isEmpty()) {
        withErrors.add((long) port.number());
        flag(id, Trouble.PORT_ERRORS, "Port " + port.number() + " has counted " + errors);
      }
      if (Objects.equals(port.linkUp(), false)) {
        down.add((long) port.number());
      }
    }
    for (NetworkStatus.Neighbour neighbour :
        requireNonNullElse(status.neighbours(), List.<NetworkStatus.Neighbour>of())) {
      // A table keeps a neighbour for a while after its cable was pulled.
      if (!down.contains(neighbour.port())) {
        addCable(
            new End(
                id, Objects.toString(neighbour.port(), ""), withErrors.contains(neighbour.port())),
            neighbour);
      }
    }
  }

  private void addCable(End here, NetworkStatus.Neighbour neighbour) {
    String label = requireNonNullElse(neighbour.portLabel(), "");
    Matcher named = STATION_PORT.matcher(label);
    boolean isNamed = named.matches();
    int there =
        nodeOf(neighbour.macAddress(), neighbour.ipAddresses(), isNamed ? named.group(2) : null);
    Integer told = toldOnce.getOrDefault(List.of(there, here.node()), new ArrayDeque<>()).poll();
    if (told != null) {
      cables.set(told, new Cable(cables.get(told).from(), here, false));
    } else if (there != here.node()) {
      toldOnce
          .computeIfAbsent(List.of(here.node(), there), first -> new ArrayDeque<>())
          .add(cables.size());
      cables.add(new Cable(here, new End(there, isNamed ? named.group(1) : label, false), false));
    }
  }

  /** Every member tells of a fault, so it is shown at the supervisor alone if that tells it too. */
  private void addRing(int id, NetworkStatus.Ring ring, Set<Integer> telling) {
    NetworkStatus.RingNode supervisor = ring.supervisor();
    Integer leader =
        supervisor == null
            ? null
            : deviceOf(keys(supervisor.macAddress(), List.of(supervisor.ipAddress()), null));
    if (leader != null && leader != id && telling.contains(leader)) {
      return;
    }
    String text = NetworkFlaws.ofRing(ring);
    if (NetworkFlaws.isBroken(ring) && (leader == null ? supervisor == null : leader == id)) {
      int one = lastNode(ring.lastNodeOnPort1(), id);
      int other = lastNode(ring.lastNodeOnPort2(), id);
      if (one != other) {
        cables.add(new Cable(new End(one, "", false), new End(other, "", false), true));
        text += " between " + nodes.get(one).name() + " and " + nodes.get(other).name();
      }
    }
    flag(id, Trouble.RING, text);
  }

  /** With no node on a port, the break is at the supervisor itself. */
  private int lastNode(NetworkStatus.@Nullable RingNode last, int supervisor) {
    return last == null ? supervisor : nodeOf(last.macAddress(), List.of(last.ipAddress()), null);
  }

  private int nodeOf(@Nullable String mac, List<String> ips, @Nullable String station) {
    List<String> keys = keys(mac, ips, station);
    Integer device = deviceOf(keys);
    if (device != null) {
      return device;
    }
    List<String> own = keys.stream().filter(key -> !devices.containsKey(key)).toList();
    int id =
        own.stream().map(others::get).filter(Objects::nonNull).findFirst().orElse(nodes.size());
    if (id == nodes.size()) {
      String address =
          ips.stream()
              .filter(each -> !UNSET.contains(each))
              .findFirst()
              .orElse(requireNonNullElse(mac, ""));
      nodes.add(
          new Node(
              id,
              Kind.OTHER,
              station != null ? station : address.isEmpty() ? "Unnamed" : address,
              "",
              address,
              List.of()));
    }
    own.forEach(key -> others.putIfAbsent(key, id));
    return id;
  }

  private @Nullable Integer deviceOf(List<String> keys) {
    return keys.stream()
        .map(key -> devices.getOrDefault(key, Set.of()))
        .filter(claims -> claims.size() == 1)
        .flatMap(Set::stream)
        .findFirst()
        .orElse(null);
  }

  private void flag(int id, Trouble trouble, String text) {
    nodes.get(id).flaws().add(new Flaw(trouble, text));
  }

  private static List<String> keys(
      @Nullable String mac, List<String> ips, @Nullable String station) {
    return Stream.of(Stream.ofNullable(mac), ips.stream(), Stream.ofNullable(station))
        .flatMap(each -> each)
        .filter(each -> !UNSET.contains(each))
        .map(each -> each.toLowerCase(Locale.ROOT))
        .toList();
  }
}

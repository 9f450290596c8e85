package io.nameplate.drivers.enip.network;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.drivers.NetworkStatus;
import io.nameplate.drivers.NetworkStatus.Addresses;
import io.nameplate.drivers.NetworkStatus.EthernetPort;
import io.nameplate.drivers.NetworkStatus.Neighbour;
import io.nameplate.drivers.NetworkStatus.NeighbourIdentity;
import io.nameplate.drivers.NetworkStatus.Ring;
import io.nameplate.drivers.NetworkStatus.RingNode;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Asks first which instances a device has, and then for their attributes. The counters are read by
 * Get_Attribute_Single, never by the service that also clears them.
 */
public final class NetworkObjects {
  private static final int TCP_IP = CipClass.TCP_IP_INTERFACE;
  private static final int LINK = CipClass.ETHERNET_LINK;
  private static final int RING = 0x47;
  private static final int LLDP_TABLE = 0x10A;
  private static final int HIGHEST_INSTANCE = 2;
  private static final int MAX_INSTANCES = 64;
  private static final int INTERFACE_COUNTERS = 11;
  private static final int FIND_NEXT_OBJECT_INSTANCE = 0x11;
  private static final CipRequest FIND_NEIGHBOURS =
      new CipRequest(
          FIND_NEXT_OBJECT_INSTANCE,
          CipPath.of(LLDP_TABLE, 0),
          new ByteWriter().u8(MAX_INSTANCES).toBytes());
  private static final List<String> TOPOLOGIES = List.of("Line", "Ring");
  private static final List<String> RING_STATES =
      List.of("Normal", "RingFault", "UnexpectedLoop", "PartialFault", "RapidFaults");

  private NetworkObjects() {}

  public static CompletableFuture<NetworkStatus> read(DeviceChannel channel) {
    return new AttributeBatch()
        .add(TCP_IP, 1, 72, 5, 6)
        .add(LINK, 0, 2, HIGHEST_INSTANCE)
        .add(RING, 1, 1, 1, 2)
        .add(LLDP_TABLE, 0, 2, HIGHEST_INSTANCE)
        .add(FIND_NEIGHBOURS, 1 + 2 * MAX_INSTANCES)
        .send(channel)
        .thenCompose(first -> readInstances(channel, first));
  }

  private static CompletableFuture<NetworkStatus> readInstances(
      DeviceChannel channel, AttributeBatch first) {
    // The class attribute is optional, and a device without it may still have two ports.
    List<Integer> ports =
        upTo(
            first
                .get(LINK, 0, HIGHEST_INSTANCE, ByteReader::u16)
                .filter(highest -> highest > 0)
                .orElse(2));
    Optional<List<Integer>> neighbours =
        first
            .get(FIND_NEIGHBOURS, NetworkObjects::instances)
            .or(() -> first.get(LLDP_TABLE, 0, HIGHEST_INSTANCE, in -> upTo(in.u16())));
    Optional<String> topology = first.get(RING, 1, 1, in -> named(in.u8(), TOPOLOGIES));
    Optional<String> state = first.get(RING, 1, 2, in -> named(in.u8(), RING_STATES));
    boolean hasRing = topology.isPresent() || state.isPresent();
    AttributeBatch rest = new AttributeBatch();
    ports.forEach(
        port -> rest.add(LINK, port, 6, 1, 2, 3).add(LINK, port, 48, 4, 5).add(LINK, port, 65, 10));
    neighbours
        .orElse(List.of())
        .forEach(each -> rest.add(LLDP_TABLE, each, 12, 1, 2, 7).add(LLDP_TABLE, each, 65, 3, 6));
    if (hasRing) {
      rest.add(RING, 1, 10, 5, 6, 7, 10);
    }
    return rest.send(channel)
        .thenApply(
            all -> {
              List<EthernetPort> answered =
                  ports.stream().flatMap(port -> port(all, port).stream()).toList();
              return new NetworkStatus(
                  addresses(first, answered),
                  answered,
                  hasRing
                      ? new Ring(
                          topology.orElse(null),
                          state.orElse(null),
                          ringNode(all, 10),
                          all.get(RING, 1, 5, in -> (long) in.u16()).orElse(null),
                          ringNode(all, 6),
                          ringNode(all, 7))
                      : null,
                  neighbours
                      .map(
                          list ->
                              list.stream().flatMap(each -> neighbour(all, each).stream()).toList())
                      .orElse(null));
            });
  }

  private static Addresses addresses(AttributeBatch batch, List<EthernetPort> ports) {
    return new Addresses(
        configured(batch, 0),
        configured(batch, 1),
        configured(batch, 2),
        configured(batch, 3),
        configured(batch, 4),
        batch
            .get(
                TCP_IP,
                1,
                5,
                in -> {
                  in.skip(20);
                  return text(in, in.u16());
                })
            .orElse(null),
        batch.get(TCP_IP, 1, 6, in -> text(in, in.u16())).orElse(null),
        ports.isEmpty() ? null : ports.get(0).macAddress());
  }

  private static @Nullable String configured(AttributeBatch batch, int position) {
    return batch
        .get(
            TCP_IP,
            1,
            5,
            in -> {
              in.skip(4 * position);
              return dotted(in);
            })
        .orElse(null);
  }

  private static Optional<EthernetPort> port(AttributeBatch batch, int number) {
    Optional<Long> speed = batch.get(LINK, number, 1, ByteReader::u32);
    Optional<Long> flags = batch.get(LINK, number, 2, ByteReader::u32);
    Optional<String> mac = batch.get(LINK, number, 3, NetworkObjects::mac);
    List<String> names = EthernetPort.COUNTERS;
    Map<String, Long> counters = new LinkedHashMap<>();
    batch
        .get(LINK, number, 4, in -> counters(in, names.subList(0, INTERFACE_COUNTERS)))
        .ifPresent(counters::putAll);
    batch
        .get(LINK, number, 5, in -> counters(in, names.subList(INTERFACE_COUNTERS, names.size())))
        .ifPresent(counters::putAll);
    return speed.isEmpty() && flags.isEmpty() && mac.isEmpty() && counters.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new EthernetPort(
                number,
                batch.get(LINK, number, 10, in -> text(in, in.u8())).orElse(null),
                mac.orElse(null),
                flags.map(bits -> (bits & 1) != 0).orElse(null),
                speed.orElse(null),
                flags.filter(bits -> (bits & 1) != 0).map(bits -> (bits & 2) != 0).orElse(null),
                Collections.unmodifiableMap(counters)));
  }

  private static Map<String, Long> counters(ByteReader in, List<String> names) {
    Map<String, Long> counters = new LinkedHashMap<>();
    names.forEach(name -> counters.put(name, in.u32()));
    return counters;
  }

  /** All zeros stand for no node. */
  private static @Nullable RingNode ringNode(AttributeBatch batch, int attribute) {
    return batch
        .get(RING, 1, attribute, in -> in.bytes(10))
        .filter(bytes -> !bytes.equals(Bytes.zeros(10)))
        .map(Bytes::reader)
        .map(in -> new RingNode(dotted(in), mac(in)))
        .orElse(null);
  }

  private static Optional<Neighbour> neighbour(AttributeBatch batch, int instance) {
    Optional<Long> port = batch.get(LLDP_TABLE, instance, 1, in -> (long) in.u16());
    Optional<String> mac = batch.get(LLDP_TABLE, instance, 2, NetworkObjects::mac);
    return port.isEmpty() && mac.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Neighbour(
                port.orElse(null),
                mac.orElse(null),
                batch.get(LLDP_TABLE, instance, 3, in -> text(in, in.u8())).orElse(null),
                batch
                    .get(
                        LLDP_TABLE,
                        instance,
                        6,
                        in -> IntStream.range(0, in.u8()).mapToObj(each -> dotted(in)).toList())
                    .orElse(List.of()),
                batch
                    .get(
                        LLDP_TABLE,
                        instance,
                        7,
                        in ->
                            new NeighbourIdentity(
                                in.u16(),
                                in.u16(),
                                in.u16(),
                                (in.u8() & 0x7F) + "." + in.u8(),
                                "%08X".formatted(in.u32())))
                    .filter(identity -> identity.vendorId() != 0)
                    .orElse(null)));
  }

  /** The instance 0 ends the list. */
  private static List<Integer> instances(ByteReader in) {
    return IntStream.range(0, Math.min(in.u8(), MAX_INSTANCES))
        .mapToObj(each -> in.u16())
        .takeWhile(each -> each != 0)
        .distinct()
        .toList();
  }

  private static List<Integer> upTo(int highest) {
    return IntStream.rangeClosed(1, Math.min(highest, MAX_INSTANCES)).boxed().toList();
  }

  private static String named(int code, List<String> names) {
    return code < names.size() ? names.get(code) : String.valueOf(code);
  }

  private static String dotted(ByteReader in) {
    long address = in.u32();
    return (address >> 24)
        + "."
        + ((address >> 16) & 0xFF)
        + "."
        + ((address >> 8) & 0xFF)
        + "."
        + (address & 0xFF);
  }

  private static String mac(ByteReader in) {
    return HexFormat.ofDelimiter(":").withUpperCase().formatHex(in.bytes(6).toArray());
  }

  private static String text(ByteReader in, int length) {
    String text = new String(in.bytes(length).toArray(), ISO_8859_1);
    int end = text.indexOf(0);
    return end < 0 ? text : text.substring(0, end);
  }
}

package io.nameplate.drivers;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a device tells of its place in the network. Whatever it does not give is null.
 *
 * @param ports empty if it tells of none
 * @param neighbours null if it keeps no such table. They are only shown, and never contacted
 */
public record NetworkStatus(
    Addresses addresses,
    List<EthernetPort> ports,
    @Nullable Ring ring,
    @Nullable List<Neighbour> neighbours) {
  /** IP addresses are dotted text. The MAC address is that of the first port. */
  public record Addresses(
      @Nullable String ipAddress,
      @Nullable String networkMask,
      @Nullable String gateway,
      @Nullable String nameServer,
      @Nullable String secondNameServer,
      @Nullable String domainName,
      @Nullable String hostName,
      @Nullable String macAddress) {}

  /**
   * One Ethernet interface.
   *
   * @param speed in Mbit/s
   * @param fullDuplex null also while the link is down
   * @param counters by the names of {@link #COUNTERS}
   */
  public record EthernetPort(
      int number,
      @Nullable String label,
      @Nullable String macAddress,
      @Nullable Boolean linkUp,
      @Nullable Long speed,
      @Nullable Boolean fullDuplex,
      Map<String, Long> counters) {
    public static final List<String> COUNTERS =
        List.of(
            "inOctets",
            "inUnicastPackets",
            "inOtherPackets",
            "inDiscards",
            "inErrors",
            "inUnknownProtocols",
            "outOctets",
            "outUnicastPackets",
            "outOtherPackets",
            "outDiscards",
            "outErrors",
            "alignmentErrors",
            "fcsErrors",
            "singleCollisions",
            "multipleCollisions",
            "sqeErrors",
            "deferredTransmissions",
            "lateCollisions",
            "excessiveCollisions",
            "macTransmitErrors",
            "carrierSenseErrors",
            "framesTooLong",
            "macReceiveErrors");
  }

  /** Only a supervisor counts faults and tells the last nodes, between which a break lies. */
  public record Ring(
      @Nullable String topology,
      @Nullable String state,
      @Nullable RingNode supervisor,
      @Nullable Long faults,
      @Nullable RingNode lastNodeOnPort1,
      @Nullable RingNode lastNodeOnPort2) {}

  /** A member of a ring. */
  public record RingNode(String ipAddress, String macAddress) {}

  /**
   * A device at the other end of a cable.
   *
   * @param port the number of the port here
   * @param portLabel the neighbour's name for its own port
   */
  public record Neighbour(
      @Nullable Long port,
      @Nullable String macAddress,
      @Nullable String portLabel,
      List<String> ipAddresses,
      @Nullable NeighbourIdentity identity) {}

  /** The product that a neighbour says it is. */
  public record NeighbourIdentity(
      int vendorId, int deviceType, int productCode, String revision, String serialNumber) {}
}

package io.nameplate.host.network;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.nameplate.drivers.NetworkStatus;
import java.util.Map;

/** The words for a ring's state and a port's counters. */
final class NetworkFlaws {
  /** Single collisions and discards happen on a sound cable too. */
  private static final Map<String, String> ERRORS =
      Map.of(
          "inErrors",
          "receive errors",
          "outErrors",
          "send errors",
          "alignmentErrors",
          "alignment errors",
          "fcsErrors",
          "FCS errors",
          "lateCollisions",
          "late collisions",
          "excessiveCollisions",
          "excessive collisions",
          "macTransmitErrors",
          "MAC send errors",
          "carrierSenseErrors",
          "carrier sense errors",
          "macReceiveErrors",
          "MAC receive errors");

  private NetworkFlaws() {}

  /** Empty if it has counted none. */
  static String ofPort(NetworkStatus.EthernetPort port) {
    return NetworkStatus.EthernetPort.COUNTERS.stream()
        .filter(name -> ERRORS.containsKey(name) && port.counters().getOrDefault(name, 0L) > 0)
        .map(name -> port.counters().get(name) + " " + ERRORS.get(name))
        .collect(joining(", "));
  }

  /** Empty if it is sound, or its state is not known. */
  static String ofRing(NetworkStatus.Ring ring) {
    return switch (requireNonNullElse(ring.state(), "Normal")) {
      case "Normal" -> "";
      case "RingFault" -> "The ring is broken";
      case "PartialFault" -> "The ring is broken in one direction";
      case "UnexpectedLoop" -> "The network has an unexpected loop";
      case "RapidFaults" -> "The ring breaks and closes again and again";
      default -> "The ring is in the unknown state " + ring.state();
    };
  }

  static boolean isBroken(NetworkStatus.Ring ring) {
    return "RingFault".equals(ring.state()) || "PartialFault".equals(ring.state());
  }
}

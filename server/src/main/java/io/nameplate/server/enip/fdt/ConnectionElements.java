package io.nameplate.server.enip.fdt;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.packages.fdt.CipConnection;
import io.nameplate.packages.fdt.Communication;
import io.nameplate.packages.fdt.MasterSlaveConnection;
import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The possible and the current connections of a {@code CIPNode} (clause 9.3). */
final class ConnectionElements {
  private ConnectionElements() {}

  static void possible(ElementWriter node, Communication all) {
    Communication.Capacity capacity = all.capacity();
    ElementWriter possible =
        node.add(
            "PossibleConnections",
            "maxSafetyConnections",
            capacity.maxSafetyConnections(),
            "maxSafetyInputCnxns",
            capacity.maxSafetyInputConnections(),
            "maxSafetyOutputCnxns",
            capacity.maxSafetyOutputConnections());
    possible.add(
        "Capacity",
        "maxCIPConnections",
        capacity.maxCipConnections(),
        "maxIOConnections",
        capacity.maxIoConnections(),
        "maxEMConnections",
        capacity.maxEmConnections());
    all.connections().stream()
        .filter(each -> each.safety() == null)
        .forEach(each -> connection(() -> possible, each));
    all.masterSlaveConnections().forEach(each -> masterSlave(possible, each));
    for (boolean input : new boolean[] {true, false}) {
      for (CipConnection each : all.connections()) {
        CipConnection.Safety safety = each.safety();
        if (safety != null && safety.input() == input) {
          connection(
              () ->
                  possible.add(
                      input ? "SafetyInputConnection" : "SafetyOutputConnection",
                      "async",
                      input ? requireNonNullElse(safety.async(), 0L) : null,
                      "maxConsumerNumber",
                      safety.maxConsumerNumber()),
              each);
        }
      }
    }
  }

  /** The connection that the user named, and those that a DeviceNet file names as its default. */
  static void current(ElementWriter node, Communication all, Predicate<CipConnection> inUse) {
    ElementWriter current = node.add("CurrentConnections");
    all.connections().stream()
        .filter(inUse)
        .limit(1)
        .forEach(each -> connection(() -> current, each));
    List<MasterSlaveConnection> usual =
        new ArrayList<>(
            all.masterSlaveConnections().stream()
                .filter(MasterSlaveConnection::byDefault)
                .toList());
    // These two are the same connection of the device, so a set has one of them at most.
    if (usual.stream()
        .anyMatch(each -> each.kind() == MasterSlaveConnection.Kind.CHANGE_OF_STATE)) {
      usual.removeIf(each -> each.kind() == MasterSlaveConnection.Kind.CYCLIC);
    }
    if (!usual.isEmpty()) {
      ElementWriter set = current.add("MasterSlaveConnectionSet");
      usual.forEach(each -> masterSlave(set, each));
    }
  }

  /**
   * The schema has exactly one transport type, so an entry with several becomes several elements.
   */
  private static void connection(Supplier<ElementWriter> parent, CipConnection connection) {
    boolean typed = !connection.transportTypes().isEmpty();
    CipConnection.Safety safety = connection.safety();
    for (CipConnection.TransportType type :
        typed
            ? connection.transportTypes()
            : List.of(CipConnection.TransportType.EXCLUSIVE_OWNER)) {
      ElementWriter tag =
          parent
              .get()
              .add(
                  "CIPConnection",
                  "fdt:nodeId",
                  connection.id(),
                  "connectionNameString",
                  connection.name(),
                  "helpString",
                  connection.help(),
                  "cip:ePath",
                  Bytes.hex(connection.path()),
                  "defaultConnection",
                  flag(safety != null && safety.byDefault()));
      Optional.ofNullable(connection.config1())
          .ifPresent(data -> data(tag.add("Config1").add("Config"), data));
      Optional.ofNullable(connection.config2())
          .ifPresent(data -> data(tag.add("Config2").add("Config"), data));
      String name =
          switch (type) {
            case LISTEN_ONLY -> "ListenOnly";
            case INPUT_ONLY -> "InputOnly";
            case EXCLUSIVE_OWNER -> "ExclusiveOwner";
            case REDUNDANT_OWNER -> "RedundantOwner";
          };
      triggerAndTransport(tag, connection)
          .add("TransportType" + name, "transportType" + name, typed);
      direction(tag, "Originator2TargetParameters", connection.originatorToTarget());
      direction(tag, "Target2OriginatorParameters", connection.targetToOriginator());
    }
  }

  private static ElementWriter triggerAndTransport(ElementWriter parent, CipConnection connection) {
    List<CipConnection.Trigger> triggers = connection.triggers();
    ElementWriter tag =
        parent.add(
            "TriggerAndTransport",
            "triggerCyclic",
            flag(triggers.contains(CipConnection.Trigger.CYCLIC)),
            "triggerChangeOfState",
            flag(triggers.contains(CipConnection.Trigger.CHANGE_OF_STATE)),
            "triggerApplication",
            flag(triggers.contains(CipConnection.Trigger.APPLICATION)),
            "server",
            flag(connection.server()));
    connection
        .transportClasses()
        .forEach(number -> tag.element().setAttribute("class" + number, "1"));
    return tag;
  }

  private static void direction(ElementWriter parent, String name, CipConnection.Direction way) {
    CipConnection.Setting rpi = way.rpi();
    ElementWriter tag = parent.add(name, "rpi", rpi == null ? null : rpi.usual());
    tag.add(
        "ConnectionParameters",
        "realTimeTransferFormat",
        way.realTimeFormat(),
        "fixedSizeSupported",
        flag(way.sizeTypes().contains(CipConnection.SizeType.FIXED)),
        "variableSizeSupported",
        flag(way.sizeTypes().contains(CipConnection.SizeType.VARIABLE)),
        "connectionTypeNULL",
        flag(way.connectionTypes().contains(CipConnection.ConnectionType.NULL)),
        "connectionTypeMulticast",
        flag(way.connectionTypes().contains(CipConnection.ConnectionType.MULTICAST)),
        "connectionTypePoint2Point",
        flag(way.connectionTypes().contains(CipConnection.ConnectionType.POINT_TO_POINT)),
        "priorityLow",
        flag(way.priorities().contains(CipConnection.Priority.LOW)),
        "priorityHigh",
        flag(way.priorities().contains(CipConnection.Priority.HIGH)),
        "priorityScheduled",
        flag(way.priorities().contains(CipConnection.Priority.SCHEDULED)));
    if (!data(tag, way.data())) {
      tag.add("Size").add("cip:Constant", "constValue", 0);
    }
  }

  /** Tells whether there was anything to add. */
  private static boolean data(ElementWriter parent, CipConnection.Data data) {
    CipConnection.Setting size = data.size();
    if (size != null && size.parameter() != null) {
      parent.add("Size").add("cip:ParameterReference", "fdt:idref", size.parameter());
    } else if (size != null) {
      parent.add("Size").add("cip:Constant", "constValue", size.usual());
    }
    if (data.channel() != null) {
      parent.add("Format").add("fdt:ChannelReference", "idref", data.channel());
    }
    return size != null || data.channel() != null;
  }

  private static void masterSlave(ElementWriter parent, MasterSlaveConnection connection) {
    ElementWriter tag =
        parent
            .add(
                switch (connection.kind()) {
                  case POLLED -> "PolledIOConnection";
                  case BIT_STROBE -> "BitStrobeConnection";
                  case CHANGE_OF_STATE -> "COSConnection";
                  case CYCLIC -> "CyclicConnection";
                  case MULTICAST_POLLING -> "MulticastPollingConnection";
                })
            .add(
                "MasterSlaveConnection",
                "producedConnectionSize",
                connection.producedSize(),
                "consumedConnectionSize",
                connection.consumedSize());
    if (!connection.consumedPath().isEmpty()) {
      CipElements.objectAddress(
          tag.add("ConsumedAssemblyReference"), CipPath.parse(connection.consumedPath()));
    }
    if (!connection.producedPath().isEmpty()) {
      CipElements.objectAddress(
          tag.add("ProducedAssemblyReference"), CipPath.parse(connection.producedPath()));
    }
  }

  /** The schema's default is false. */
  private static @Nullable Boolean flag(boolean set) {
    return set ? true : null;
  }
}

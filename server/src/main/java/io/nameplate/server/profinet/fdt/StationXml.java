package io.nameplate.server.profinet.fdt;

import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.server.profinet.fdt.StationView.Item;
import io.nameplate.server.profinet.fdt.StationView.ProcessChannel;
import io.nameplate.server.profinet.fdt.StationView.Slot;
import io.nameplate.server.profinet.fdt.StationView.Subslot;
import java.util.List;
import java.util.Locale;

/**
 * Writes a view as XML. The attributes are the standard's where it names them, and the elements are
 * ours.
 */
final class StationXml {
  static final String NODE = "ProfinetNode";
  private static final String NAMESPACE = ElementWriter.OWN + ":profinet";

  private StationXml() {}

  static String node(StationView view) {
    ElementWriter node = ElementWriter.root(NAMESPACE, NODE);
    ElementWriter bus =
        node.add(
            "fdt:BusCategory",
            "protocolId",
            view.protocolId(),
            "protocolName",
            StationView.PROTOCOL_NAME);
    view.physicalLayers()
        .forEach(each -> bus.add("PhysicalLayer", "physicalLayer", each.id(), "name", each.name()));
    StationView.Identification id = view.identification();
    node.add(
            "fdt:DtmDeviceType",
            "deviceTypeId",
            id.deviceTypeId(),
            "deviceTypeInformation",
            view.deviceTypeInformation())
        .add("fdt:VersionInformation", "vendor", id.vendor(), "name", id.name());
    StationView.Network network = view.network();
    node.add(
        "Identification",
        "vendorId",
        id.vendorId(),
        "deviceId",
        id.deviceTypeId(),
        "localIndex",
        network.localIndex(),
        "infoText",
        id.infoText(),
        "orderId",
        id.orderId(),
        "serialNumber",
        id.serialNumber(),
        "hardwareRevision",
        id.hardwareRevision(),
        "softwareRevision",
        id.softwareRevision());
    node.add(
        "Network",
        "nameOfStation",
        network.nameOfStation(),
        "ipAddress",
        network.ipAddress(),
        "ipSubnetMask",
        network.ipSubnetMask(),
        "ipDefaultGateway",
        network.ipDefaultGateway(),
        "macAddress",
        network.macAddress(),
        "extAddrSupported",
        network.extAddrSupported());
    for (Slot slot : view.modules()) {
      ElementWriter module =
          node.add(
              "Module",
              "slotNumber",
              slot.slotNumber(),
              "moduleIdentNumber",
              slot.moduleIdentNumber(),
              "name",
              slot.name(),
              "presence",
              slot.presence());
      slot.submodules().forEach(each -> submodule(module, each));
    }
    return node.text();
  }

  static String channels(List<ProcessChannel> channels) {
    ElementWriter list = ElementWriter.list(NAMESPACE);
    for (ProcessChannel each : channels) {
      ElementWriter channel =
          list.add(
              "FDTChannel",
              "fdt:id",
              each.id(),
              "name",
              each.name(),
              "fdt:protocolId",
              StationView.PROTOCOL_ID,
              "fdt:signalType",
              each.use().toLowerCase(Locale.ROOT),
              "slotNumber",
              each.slotNumber(),
              "subSlotNumber",
              each.subSlotNumber(),
              "length",
              each.certain() ? each.size() : null,
              "consistency",
              each.consistency());
      each.members()
          .forEach(
              member -> item(channel.add("ProcessValue", "hasStatus", member.hasStatus()), member));
    }
    return list.text();
  }

  private static void submodule(ElementWriter module, Subslot subslot) {
    ElementWriter submodule =
        module.add(
            "SubModule",
            "api",
            subslot.api(),
            "subSlotNumber",
            subslot.subSlotNumber(),
            "subModuleIdentNumber",
            subslot.subModuleIdentNumber(),
            "ioType",
            subslot.ioType(),
            "name",
            subslot.name(),
            "presence",
            subslot.presence());
    for (StationView.ParameterRecord each : subslot.records()) {
      ElementWriter record =
          submodule.add(
              "Record",
              "index",
              each.index(),
              "name",
              each.name(),
              "length",
              each.length(),
              "recordData",
              each.recordData());
      each.parameters().forEach(parameter -> item(record.add("Parameter"), parameter));
    }
  }

  private static void item(ElementWriter element, Item item) {
    element
        .set(
            "name",
            item.name().isEmpty() ? null : item.name(),
            "label",
            item.label(),
            "dataType",
            item.dataType())
        .add(
            "fdt:SemanticInformation",
            "applicationDomain",
            "FDT_PROFINET_IO",
            "semanticId",
            item.semanticId(),
            "address",
            item.semanticId());
    item.ranges().forEach(each -> element.add("Range", "min", each.min(), "max", each.max()));
  }
}

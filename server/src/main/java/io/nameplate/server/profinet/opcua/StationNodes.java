package io.nameplate.server.profinet.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.edd.model.Label;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.ModelId;
import io.nameplate.nodesets.Profinet;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.packages.Description;
import io.nameplate.packages.gsdml.DescribedSlot;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.TypedNodes;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNodes;
import io.nameplate.server.profinet.fdt.ModuleViews;
import io.nameplate.server.profinet.fdt.ProfinetProfile;
import io.nameplate.server.profinet.fdt.StationView;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/** The Communication object of a station or a module: the FDT view of its own slot. */
public final class StationNodes implements DeviceFeature {
  private final TypeModels types;
  private final TypedNodes nodes;

  public StationNodes(TypeModels types) {
    this.types = types;
    nodes = new TypedNodes(types);
  }

  @Override
  public void addTo(DeviceTemplate template) {
    Description description = template.description();
    Gsdml file = Gsdml.of(description).orElse(null);
    if (file == null) {
      return;
    }
    ModelId type = Profinet.STATION_COMMUNICATION_TYPE;
    NodeSpec root =
        nodes.typed(template.root(), types.name(Model.NAMEPLATE, "Communication"), type);
    nodes.values(
        root,
        type,
        "BusCategories",
        new UUID[] {UUID.fromString(StationView.PROTOCOL_ID)},
        "BusCategoryNames",
        new String[] {StationView.PROTOCOL_NAME},
        "PhysicalLayers",
        file.physicalLayers().stream()
            .map(each -> UUID.fromString(each.id()))
            .toArray(UUID[]::new));
    if (description.kind() != Description.Kind.GENERIC) {
      nodes.values(
          root,
          type,
          "Vendor",
          file.vendorName(),
          "VendorId",
          ushort(file.vendorId()),
          "DeviceTypeId",
          ushort(file.deviceId()));
    }
    ModuleViews own = new ModuleViews();
    DescribedSlot.of(description)
        .ifPresent(
            slot ->
                own.add(
                    slot,
                    description.product().productName(),
                    StationView.Presence.REPORTED,
                    null));
    for (StationView.Slot slot : own.modules()) {
      nodes.values(
          root,
          type,
          "SlotNumber",
          ushort(slot.slotNumber()),
          "ModuleIdentNumber",
          uint(slot.moduleIdentNumber()));
      slot.submodules().forEach(each -> submodule(root.get("Submodules"), each));
    }
    organize(root, template, ProfinetProfile.ADDRESSES);
    for (StationView.ProcessChannel each : own.channels()) {
      organize(
          channel(root.get("Channels"), each),
          template,
          each.members().stream().map(StationView.Item::name).toList());
    }
    root.in(NodeSpec.INSTANCES);
  }

  private void submodule(NodeSpec parent, StationView.Subslot subslot) {
    nodes.values(
        nodes
            .typed(
                parent,
                VirtualNodes.name("Subslot" + subslot.subSlotNumber()),
                Profinet.SUBMODULE_TYPE)
            .labelled(Label.of(subslot.name()), Label.NONE),
        Profinet.SUBMODULE_TYPE,
        "Api",
        uint(subslot.api()),
        "SubSlotNumber",
        ushort(subslot.subSlotNumber()),
        "SubModuleIdentNumber",
        uint(subslot.subModuleIdentNumber()),
        "RecordIndices",
        subslot.records().stream().map(each -> ushort(each.index())).toArray(UShort[]::new),
        "IoType",
        subslot.ioType());
  }

  private NodeSpec channel(NodeSpec parent, StationView.ProcessChannel channel) {
    NodeSpec node =
        nodes
            .typed(parent, VirtualNodes.name(channel.id()), Profinet.PROCESS_CHANNEL_TYPE)
            .labelled(Label.of(channel.name()), Label.NONE);
    nodes.values(
        node,
        Profinet.PROCESS_CHANNEL_TYPE,
        "Use",
        channel.use(),
        "Size",
        uint(channel.size()),
        "Certain",
        channel.certain(),
        "Consistency",
        channel.consistency());
    node.get("Members")
        .from(
            new ValueSource.Fixed(
                languages ->
                    new Variant(
                        channel.members().stream()
                            .map(this::member)
                            .toArray(UaStructuredType[]::new))));
    return node;
  }

  private UaStructuredType member(StationView.Item item) {
    Optional<StationView.Limits> range = item.ranges().stream().findFirst();
    return types.structure(
        Profinet.PROCESS_VALUE,
        item.name(),
        item.label(),
        item.position(),
        item.size(),
        item.dataType(),
        range.map(each -> Double.valueOf(each.min())).orElse(Double.NaN),
        range.map(each -> Double.valueOf(each.max())).orElse(Double.NaN),
        item.hasStatus(),
        item.semanticId());
  }

  private static void organize(NodeSpec node, DeviceTemplate template, List<String> parameters) {
    parameters.forEach(
        name ->
            Optional.ofNullable(template.root().find("ParameterSet/" + name))
                .ifPresent(node::organize));
  }
}

package io.nameplate.server.opcua.space;

import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.TypeModels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The references of virtual nodes, and those that lead to them from the official ones. */
public final class References {
  private final Plant plant;
  private final TypeModels types;
  private final VirtualNodes nodes;

  public References(Plant plant, TypeModels types, VirtualNodes nodes) {
    this.plant = plant;
    this.types = types;
    this.nodes = nodes;
  }

  public static Reference forward(NodeId from, NodeId type, NodeId to) {
    return new Reference(from, type, to.expanded(), true);
  }

  public static Reference inverse(NodeId from, NodeId type, NodeId to) {
    return new Reference(from, type, to.expanded(), false);
  }

  public static List<Reference> typeOf(VirtualNode node) {
    NodeId type = node.spec().typeDefinition;
    return node.isType() || type.isNull()
        ? List.of()
        : List.of(forward(node.id(), NodeIds.HasTypeDefinition, type));
  }

  public List<Reference> of(VirtualNode node) {
    NodeId id = node.id();
    NodeSpec spec = node.spec();
    List<Reference> all = new ArrayList<>(typeOf(node));
    NodeSpec parent = spec.parent;
    if (parent == null) {
      addRoot(node, all);
    } else {
      all.add(inverse(id, spec.referenceType, node.at(parent).id()));
      if (node.view() == NodeSpec.View.TYPE) {
        boolean always =
            spec.views.containsAll(NodeSpec.INSTANCES)
                || (parent.views.equals(spec.views)
                    && spec.organizedBy.stream()
                        .allMatch(group -> spec.views.containsAll(group.views)));
        all.add(
            forward(
                id,
                NodeIds.HasModellingRule,
                always ? NodeIds.ModellingRule_Mandatory : NodeIds.ModellingRule_Optional));
      }
    }
    visible(node, spec.children)
        .forEach(child -> all.add(forward(id, child.spec().referenceType, child.id())));
    visible(node, spec.organizes)
        .forEach(member -> all.add(forward(id, NodeIds.Organizes, member.id())));
    visible(node, spec.organizedBy)
        .forEach(group -> all.add(inverse(id, NodeIds.Organizes, group.id())));
    all.addAll(spec.outside.apply(node));
    return all;
  }

  /** Asked for every official node that is browsed, so the usual answer must be quick. */
  public List<Reference> from(NodeId official) {
    List<Reference> all = new ArrayList<>(0);
    if (official.equals(types.id(Di.DEVICE_SET))) {
      plant.devices().stream()
          .filter(device -> device.origin() != Device.Origin.CHILD)
          .forEach(
              device ->
                  all.add(forward(official, NodeIds.Organizes, VirtualNode.id(device.name()))));
    } else if (official.equals(NodeIds.Server)) {
      plant
          .devices()
          .forEach(
              device ->
                  all.add(forward(official, NodeIds.HasNotifier, VirtualNode.id(device.name()))));
    } else if (official.equals(types.id(Di.DEVICE_TYPE))) {
      plant
          .descriptions()
          .byId()
          .keySet()
          .forEach(
              id ->
                  all.add(
                      forward(
                          official, NodeIds.HasSubtype, VirtualNode.id(VirtualNodes.TYPE + id))));
    }
    for (VirtualNodes.Own object : nodes.organized()) {
      if (object.parents().contains(official)) {
        all.add(forward(official, NodeIds.Organizes, VirtualNode.id(object.id())));
      } else if (object.root().isNotifier && official.equals(NodeIds.Server)) {
        all.add(forward(official, NodeIds.HasNotifier, VirtualNode.id(object.id())));
      }
    }
    return all;
  }

  private void addRoot(VirtualNode node, List<Reference> all) {
    NodeId id = node.id();
    VirtualNodes.Own object = nodes.own().get(node.root());
    if (object != null) {
      object.parents().forEach(parent -> all.add(inverse(id, NodeIds.Organizes, parent)));
    } else if (node.isType()) {
      all.add(inverse(id, NodeIds.HasSubtype, types.id(Di.DEVICE_TYPE)));
    } else if (node.edits() != null) {
      return; // a context hangs from nothing
    } else if (node.view() == NodeSpec.View.ONLINE) {
      all.add(inverse(id, types.id(Di.IS_ONLINE), VirtualNode.id(node.root())));
      all.add(inverse(id, NodeIds.HasNotifier, VirtualNode.id(node.root())));
    } else {
      Device parent = node.device().parent();
      if (parent != null) {
        all.add(inverse(id, NodeIds.HasComponent, DeviceTemplate.subDevicesOf(parent)));
      }
      if (node.device().origin() != Device.Origin.CHILD) {
        all.add(inverse(id, NodeIds.Organizes, types.id(Di.DEVICE_SET)));
      }
      NodeId online = VirtualNode.id(node.root() + "/" + VirtualNode.ONLINE);
      all.add(forward(id, types.id(Di.IS_ONLINE), online));
      all.add(forward(id, NodeIds.HasNotifier, online));
      all.add(inverse(id, NodeIds.HasNotifier, NodeIds.Server));
    }
  }

  private static Stream<VirtualNode> visible(VirtualNode node, List<NodeSpec> specs) {
    return specs.stream()
        .filter(
            spec ->
                spec.views.contains(node.view())
                    && (node.owner() == null || spec.existsIn.test(node.device())))
        .map(node::at);
  }
}

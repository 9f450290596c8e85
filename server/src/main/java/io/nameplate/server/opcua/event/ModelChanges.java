package io.nameplate.server.opcua.event;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilters;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.jspecify.annotations.Nullable;

/** Tells clients of devices and types that come, go or change, a burst in one event. */
public final class ModelChanges implements Plant.Listener, DeviceFeature {
  private static final long GATHER_MS = 200;

  // The verbs of ModelChangeStructureDataType (OPC 10000-5, 12.16).
  private static final int NODE_ADDED = 1;
  private static final int NODE_DELETED = 2;
  private static final int REFERENCE_ADDED = 4;
  private static final int REFERENCE_DELETED = 8;

  private static final QualifiedName NODE_VERSION = new QualifiedName(0, "NodeVersion");

  private final Events events;
  private final ScheduledExecutorService timer;
  private final TypeModels types;
  private final VirtualNodes nodes;
  private final Map<NodeId, ModelChangeStructureDataType> pending = new LinkedHashMap<>();

  /** Versions count from the start's time, so that none comes again after a restart. */
  private final long firstVersion = System.currentTimeMillis();

  private final Map<NodeId, Long> versions = new HashMap<>();
  private long lastVersion = firstVersion;

  public ModelChanges(
      Events events, ScheduledExecutorService timer, TypeModels types, VirtualNodes nodes) {
    this.events = events;
    this.timer = timer;
    this.types = types;
    this.nodes = nodes;
    List.of(Di.DEVICE_SET, Di.DEVICE_TYPE)
        .forEach(
            owner ->
                types
                    .node(owner)
                    .findNode(NODE_VERSION)
                    .orElseThrow()
                    .getFilterChain()
                    .addLast(
                        AttributeFilters.getValue(
                            context -> new DataValue(new Variant(versionOf(types.id(owner)))))));
  }

  @Override
  public void addTo(DeviceTemplate template) {
    addVersion(template.root());
    addVersion(template.root().get(DeviceTemplate.SUB_DEVICES));
  }

  /** A node that a model change names has a version (OPC 10000-3, 9.32.2). */
  public void addVersion(NodeSpec owner) {
    owner
        .property(NODE_VERSION, NodeIds.String)
        .in(NodeSpec.OFFLINE)
        .from(
            new ValueSource.Computed(
                (node, languages) -> DataValues.good(versionOf(node.at(owner).id()))));
  }

  /** A folder has gained a device, or has lost it. */
  public void listed(NodeId folder, boolean gained) {
    note(folder, NodeIds.FolderType, gained ? REFERENCE_ADDED : REFERENCE_DELETED);
  }

  private synchronized String versionOf(NodeId node) {
    return String.valueOf(versions.getOrDefault(node, firstVersion));
  }

  @Override
  public void added(Device device) {
    note(VirtualNode.id(device.name()), typeOf(device), NODE_ADDED);
    listedAnew(device, device.parent(), REFERENCE_ADDED);
  }

  public void added(NodeId node, NodeId type, NodeId parent, NodeId parentType) {
    note(node, type, NODE_ADDED);
    note(parent, parentType, REFERENCE_ADDED);
  }

  @Override
  public void removed(Device device, @Nullable Device parent) {
    note(VirtualNode.id(device.name()), typeOf(device), NODE_DELETED);
    listedAnew(device, parent, REFERENCE_DELETED);
  }

  @Override
  public void parentChanged(Device device, @Nullable Device before) {
    childrenChanged(before, REFERENCE_DELETED);
    childrenChanged(device.parent(), REFERENCE_ADDED);
  }

  public void removed(NodeId node, NodeId type, NodeId parent, NodeId parentType) {
    note(node, type, NODE_DELETED);
    note(parent, parentType, REFERENCE_DELETED);
  }

  @Override
  public void changed(Device device, Binding before) {
    if (!before.description().id().equals(device.binding().description().id())) {
      note(VirtualNode.id(device.name()), typeOf(device), NODE_DELETED | NODE_ADDED);
    }
  }

  @Override
  public void descriptionsChanged() {
    nodes.prune();
    note(types.id(Di.DEVICE_TYPE), NodeId.NULL_VALUE, REFERENCE_ADDED | REFERENCE_DELETED);
  }

  private static NodeId typeOf(Device device) {
    return VirtualNode.id(VirtualNodes.TYPE + device.binding().description().id());
  }

  private void listedAnew(Device device, @Nullable Device parent, int verb) {
    if (device.origin() != Device.Origin.CHILD) {
      note(types.id(Di.DEVICE_SET), NodeIds.BaseObjectType, verb);
    }
    childrenChanged(parent, verb);
  }

  /** SubDevices itself comes with the first child and goes with the last. */
  private void childrenChanged(@Nullable Device parent, int verb) {
    if (parent != null) {
      note(VirtualNode.id(parent.name()), typeOf(parent), verb);
      note(DeviceTemplate.subDevicesOf(parent), types.id(Di.CONFIGURABLE_OBJECT_TYPE), verb);
    }
  }

  private synchronized void note(NodeId node, NodeId type, int verb) {
    if (pending.isEmpty()) {
      timer.schedule(this::fire, GATHER_MS, TimeUnit.MILLISECONDS);
    }
    if (verb == NODE_DELETED) {
      versions.remove(node);
    } else {
      versions.put(node, ++lastVersion);
    }
    ModelChangeStructureDataType earlier = pending.get(node);
    pending.put(
        node,
        new ModelChangeStructureDataType(
            node, type, ubyte(verb | (earlier == null ? 0 : earlier.getVerb().intValue()))));
  }

  private synchronized ModelChangeStructureDataType[] take() {
    ModelChangeStructureDataType[] changes =
        pending.values().toArray(ModelChangeStructureDataType[]::new);
    pending.clear();
    return changes;
  }

  private void fire() {
    ModelChangeStructureDataType[] changes = take();
    events.fire(
        "",
        Role.OBSERVER,
        () ->
            new Event(
                    NodeIds.GeneralModelChangeEventType,
                    "",
                    100,
                    "Devices or their types have changed")
                .with("Changes", changes));
  }
}

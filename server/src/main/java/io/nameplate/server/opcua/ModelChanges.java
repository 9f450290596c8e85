package io.nameplate.server.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.TypeModels;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.model.objects.GeneralModelChangeEventTypeNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells clients of devices and types that come, go or change, a burst in one event. */
final class ModelChanges implements Plant.Listener {
  private static final Logger log = LoggerFactory.getLogger(ModelChanges.class);
  private static final long GATHER_MS = 200;

  // The verbs of ModelChangeStructureDataType (OPC 10000-5, 12.16).
  private static final int NODE_ADDED = 1;
  private static final int NODE_DELETED = 2;
  private static final int REFERENCE_ADDED = 4;
  private static final int REFERENCE_DELETED = 8;

  private final OpcUaServer server;
  private final TypeModels types;
  private final Nodes nodes;
  private final Map<NodeId, ModelChangeStructureDataType> pending = new LinkedHashMap<>();

  ModelChanges(OpcUaServer server, TypeModels types, Nodes nodes) {
    this.server = server;
    this.types = types;
    this.nodes = nodes;
  }

  @Override
  public void added(Device device) {
    note(Node.id(device.name()), typeOf(device), NODE_ADDED);
    note(types.id(Di.DEVICE_SET), NodeIds.BaseObjectType, REFERENCE_ADDED);
  }

  @Override
  public void changed(Device device, Binding before) {
    if (!before.description().id().equals(device.binding().description().id())) {
      note(Node.id(device.name()), typeOf(device), NODE_DELETED | NODE_ADDED);
    }
  }

  @Override
  public void descriptionsChanged() {
    nodes.prune();
    note(types.id(Di.DEVICE_TYPE), NodeId.NULL_VALUE, REFERENCE_ADDED | REFERENCE_DELETED);
  }

  private static NodeId typeOf(Device device) {
    return Node.id(Nodes.TYPE + device.binding().description().id());
  }

  private synchronized void note(NodeId node, NodeId type, int verb) {
    if (pending.isEmpty()) {
      server.getScheduledExecutorService().schedule(this::fire, GATHER_MS, TimeUnit.MILLISECONDS);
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
    UUID id = UUID.randomUUID();
    try {
      var event =
          (GeneralModelChangeEventTypeNode)
              server
                  .getEventFactory()
                  .createEvent(new NodeId(1, id), NodeIds.GeneralModelChangeEventType);
      event.setBrowseName(new QualifiedName(1, "ModelChange"));
      event.setEventId(
          ByteString.of(
              ByteBuffer.allocate(16)
                  .putLong(id.getMostSignificantBits())
                  .putLong(id.getLeastSignificantBits())
                  .array()));
      event.setEventType(NodeIds.GeneralModelChangeEventType);
      event.setSourceNode(NodeIds.Server);
      event.setSourceName("Server");
      event.setTime(DateTime.now());
      event.setReceiveTime(DateTime.now());
      event.setMessage(LocalizedText.english("Devices or their types have changed"));
      event.setSeverity(ushort(100));
      event.setChanges(changes);
      server.getEventNotifier().fire(event);
      event.delete();
    } catch (UaException | RuntimeException failure) {
      log.warn("a model change event was not sent: {}", failure.getMessage());
    }
  }
}

package io.nameplate.server.opcua.event;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.space.VirtualNode;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.nodes.ObjectTypeNode;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;
import org.jspecify.annotations.Nullable;

/**
 * An event, as the values of its fields by their browse paths. It does not change once it is fired.
 */
public final class Event {
  private static final int ID_BYTES = 16;

  private final NodeId type;
  private final Map<String, Object> fields = new HashMap<>();
  private NodeId condition = NodeId.NULL_VALUE;

  /** An empty {@code device} makes the server the source. */
  Event(NodeId type, String device, int severity, String message) {
    this.type = type;
    DateTime now = DateTime.now();
    with("EventId", NonceUtil.generateNonce(ID_BYTES))
        .with("EventType", type)
        .with("Time", now)
        .with("ReceiveTime", now)
        .with("SourceNode", device.isEmpty() ? NodeIds.Server : VirtualNode.id(device))
        .with("SourceName", device.isEmpty() ? "Server" : device)
        .with("Severity", ushort(severity))
        .with("Message", LocalizedText.english(message));
  }

  Event with(String path, @Nullable Object value) {
    if (value != null) {
      fields.put(path, value);
    }
    return this;
  }

  Event ofCondition(NodeId id) {
    condition = id;
    return this;
  }

  /** Gives it the id and time of what it tells of, which are the same whenever it is read. */
  Event stored(UUID id, Instant time) {
    DateTime at = new DateTime(time.truncatedTo(ChronoUnit.MILLIS));
    byte[] bytes =
        ByteBuffer.allocate(ID_BYTES)
            .putLong(id.getMostSignificantBits())
            .putLong(id.getLeastSignificantBits())
            .array();
    return with("EventId", ByteString.of(bytes)).with("Time", at).with("ReceiveTime", at);
  }

  /** The id that {@link #stored} was given; null for bytes that cannot be one. */
  public static @Nullable UUID idOf(ByteString eventId) {
    ByteBuffer bytes = ByteBuffer.wrap(eventId.bytesOrEmpty());
    return bytes.remaining() == ID_BYTES ? new UUID(bytes.getLong(), bytes.getLong()) : null;
  }

  /** Adds what every audit event has. */
  Event audited(String serverUri, DateTime time, boolean done) {
    return with("ActionTimeStamp", time)
        .with("Status", done)
        .with("ServerId", serverUri)
        .with("ClientAuditEntryId", "")
        .with("ClientUserId", "");
  }

  public @Nullable Object field(String path) {
    return fields.get(path);
  }

  /** The event as Milo's filters want it. Milo's own factory builds some fifty nodes for each. */
  BaseEventTypeNode asNode(UaNodeContext context) {
    return new BaseEventTypeNode(
        context,
        condition,
        QualifiedName.NULL_VALUE,
        LocalizedText.NULL_VALUE,
        LocalizedText.NULL_VALUE,
        UInteger.MIN,
        UInteger.MIN,
        null,
        null,
        null) {
      @Override
      public ObjectTypeNode getTypeDefinitionNode() {
        return (ObjectTypeNode)
            context.getServer().getAddressSpaceManager().getManagedNode(type).orElseThrow();
      }

      @Override
      public Optional<UaNode> findNode(
          QualifiedName name, Predicate<UaNode> nodes, Predicate<Reference> references) {
        return fieldNode(context, String.valueOf(name.name()));
      }
    };
  }

  private Optional<UaNode> fieldNode(UaNodeContext context, String path) {
    Object value = fields.get(path);
    if (value == null) {
      return Optional.empty();
    }
    UaVariableNode node =
        new UaVariableNode(
            context,
            NodeId.NULL_VALUE,
            QualifiedName.NULL_VALUE,
            LocalizedText.NULL_VALUE,
            LocalizedText.NULL_VALUE,
            UInteger.MIN,
            UInteger.MIN) {
          @Override
          public Optional<UaNode> findNode(
              QualifiedName name, Predicate<UaNode> nodes, Predicate<Reference> references) {
            return fieldNode(context, path + "/" + name.name());
          }
        };
    node.setValue(DataValues.good(value));
    return Optional.of(node);
  }
}

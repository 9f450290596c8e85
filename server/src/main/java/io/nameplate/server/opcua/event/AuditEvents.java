package io.nameplate.server.opcua.event;

import static java.util.stream.Collectors.joining;

import io.nameplate.host.Plant;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.space.VirtualNode;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;

/** Sends each finished entry of the audit trail as an audit event. */
public final class AuditEvents implements Plant.Listener {
  private final Events events;
  private final TypeModels types;
  private final String serverUri;

  public AuditEvents(Events events, TypeModels types, String serverUri) {
    this.events = events;
    this.types = types;
    this.serverUri = serverUri;
  }

  @Override
  public void audited(AuditEntry entry) {
    events.fire(entry.device(), entry.action().readableBy(), () -> eventOf(entry));
  }

  private Event eventOf(AuditEntry entry) {
    boolean write =
        entry.action() == AuditEntry.Action.WRITE
            || entry.action() == AuditEntry.Action.OFFLINE_WRITE;
    boolean done = entry.outcome() == AuditEntry.Outcome.DONE;
    boolean unasked =
        Set.of(AuditEntry.Action.DRIFT, AuditEntry.Action.REPLACED, AuditEntry.Action.WRONG_DEVICE)
            .contains(entry.action());
    String values =
        Stream.of(entry.oldValue(), entry.newValue())
            .filter(Objects::nonNull)
            .collect(joining(" -> "));
    String message =
        Stream.of(
                entry.action().name(),
                entry.device(),
                entry.subject(),
                values,
                done ? "" : entry.outcome().name(),
                entry.detail())
            .filter(part -> !part.isEmpty())
            .collect(joining(" "));
    Event event =
        new Event(
                write
                    ? NodeIds.AuditWriteUpdateEventType
                    : types.id(EtherNetIp.AUDIT_TRAIL_EVENT_TYPE),
                entry.device(),
                unasked ? 500 : done ? 100 : 300,
                message)
            .with("ActionTimeStamp", new DateTime(entry.time()))
            .with("Status", done)
            .with("ServerId", serverUri)
            .with("ClientAuditEntryId", "")
            .with("ClientUserId", entry.user())
            .with("Action", entry.action().name())
            .with("Door", entry.door())
            .with("Subject", entry.subject())
            .with("Outcome", entry.outcome().name())
            .with("OldValue", entry.oldValue())
            .with("NewValue", entry.newValue());
    if (write) {
      String prefix = entry.action() == AuditEntry.Action.WRITE ? "/" + VirtualNode.ONLINE : "";
      event
          .with(
              "SourceNode",
              VirtualNode.id(entry.device() + prefix + "/ParameterSet/" + entry.subject()))
          .with("AttributeId", AttributeId.Value.uid());
    }
    return event;
  }
}

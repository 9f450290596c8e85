package io.nameplate.server.opcua.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.convert.Variants;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.VirtualNode;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** Sends each finished entry of the audit trail as an audit event. */
public final class AuditEvents implements Plant.Listener {
  private final Events events;
  private final TypeModels types;
  private final String serverUri;
  private final Plant plant;
  private final Set<Writing> writing = ConcurrentHashMap.newKeySet();

  /** A Write that is under way; two of them may be alike. */
  private static final class Writing {
    final Actor actor;
    final String device;
    final List<Assignment> assignments;
    final String entryId;

    Writing(Actor actor, String device, List<Assignment> assignments, String entryId) {
      this.actor = actor;
      this.device = device;
      this.assignments = assignments;
      this.entryId = entryId;
    }

    boolean explains(AuditEntry entry, Variable variable) {
      return actor.user().equals(entry.user())
          && actor.door().equals(entry.door())
          && device.equals(entry.device())
          && assignments.stream()
              .anyMatch(
                  each ->
                      each.name().equals(entry.subject())
                          && Objects.equals(
                              AuditTrail.sent(variable, each.value()), entry.newValue()));
    }
  }

  public AuditEvents(Plant plant, Events events, TypeModels types, String serverUri) {
    this.plant = plant;
    this.events = events;
    this.types = types;
    this.serverUri = serverUri;
  }

  /** Runs a client's write, whose events are to carry the client's own id for it. */
  public <T> CompletableFuture<T> during(
      Actor actor,
      Device device,
      List<Assignment> assignments,
      @Nullable String entryId,
      Supplier<CompletableFuture<T>> write) {
    Writing one = new Writing(actor, device.name(), assignments, requireNonNullElse(entryId, ""));
    writing.add(one);
    return completedFuture(write)
        .thenCompose(Supplier::get)
        .whenComplete((done, failure) -> writing.remove(one));
  }

  @Override
  public void audited(AuditEntry entry) {
    if (events.hasListeners()) {
      Device device = isWrite(entry) ? plant.device(entry.device()) : null;
      Variable variable =
          device == null ? null : device.binding().parameters().find(entry.subject());
      String entryId = variable == null ? "" : entryIdOf(entry, variable);
      events.fire(
          entry.device(), entry.action().readableBy(), () -> eventOf(entry, variable, entryId));
    }
  }

  /**
   * Tells of a call of a condition's method, by the method's id in its type (OPC 10000-9, 5.10).
   */
  public void called(
      MethodHandler.Call call, NodeId condition, String method, NodeId methodId, boolean done) {
    String device = call.device().name();
    NodeId type =
        switch (method) {
          case "Acknowledge" -> NodeIds.AuditConditionAcknowledgeEventType;
          case "AddComment" -> NodeIds.AuditConditionCommentEventType;
          default -> NodeIds.AuditConditionShelvingEventType;
        };
    events.fire(
        device,
        Role.OBSERVER,
        () -> {
          Event event =
              new Event(
                      type,
                      device,
                      done ? 100 : 300,
                      method + " " + condition.getIdentifier() + (done ? "" : " REFUSED"))
                  .audited(serverUri, DateTime.now(), done)
                  .with("SourceNode", condition)
                  .with("SourceName", "Method/" + method)
                  .with("ClientAuditEntryId", call.auditEntryId())
                  .with("ClientUserId", call.actor().user())
                  .with("MethodId", methodId)
                  .with("InputArguments", call.arguments().toArray(Variant[]::new));
          return type.equals(NodeIds.AuditConditionShelvingEventType)
              ? event.with(
                  "ShelvingTime",
                  call.arguments().isEmpty() ? null : call.arguments().get(0).value())
              : event
                  .with("ConditionEventId", call.bytes(0))
                  .with("Comment", call.arguments().get(1).value());
        });
  }

  /** A past entry's event. Its values stay text if the device has got another description since. */
  Event eventOf(AuditEntry entry) {
    Device device = isWrite(entry) ? plant.device(entry.device()) : null;
    Binding binding = device == null ? null : device.binding();
    return eventOf(
        entry,
        binding != null && binding.description().id().equals(entry.descriptionId())
            ? binding.parameters().find(entry.subject())
            : null,
        "");
  }

  /** Empty rather than wrong, if a user writes one value twice at once under different ids. */
  private String entryIdOf(AuditEntry entry, Variable variable) {
    List<String> ids =
        writing.stream()
            .filter(each -> each.explains(entry, variable))
            .map(each -> each.entryId)
            .distinct()
            .toList();
    return ids.size() == 1 ? ids.get(0) : "";
  }

  /** The URI tells a pair's servers apart, and the time the entries of a restored database. */
  private UUID idOf(AuditEntry entry) {
    String text =
        serverUri + " " + entry.id() + " " + entry.time().toEpochMilli() + " " + entry.outcome();
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
  }

  private static boolean isWrite(AuditEntry entry) {
    return entry.action() == AuditEntry.Action.WRITE
        || entry.action() == AuditEntry.Action.OFFLINE_WRITE;
  }

  /** The trail keeps text. One that was cut, or that the type cannot hold, stays text. */
  private static @Nullable Object typed(@Nullable Variable variable, @Nullable String text) {
    if (variable == null
        || text == null
        || text.length() >= AuditEntry.MAX_TEXT
        || variable.type().kind() == DataType.Kind.ASCII) {
      return text;
    }
    try {
      return Variants.of(variable, ValueText.parse(variable, text)).value();
    } catch (IllegalArgumentException | ArithmeticException misfit) {
      return text;
    }
  }

  private Event eventOf(AuditEntry entry, @Nullable Variable variable, String entryId) {
    boolean write = isWrite(entry);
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
            .stored(idOf(entry), entry.time())
            .audited(serverUri, new DateTime(entry.time().truncatedTo(ChronoUnit.MILLIS)), done)
            .with("ClientAuditEntryId", entryId)
            .with("ClientUserId", entry.user())
            .with("Action", entry.action().name())
            .with("Door", entry.door())
            .with("Subject", entry.subject())
            .with("Outcome", entry.outcome().name())
            .with("OldValue", typed(variable, entry.oldValue()))
            .with("NewValue", typed(variable, entry.newValue()));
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

package io.nameplate.server.opcua.event;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.drivers.Health;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.ModelId;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.space.VirtualNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;

/**
 * DI's four health alarms of each device, as OPC UA conditions. One is retained until it is both
 * over and acknowledged.
 */
public final class HealthAlarms implements Plant.Listener {
  public static final String FOLDER = "DeviceHealthAlarms";

  private final TypeModels types;
  private final Events events;
  private final Map<Key, Alarm> alarms = new HashMap<>();

  /** The alarms, by the browse names that DI's types suggest. */
  public enum Kind {
    FAILURE("Failure", Di.FAILURE_ALARM_TYPE, 900),
    CHECK_FUNCTION("CheckFunction", Di.CHECK_FUNCTION_ALARM_TYPE, 600),
    OFF_SPEC("OffSpec", Di.OFF_SPEC_ALARM_TYPE, 500),
    MAINTENANCE_REQUIRED("MaintenanceRequired", Di.MAINTENANCE_REQUIRED_ALARM_TYPE, 300);

    public final String browseName;
    private final int typeId;
    final int severity;

    Kind(String browseName, ModelId type, int severity) {
      this.browseName = browseName;
      this.typeId = type.id();
      this.severity = severity;
    }

    public ModelId type() {
      return Model.DI.id(typeId);
    }

    static Optional<Kind> of(Health health) {
      return Stream.of(values())
          .filter(kind -> kind.name().equals(health.state().name()))
          .findFirst();
    }
  }

  private record Key(String device, Kind kind) {}

  /** Without {@code known}, an alarm is inactive only because the device's health cannot be had. */
  private record State(
      boolean active,
      boolean known,
      boolean acknowledged,
      String message,
      String comment,
      String user) {
    static final State QUIET = new State(false, true, true, "", "", "");

    boolean isRetained() {
      return active || !acknowledged;
    }
  }

  private record Alarm(State state, Event event) {}

  public HealthAlarms(TypeModels types, Events events) {
    this.types = types;
    this.events = events;
  }

  /** Takes up a health that was known before this listened. */
  public synchronized void catchUp(Device device) {
    healthChanged(device, device.health(), device.health());
  }

  @Override
  public synchronized void healthChanged(Device device, Health before, Health now) {
    for (Kind kind : Kind.values()) {
      Key key = new Key(device.name(), kind);
      State old = stateOf(key);
      String reasons = String.join("; ", now.reasons());
      boolean known = now.state() != Health.State.UNKNOWN;
      if (Kind.of(now).orElse(null) == kind) {
        if (!old.active() || !old.message().equals(reasons)) {
          change(key, new State(true, true, old.active() && old.acknowledged(), reasons, "", ""));
        }
      } else if (old.active() || (known && !old.known())) {
        change(
            key,
            new State(
                false,
                known,
                old.acknowledged(),
                known ? (old.active() ? "over: " + old.message() : "over") : "unknown: " + reasons,
                old.comment(),
                old.user()));
      }
    }
  }

  @Override
  public synchronized void removed(Device device, @Nullable Device parent) {
    for (Kind kind : Kind.values()) {
      Key key = new Key(device.name(), kind);
      if (stateOf(key).isRetained()) {
        change(key, new State(false, true, true, "the device was removed", "", ""));
      }
      alarms.remove(key);
    }
  }

  /** The latest event of an alarm, whose fields are the values of its nodes. */
  public synchronized Event latest(String device, Kind kind) {
    Key key = new Key(device, kind);
    return alarms
        .computeIfAbsent(key, absent -> new Alarm(State.QUIET, eventOf(key, null, State.QUIET)))
        .event();
  }

  public synchronized List<Event> retained() {
    return alarms.values().stream()
        .filter(alarm -> alarm.state().isRetained())
        .map(Alarm::event)
        .toList();
  }

  /** Adds a comment to the state that an event told of, and acknowledges it if asked to. */
  public synchronized long comment(
      String device,
      Kind kind,
      ByteString eventId,
      String comment,
      String user,
      boolean acknowledge) {
    Key key = new Key(device, kind);
    State old = stateOf(key);
    if (!eventId.equals(latest(device, kind).field("EventId"))) {
      return StatusCodes.Bad_EventIdUnknown;
    }
    if (acknowledge && old.acknowledged()) {
      return StatusCodes.Bad_ConditionBranchAlreadyAcked;
    }
    change(
        key,
        new State(
            old.active(),
            old.known(),
            old.acknowledged() || acknowledge,
            old.message(),
            comment.isEmpty() ? old.comment() : comment,
            user));
    return StatusCodes.Good;
  }

  private State stateOf(Key key) {
    Alarm alarm = alarms.get(key);
    return alarm == null ? State.QUIET : alarm.state();
  }

  private void change(Key key, State next) {
    Event event = eventOf(key, latest(key.device(), key.kind()), next);
    alarms.put(key, new Alarm(next, event));
    events.fire(key.device(), Role.OBSERVER, () -> event);
  }

  private Event eventOf(Key key, @Nullable Event before, State state) {
    Kind kind = key.kind();
    String online = key.device() + "/" + VirtualNode.ONLINE;
    Event event =
        new Event(
                types.id(kind.type()),
                key.device(),
                state.active() ? kind.severity : 1,
                state.message())
            .ofCondition(VirtualNode.id(online + "/" + FOLDER + "/" + kind.browseName))
            .with("SourceNode", VirtualNode.id(online))
            .with("ConditionName", kind.browseName)
            .with("BranchId", NodeId.NULL_VALUE)
            .with("ConditionClassId", NodeIds.MaintenanceConditionClassType)
            .with("ConditionClassName", LocalizedText.english("Maintenance"))
            .with("Retain", state.isRetained())
            .with("ClientUserId", state.user())
            .with("EnabledState", LocalizedText.english("Enabled"))
            .with("EnabledState/Id", true)
            .with("ActiveState", LocalizedText.english(state.active() ? "Active" : "Inactive"))
            .with("ActiveState/Id", state.active())
            .with(
                "AckedState",
                LocalizedText.english(state.acknowledged() ? "Acknowledged" : "Unacknowledged"))
            .with("AckedState/Id", state.acknowledged())
            .with(
                "Quality", state.known() ? StatusCode.GOOD : new StatusCode(StatusCodes.Bad_NoData))
            .with("Comment", LocalizedText.english(state.comment()))
            .with("InputNode", VirtualNode.id(online + "/DeviceHealth"))
            .with("NormalState", NodeId.NULL_VALUE)
            .with("SuppressedOrShelved", false);
    Object lastSeverity =
        before == null
            ? ushort(1)
            : before.field(event.differs(before, "Severity") ? "Severity" : "LastSeverity");
    return event
        .with("LastSeverity", lastSeverity)
        .dated("LastSeverity/SourceTimestamp", "Severity", before)
        .dated("Quality/SourceTimestamp", "Quality", before)
        .dated("Comment/SourceTimestamp", "Comment", before)
        .dated("ActiveState/TransitionTime", "ActiveState/Id", before)
        .dated("AckedState/TransitionTime", "AckedState/Id", before);
  }
}

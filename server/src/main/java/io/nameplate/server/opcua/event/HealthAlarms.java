package io.nameplate.server.opcua.event;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.drivers.Health;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.host.care.AlarmRequests;
import io.nameplate.host.store.Alarm;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.ModelId;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.space.VirtualNode;
import java.time.Instant;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/** DI's four health alarms of each device, as OPC UA conditions. */
public final class HealthAlarms implements Plant.Listener {
  public static final String FOLDER = "DeviceHealthAlarms";

  private final Plant plant;
  private final TypeModels types;
  private final Events events;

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

    public Health.State state() {
      return Health.State.valueOf(name());
    }
  }

  public HealthAlarms(Plant plant, TypeModels types, Events events) {
    this.plant = plant;
    this.types = types;
    this.events = events;
  }

  @Override
  public void alarmChanged(Alarm alarm) {
    events.fire(alarm.device(), Role.OBSERVER, () -> eventOf(alarm, alarm.time()));
  }

  /** The latest event of an alarm, whose fields are the values of its nodes. */
  public Event latest(String device, Kind kind) {
    return eventOf(plant.care().alarms().of(device, kind.state()), Instant.now());
  }

  public List<Event> retained() {
    Instant now = Instant.now();
    return plant.care().alarms().retained().stream().map(alarm -> eventOf(alarm, now)).toList();
  }

  /** The time that is left of a shelving counts from {@code now}. */
  Event eventOf(Alarm alarm, Instant now) {
    Kind kind = Kind.valueOf(alarm.kind().name());
    String online = alarm.device() + "/" + VirtualNode.ONLINE;
    String condition = online + "/" + FOLDER + "/" + kind.browseName;
    boolean active = alarm.active().on();
    boolean acknowledged = alarm.acknowledged().on();
    boolean wasActive = !active && !alarm.message().isEmpty();
    Event event =
        new Event(
                types.id(kind.type()), alarm.device(), active ? kind.severity : 1, alarm.message())
            .stored(alarm.eventId(), alarm.time())
            .ofCondition(VirtualNode.id(condition))
            .with("SourceNode", VirtualNode.id(online))
            .with("ConditionName", kind.browseName)
            .with("BranchId", NodeId.NULL_VALUE)
            .with("ConditionClassId", NodeIds.MaintenanceConditionClassType)
            .with("ConditionClassName", LocalizedText.english("Maintenance"))
            .with("Retain", alarm.isRetained())
            .with("ClientUserId", alarm.comment().user())
            .with("EnabledState", LocalizedText.english("Enabled"))
            .with("EnabledState/Id", true)
            .with("ActiveState", LocalizedText.english(active ? "Active" : "Inactive"))
            .with("ActiveState/Id", active)
            .with("ActiveState/TransitionTime", new DateTime(alarm.active().since()))
            .with(
                "AckedState",
                LocalizedText.english(acknowledged ? "Acknowledged" : "Unacknowledged"))
            .with("AckedState/Id", acknowledged)
            .with("AckedState/TransitionTime", new DateTime(alarm.acknowledged().since()))
            .with(
                "Quality",
                alarm.known().on() ? StatusCode.GOOD : new StatusCode(StatusCodes.Bad_NoData))
            .with("Quality/SourceTimestamp", new DateTime(alarm.known().since()))
            .with("LastSeverity", ushort(wasActive ? kind.severity : 1))
            .with("LastSeverity/SourceTimestamp", new DateTime(alarm.active().since()))
            .with("Comment", LocalizedText.english(alarm.comment().text()))
            .with("Comment/SourceTimestamp", new DateTime(alarm.comment().time()))
            .with("InputNode", VirtualNode.id(online + "/DeviceHealth"))
            .with("NormalState", NodeId.NULL_VALUE)
            .with("SuppressedOrShelved", alarm.isShelved())
            .with("MaxTimeShelved", (double) AlarmRequests.MAX_SHELVED.toMillis())
            .with("ShelvingState", VirtualNode.id(condition + "/ShelvingState"))
            .with(
                "ShelvingState/UnshelveTime",
                (double) Math.max(0, alarm.shelf().until().toEpochMilli() - now.toEpochMilli()));
    return switch (alarm.shelf().how()) {
      case UNSHELVED -> shelved(event, "Unshelved", NodeIds.ShelvedStateMachineType_Unshelved);
      case TIMED -> shelved(event, "TimedShelved", NodeIds.ShelvedStateMachineType_TimedShelved);
      case ONE_SHOT ->
          shelved(event, "OneShotShelved", NodeIds.ShelvedStateMachineType_OneShotShelved);
    };
  }

  private static Event shelved(Event event, String name, NodeId state) {
    return event
        .with("ShelvingState/CurrentState", LocalizedText.english(name))
        .with("ShelvingState/CurrentState/Id", state);
  }
}

package io.nameplate.server.opcua.feature;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.event.AuditEvents;
import io.nameplate.server.opcua.event.Events;
import io.nameplate.server.opcua.event.HealthAlarms;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.ValueSource;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.nodes.UaMethodNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;

/** DeviceHealth, its diagnostics, the nodes of its alarms, and ConditionRefresh. */
public final class HealthNodes implements DeviceFeature {
  private final Plant plant;
  private final TypeModels types;
  private final HealthAlarms alarms;
  private final AuditEvents audit;

  public HealthNodes(Plant plant, TypeModels types, HealthAlarms alarms, AuditEvents audit) {
    this.audit = audit;
    this.plant = plant;
    this.types = types;
    this.alarms = alarms;
  }

  @Override
  public void addTo(DeviceTemplate template) {
    NodeSpec health =
        template
            .inherit("DeviceHealth")
            .in(NodeSpec.ONLINE)
            .from(
                new ValueSource.Computed(
                    (node, languages) -> DataValues.health(node.device().health().state())));
    NodeSpec reasons =
        template
            .inherit("DeviceHealthDiagnostics")
            .in(NodeSpec.ONLINE)
            .showing(
                device ->
                    device.health().reasons().stream()
                        .map(LocalizedText::english)
                        .toArray(LocalizedText[]::new));
    health.refresh = Device::checkHealth;
    reasons.refresh = health.refresh;
    NodeSpec folder = template.inherit(HealthAlarms.FOLDER).in(NodeSpec.ONLINE);
    for (HealthAlarms.Kind kind : HealthAlarms.Kind.values()) {
      NodeSpec alarm =
          folder
              .object(types.name(Model.NAMEPLATE, kind.browseName), types.id(kind.type()))
              .addMandatory(types.members(kind.type()))
              .declaredBy(types.members(NodeIds.AcknowledgeableConditionType))
              .declaredBy(types.members(NodeIds.ConditionType));
      types.members(kind.type()).stream()
          .filter(member -> Set.of("ShelvingState", "MaxTimeShelved").contains(member.name()))
          .forEach(alarm::add);
      for (String state : List.of("ActiveState", "AckedState")) {
        alarm.get(state).property(new QualifiedName(0, "TransitionTime"), NodeIds.UtcTime);
      }
      showFields(alarm, alarm, kind);
      new AlarmMethods(plant.care().alarmRequests(), audit, alarm, kind).install();
      alarm.outside =
          node ->
              List.of(
                  References.inverse(
                      node.id(), NodeIds.HasCondition, node.at(template.root()).id()));
    }
    template.root().outside =
        node ->
            node.view() != NodeSpec.View.ONLINE
                ? List.of()
                : folder.children.stream()
                    .map(
                        alarm ->
                            References.forward(
                                node.id(), NodeIds.HasCondition, node.at(alarm).id()))
                    .toList();
  }

  /** Takes over both forms of ConditionRefresh, which in Milo know of no conditions. */
  public void serveRefresh(OpcUaServer server, Events events) {
    for (NodeId method :
        List.of(NodeIds.ConditionType_ConditionRefresh, NodeIds.ConditionType_ConditionRefresh2)) {
      int arguments = method.equals(NodeIds.ConditionType_ConditionRefresh) ? 1 : 2;
      ((UaMethodNode) server.getAddressSpaceManager().getManagedNode(method).orElseThrow())
          .setInvocationHandler(
              (access, request) ->
                  new CallMethodResult(
                      new StatusCode(
                          refresh(
                              access.getSession().orElseThrow(),
                              requireNonNullElse(request.getInputArguments(), new Variant[0]),
                              arguments,
                              events)),
                      null,
                      null,
                      null));
    }
  }

  private long refresh(Session session, Variant[] given, int arguments, Events events) {
    if (given.length != arguments
        || !Stream.of(given).allMatch(each -> each.value() instanceof UInteger)) {
      return StatusCodes.Bad_InvalidArgument;
    }
    var subscription =
        session
            .getSubscriptionManager()
            .getSubscription((UInteger) requireNonNull(given[0].value()));
    if (subscription == null) {
      return session.getServer().getSubscriptions().containsKey((UInteger) given[0].value())
          ? StatusCodes.Bad_UserAccessDenied
          : StatusCodes.Bad_SubscriptionIdInvalid;
    }
    if (arguments == 2
        && !subscription.getMonitoredItems().containsKey((UInteger) given[1].value())) {
      return StatusCodes.Bad_MonitoredItemIdInvalid;
    }
    events.refresh(
        item ->
            item.getSubscriptionId().equals(subscription.getId())
                && (arguments == 1 || item.getId().equals(given[1].value())),
        alarms::retained);
    return StatusCodes.Good;
  }

  private void showFields(NodeSpec alarm, NodeSpec parent, HealthAlarms.Kind kind) {
    for (NodeSpec field : parent.children) {
      if (field.nodeClass == NodeClass.Variable) {
        String path = field.path.substring(alarm.path.length() + 1);
        field.from(
            new ValueSource.Computed(
                (node, languages) ->
                    new DataValue(
                        new Variant(alarms.latest(node.device().name(), kind).field(path)))));
      }
      if (field.nodeClass != NodeClass.Method) {
        showFields(alarm, field, kind);
      }
    }
  }
}

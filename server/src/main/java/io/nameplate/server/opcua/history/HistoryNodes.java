package io.nameplate.server.opcua.history;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.host.Device;
import io.nameplate.server.history.ValueHistory;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.space.Attributes;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.Historized;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.ValueSource;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/** Tells clients what the history can do, and which variables have one. */
public final class HistoryNodes implements Historized, DeviceFeature {
  private static final Map<String, Object> AGGREGATE_DEFAULTS =
      Map.of(
          "TreatUncertainAsBad", AggregateRules.DEFAULT.uncertainIsBad(),
          "PercentDataBad", ubyte(AggregateRules.DEFAULT.percentBad()),
          "PercentDataGood", ubyte(AggregateRules.DEFAULT.percentGood()),
          "UseSlopedExtrapolation", false);

  private final ValueHistory history;

  public HistoryNodes(ValueHistory history) {
    this.history = history;
  }

  @Override
  public State of(Device device, String parameter) {
    if (history.find(device, parameter) == null) {
      return State.NEVER;
    }
    return history.isRecorded(device, parameter) ? State.NOW : State.FORMERLY;
  }

  /** The HA Configuration of each recorded variable (OPC 10000-11, 5.2.2). */
  @Override
  public void addTo(DeviceTemplate template) {
    for (String name : history.recordedNames()) {
      NodeSpec variable = template.root().find("ParameterSet/" + name);
      if (variable == null
          || !(variable.source instanceof ValueSource.Parameter source)
          || source.presenter() != null) {
        continue;
      }
      NodeSpec configuration =
          variable
              .object(name("HA Configuration"), NodeIds.HistoricalDataConfigurationType)
              .reachedBy(NodeIds.HasHistoricalConfiguration)
              .in(NodeSpec.ONLINE)
              .onlyIn(device -> history.isRecorded(device, name));
      configuration.property(name("Stepped"), NodeIds.Boolean).constant(true);
      NodeSpec aggregates =
          configuration.object(name("AggregateConfiguration"), NodeIds.AggregateConfigurationType);
      new TreeMap<>(AGGREGATE_DEFAULTS)
          .forEach(
              (key, value) ->
                  aggregates
                      .property(
                          name(key), value instanceof Boolean ? NodeIds.Boolean : NodeIds.Byte)
                      .constant(value));
    }
  }

  /**
   * Fills HistoryServerCapabilities. The aggregates serve no subscription, so only it lists them.
   */
  public static void describe(OpcUaServer server) {
    Map<String, Object> values =
        Map.of(
            "AccessHistoryDataCapability",
            true,
            "AccessHistoryEventsCapability",
            true,
            "MaxReturnDataValues",
            uint(HistoryService.MAX_PER_NODE),
            "MaxReturnEventValues",
            uint(HistoryService.MAX_EVENTS),
            "ServerTimestampSupported",
            true);
    for (var property :
        ((UaObjectNode) node(server, NodeIds.HistoryServerCapabilities)).getPropertyNodes()) {
      // All the others say whether clients can change the history.
      ((UaVariableNode) property)
          .setValue(DataValues.good(values.getOrDefault(property.getBrowseName().name(), false)));
    }
    ((UaVariableNode) node(server, NodeIds.Server_ServerCapabilities_MaxHistoryContinuationPoints))
        .setValue(DataValues.good(ushort(ContinuationPoints.PER_SESSION)));
    ((UaObjectNode) node(server, NodeIds.Server))
        .setEventNotifier(ubyte(Attributes.LIVE_AND_PAST_EVENTS));
    UaNode functions = node(server, NodeIds.HistoryServerCapabilities_AggregateFunctions);
    for (Aggregate each : Aggregate.values()) {
      functions.addReference(References.forward(functions.getNodeId(), NodeIds.Organizes, each.id));
    }
  }

  private static UaNode node(OpcUaServer server, NodeId id) {
    return server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
  }

  private static QualifiedName name(String text) {
    return new QualifiedName(0, text);
  }
}

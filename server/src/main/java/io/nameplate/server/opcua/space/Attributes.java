package io.nameplate.server.opcua.space;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.packages.Description;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.session.ClientLimits;
import io.nameplate.server.opcua.session.SessionView;
import java.lang.reflect.Executable;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.ValueRank;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.core.WriteMask;
import org.eclipse.milo.opcua.sdk.server.EventNotifier;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;

/** The attributes of virtual nodes. Milo asks for these all the time: none touches a device. */
public final class Attributes {
  /** SubscribeToEvents and HistoryRead, in an EventNotifier attribute. */
  public static final int LIVE_AND_PAST_EVENTS = 1 | 4;

  private static final DataValue INVALID = DataValues.bad(StatusCodes.Bad_AttributeIdInvalid);
  private static final DateTime STARTED = DateTime.now();
  static final int READ = 1;
  static final int WRITE = 2;
  private static final int HISTORY_READ = 4;

  private final TypeModels types;
  private final VirtualNodes nodes;
  private final Historized historized;

  public Attributes(TypeModels types, VirtualNodes nodes, Historized historized) {
    this.historized = historized;
    this.types = types;
    this.nodes = nodes;
  }

  public static boolean isValue(UInteger attribute) {
    return AttributeId.Value.uid().equals(attribute);
  }

  public DataValue read(ReadValueId asked, SessionView sessionView) {
    VirtualNode node = nodes.find(asked.getNodeId(), false);
    return node == null
        ? DataValues.bad(StatusCodes.Bad_NodeIdUnknown)
        : read(node, asked, sessionView);
  }

  public DataValue read(VirtualNode node, ReadValueId asked, SessionView sessionView) {
    AttributeId attribute = AttributeId.from(asked.getAttributeId()).orElse(null);
    if (attribute == AttributeId.Value && node.nodeClass() == NodeClass.Variable) {
      DataValue value = value(node, sessionView.languages());
      return DataValues.select(
          value.sourceTime() == null ? value.withSourceTime(DateTime.now()) : value, asked);
    }
    Object value = attribute == null ? null : attribute(node, attribute, sessionView);
    return value == null ? INVALID : DataValues.select(DataValues.good(value), asked);
  }

  /** The value as far as the server has it at hand. */
  public static DataValue value(VirtualNode node, Languages languages) {
    ValueSource source = node.spec().source;
    if (source instanceof ValueSource.Fixed fixed) {
      return new DataValue(fixed.value().apply(languages), StatusCode.GOOD, STARTED, null);
    }
    if (source instanceof ValueSource.Computed computed) {
      return computed.value().apply(node, languages);
    }
    ValueSource.Parameter parameter = (ValueSource.Parameter) source;
    Variable variable = parameter.variable();
    if (variable.is(Variable.Trait.SECRET)) {
      return DataValues.bad(StatusCodes.Bad_NotReadable);
    }
    DataValue edited = node.edited(languages);
    if (edited != null) {
      return edited;
    }
    Value initial = variable.defaultValue();
    return switch (node.view()) {
      case TYPE ->
          new DataValue(
              initial == null
                  ? Variant.NULL_VALUE
                  : parameter.present(variable, initial, languages),
              StatusCode.GOOD,
              null,
              null);
      case OFFLINE ->
          parameter.dataValue(variable, node.device().offline().read(variable.name()), languages);
      // Only Milo's own look-ups come this way; a client's Read goes through ReadService.
      case ONLINE ->
          node.device()
              .latest(variable.name())
              .map(reading -> parameter.dataValue(variable, reading, languages))
              .orElse(DataValues.bad(StatusCodes.Bad_WaitingForInitialData));
    };
  }

  private @Nullable Object attribute(
      VirtualNode node, AttributeId attribute, SessionView sessionView) {
    NodeSpec spec = node.spec();
    Languages languages = sessionView.languages();
    boolean device = node.isRoot() && node.owner() != null;
    boolean online = node.view() == NodeSpec.View.ONLINE;
    return switch (attribute) {
      case NodeId -> node.id();
      case NodeClass -> node.nodeClass();
      case BrowseName ->
          !device
              ? spec.browseName
              : online ? types.name(Model.DI, VirtualNode.ONLINE) : VirtualNodes.name(node.root());
      case DisplayName ->
          device
              ? LocalizedText.english(online ? VirtualNode.ONLINE : node.root())
              : languages.text(spec.displayName);
      case Description -> languages.text(device ? spec.displayName : spec.description);
      case WriteMask, UserWriteMask -> UInteger.MIN;
      case IsAbstract -> node.isType() ? false : null;
      case EventNotifier ->
          node.nodeClass() == NodeClass.Object
              ? ubyte(node.isNotifier() ? LIVE_AND_PAST_EVENTS : 0)
              : null;
      case Executable, UserExecutable ->
          node.nodeClass() == NodeClass.Method
              ? node.view() != NodeSpec.View.TYPE
                  && (attribute == AttributeId.Executable
                      || sessionView.role().includes(spec.caller))
              : null;
      default ->
          node.nodeClass() == NodeClass.Variable
              ? ofVariable(node, attribute, sessionView.role())
              : null;
    };
  }

  private @Nullable Object ofVariable(VirtualNode node, AttributeId attribute, Role role) {
    NodeSpec spec = node.spec();
    return switch (attribute) {
      case DataType -> spec.dataType;
      case ValueRank -> spec.valueRank;
      case ArrayDimensions ->
          spec.valueRank != ValueRanks.OneDimension
              ? null
              : new UInteger[] {
                uint(
                    spec.source instanceof ValueSource.Parameter parameter
                        ? Math.max(0, parameter.variable().elements())
                        : 0)
              };
      case AccessLevel -> ubyte(accessLevel(node) | historyLevel(node));
      case UserAccessLevel ->
          ubyte(
              (accessLevel(node) & (role.includes(Role.OPERATOR) ? READ | WRITE : READ))
                  | historyLevel(node));
      case MinimumSamplingInterval ->
          spec.refresh == null
              ? ClientLimits.MIN_SAMPLING_MS
              : (double) ConditionalAttributes.MIN_INTERVAL_MS;
      case Historizing -> historized.of(node) == Historized.State.NOW;
      default -> null;
    };
  }

  private int historyLevel(VirtualNode node) {
    return historized.of(node) == Historized.State.NEVER ? 0 : HISTORY_READ;
  }

  private static int accessLevel(VirtualNode node) {
    if (!(node.spec().source instanceof ValueSource.Parameter parameter)) {
      return READ;
    }
    Variable variable = parameter.variable();
    boolean writable =
        parameter.presenter() == null
            && switch (node.view()) {
              case TYPE -> variable.is(Variable.Trait.WRITABLE);
              case OFFLINE -> node.device().offline().writability(variable.name()).isGood();
              case ONLINE -> node.device().writability(variable.name()).isGood();
            };
    return (variable.is(Variable.Trait.SECRET) ? 0 : READ) | (writable ? WRITE : 0);
  }
}

package io.nameplate.server.opcua.space;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.model.Label;
import io.nameplate.host.Device;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Member;
import io.nameplate.server.opcua.convert.DataValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.jspecify.annotations.Nullable;

/**
 * A node of a template, which any number of devices share. It is filled in while the template is
 * built, and not changed afterwards.
 */
public final class NodeSpec {
  /** The three views in which a device's template appears. */
  public enum View {
    OFFLINE,
    ONLINE,
    TYPE
  }

  static final Set<View> EVERYWHERE = Set.of(View.values());
  public static final Set<View> INSTANCES = Set.of(View.OFFLINE, View.ONLINE);
  public static final Set<View> OFFLINE = Set.of(View.OFFLINE);
  public static final Set<View> ONLINE = Set.of(View.ONLINE);
  public static final Set<View> ONLINE_AND_TYPE = Set.of(View.ONLINE, View.TYPE);

  /** The browse names from the root, joined by slashes. */
  public final String path;

  final @Nullable NodeSpec parent;
  public final NodeClass nodeClass;
  public final QualifiedName browseName;
  NodeId referenceType = NodeIds.HasComponent;
  NodeId typeDefinition = NodeId.NULL_VALUE;
  public Set<View> views;
  Label displayName;
  Label description = Label.NONE;
  NodeId dataType = NodeIds.BaseDataType;
  int valueRank = ValueRanks.Scalar;
  public ValueSource source = ValueSource.NONE;
  public @Nullable MethodHandler handler;

  /** The least role that may call this method. The host enforces it; clients are only told. */
  Role caller = Role.OBSERVER;

  /** What a Read does first, to bring a computed value up to date. */
  public @Nullable Function<Device, CompletableFuture<?>> refresh;

  /** The nodes of official types that this is an instance of; a client may call by their ids. */
  public final List<NodeId> declarations = new ArrayList<>(0);

  /** Parts whose methods a client may also call on this object. */
  public final List<NodeSpec> callsOn = new ArrayList<>(0);

  /** Which devices have it. */
  Predicate<Device> existsIn;

  /** Whether clients can subscribe to its events. A device always is a notifier. */
  public boolean isNotifier;

  /** References that leave the template. */
  public Function<VirtualNode, List<Reference>> outside = node -> List.of();

  public final List<NodeSpec> children = new ArrayList<>(0);
  public final List<NodeSpec> organizes = new ArrayList<>(0);
  final List<NodeSpec> organizedBy = new ArrayList<>(0);
  private final Map<String, NodeSpec> template;

  private NodeSpec(@Nullable NodeSpec parent, NodeClass nodeClass, QualifiedName browseName) {
    String name = requireNonNull(browseName.name());
    this.parent = parent;
    this.nodeClass = nodeClass;
    this.browseName = browseName;
    this.displayName = Label.of(name);
    this.path = parent == null ? "" : parent.pathOf(name);
    this.views = parent == null ? EVERYWHERE : parent.views;
    this.existsIn = parent == null ? device -> true : parent.existsIn;
    this.template = parent == null ? new HashMap<>() : parent.template;
    if (template.putIfAbsent(path, this) != null) {
      throw new IllegalStateException("two nodes at " + path);
    }
    if (parent != null) {
      parent.children.add(this);
    }
  }

  public static NodeSpec root(QualifiedName name, NodeId type) {
    NodeSpec root = new NodeSpec(null, NodeClass.Object, name);
    root.typeDefinition = type;
    return root;
  }

  public static NodeSpec rootVariable(QualifiedName name, NodeId valueType) {
    NodeSpec root = new NodeSpec(null, NodeClass.Variable, name);
    root.typeDefinition = NodeIds.BaseDataVariableType;
    root.dataType = valueType;
    return root;
  }

  /** The node at a path below this one, if there is one. */
  public @Nullable NodeSpec find(String below) {
    return template.get(pathOf(below));
  }

  public NodeSpec get(String below) {
    return requireNonNull(find(below), below);
  }

  public NodeSpec object(QualifiedName name, NodeId type) {
    NodeSpec child = new NodeSpec(this, NodeClass.Object, name);
    child.typeDefinition = type;
    return child;
  }

  public NodeSpec variable(QualifiedName name, NodeId valueType) {
    NodeSpec child = new NodeSpec(this, NodeClass.Variable, name);
    child.typeDefinition = NodeIds.BaseDataVariableType;
    child.dataType = valueType;
    return child;
  }

  public NodeSpec property(QualifiedName name, NodeId valueType) {
    NodeSpec child = variable(name, valueType);
    child.referenceType = NodeIds.HasProperty;
    child.typeDefinition = NodeIds.PropertyType;
    return child;
  }

  public NodeSpec method(QualifiedName name) {
    return new NodeSpec(this, NodeClass.Method, name);
  }

  /** Adds an instance of a type's member, with all that is mandatory in it. */
  public NodeSpec add(Member member) {
    NodeSpec child = new NodeSpec(this, member.nodeClass(), member.browseName());
    child.referenceType = member.referenceType();
    child.typeDefinition = requireNonNullElse(member.typeDefinition(), NodeId.NULL_VALUE);
    child.declarations.add(member.declaration());
    child.dataType = requireNonNullElse(member.dataType(), NodeIds.BaseDataType);
    child.valueRank = member.valueRank();
    Object value = member.value().value();
    if (value != null) {
      child.constant(value);
    }
    return child.addMandatory(member.children());
  }

  public NodeSpec addMandatory(List<Member> members) {
    members.stream().filter(member -> member.rule() == Member.Rule.MANDATORY).forEach(this::add);
    return this;
  }

  public NodeSpec in(Set<View> where) {
    views = where;
    children.forEach(child -> child.in(where));
    return this;
  }

  public NodeSpec onlyIn(Predicate<Device> devices) {
    existsIn = devices;
    children.forEach(child -> child.onlyIn(devices));
    return this;
  }

  public NodeSpec labelled(Label label, Label help) {
    displayName = label.isEmpty() ? displayName : label;
    description = help;
    return this;
  }

  public NodeSpec reachedBy(NodeId reference) {
    referenceType = reference;
    return this;
  }

  public NodeSpec array() {
    valueRank = ValueRanks.OneDimension;
    return this;
  }

  public NodeSpec from(ValueSource values) {
    source = values;
    return this;
  }

  public NodeSpec constant(Object value) {
    Variant variant = new Variant(value);
    return from(new ValueSource.Fixed(languages -> variant));
  }

  /** A value that is always Good, and cheap to get from the device's present state. */
  public NodeSpec showing(Function<Device, Object> value) {
    return from(
        new ValueSource.Computed((node, languages) -> DataValues.good(value.apply(node.device()))));
  }

  /** Lets children be called by the ids of these further declarations. */
  public NodeSpec declaredBy(List<Member> members) {
    members.forEach(
        member ->
            Optional.ofNullable(find(member.name()))
                .ifPresent(child -> child.declarations.add(member.declaration())));
    return this;
  }

  /** Gives a method its InputArguments or OutputArguments, unless there are none. */
  public NodeSpec arguments(String property, List<Argument> arguments) {
    if (!arguments.isEmpty()) {
      property(new QualifiedName(0, property), NodeIds.Argument)
          .array()
          .constant(arguments.toArray(Argument[]::new));
    }
    return this;
  }

  public static Argument argument(String name, NodeId type) {
    return new Argument(name, type, ValueRanks.Scalar, null, LocalizedText.NULL_VALUE);
  }

  public NodeSpec handledBy(Role role, MethodHandler method) {
    caller = role;
    handler = method;
    return this;
  }

  public void organize(NodeSpec member) {
    organizes.add(member);
    member.organizedBy.add(this);
  }

  private String pathOf(String name) {
    return path.isEmpty() ? name : path + "/" + name;
  }
}

package io.nameplate.server.opcua.space;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.Member;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.packages.Description;
import io.nameplate.server.format.ProductNames;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** Builds the nodes that all devices of one description have, and that their type declares. */
public final class DeviceTemplate {
  public static final String SUB_DEVICES = "SubDevices";

  /** Children of a device that are the server's own, besides the members of DI's DeviceType. */
  private static final Set<String> RESERVED =
      Set.of(
          VirtualNode.ONLINE,
          "Link",
          "ConnectionPoint",
          "Transfer",
          "ActionSet",
          "EditContext",
          "DirectDeviceAccess",
          "DocumentationFiles",
          "UIPlugIns",
          "Settings",
          "LogAuditTrailMessage",
          "Communication",
          "NodeVersion",
          SUB_DEVICES);

  private final TypeModels types;
  private final Description description;
  private final Map<String, Member> inherited = new HashMap<>();
  private final Map<String, NodeSpec> methods = new HashMap<>();
  private final NodeSpec root;

  private DeviceTemplate(TypeModels types, Description description) {
    this.types = types;
    this.description = description;
    this.root = bare(types, description);
    types.members(Di.DEVICE_TYPE).forEach(member -> inherited.put(member.name(), member));
  }

  /** The root alone, which is enough to list a type or a device. */
  static NodeSpec bare(TypeModels types, Description description) {
    String product = description.product().productName();
    return NodeSpec.root(
            VirtualNodes.name(description.id()),
            VirtualNode.id(VirtualNodes.TYPE + description.id()))
        .labelled(Label.of(product), Label.of(description.fileName()));
  }

  public static NodeId subDevicesOf(Device parent) {
    return VirtualNode.id(parent.name() + "/" + SUB_DEVICES);
  }

  static NodeSpec build(
      TypeModels types,
      Description description,
      Parameters parameters,
      List<DeviceFeature> features) {
    DeviceTemplate template = new DeviceTemplate(types, description);
    template.addNameplate();
    NodeSpec parameterSet = template.inherit("ParameterSet");
    new ParameterNodes(types, parameterSet).add(parameters);

    features.forEach(feature -> feature.addTo(template));
    List<Group> menus = description.model().groups();
    boolean split = menus.stream().anyMatch(Group::offline);
    for (Group menu : menus) {
      // Without an offline menu of its own, the offline device shows the online ones.
      template
          .addGroup(template.root, menu, parameterSet)
          .in(
              !split
                  ? NodeSpec.EVERYWHERE
                  : menu.offline()
                      ? Set.of(NodeSpec.View.OFFLINE, NodeSpec.View.TYPE)
                      : NodeSpec.ONLINE_AND_TYPE);
    }
    return template.root;
  }

  public NodeSpec root() {
    return root;
  }

  public Description description() {
    return description;
  }

  /** Whether its devices are those of EtherNet/IP, which have nodes that show CIP itself. */
  public boolean isEtherNetIp() {
    return description.product().protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL);
  }

  /** Names the node that stands for a method in the menus that list it. */
  public void offerInMenus(String method, NodeSpec node) {
    methods.put(method, node);
  }

  /** Adds a member of DI's DeviceType. */
  public NodeSpec inherit(String name) {
    return root.add(requireNonNull(inherited.get(name), name));
  }

  private void addNameplate() {
    Description.Product product = description.product();
    NodeSpec group = inherit("Identification").in(NodeSpec.INSTANCES);
    boolean generic = description.kind() == Description.Kind.GENERIC;
    Function<DeviceIdentity, Object> maker =
        identity ->
            LocalizedText.english(
                generic || product.vendorName().isBlank()
                    ? "Vendor " + identity.vendorId()
                    : product.vendorName());
    group.organize(
        identity(
            "Manufacturer", maker, LocalizedText.english(generic ? "" : product.vendorName())));
    group.organize(
        identity(
            "Model",
            identity -> LocalizedText.english(ProductNames.of(identity, description)),
            LocalizedText.english(generic ? "" : product.productName())));
    group.organize(
        identity(
            "ProductCode",
            identity -> String.valueOf(identity.productCode()),
            generic ? "" : String.valueOf(product.productCode())));
    group.organize(identity("SerialNumber", DeviceIdentity::serialText, ""));
    group.organize(identity("DeviceRevision", DeviceIdentity::revisionText, ""));
    // DI's values for what a device does not tell.
    Stream.of("HardwareRevision", "SoftwareRevision", "DeviceManual")
        .forEach(
            name ->
                inherit(name)
                    .in(NodeSpec.INSTANCES)
                    .showing(device -> told(device.binding().identity(), name, "")));
    inherit("RevisionCounter").in(NodeSpec.INSTANCES).constant(-1);
  }

  /** Online it is what the connected device says; offline, what the last one said. */
  private NodeSpec identity(
      String name, Function<DeviceIdentity, Object> value, Object beforeContact) {
    return inherit(name)
        .in(NodeSpec.INSTANCES)
        .from(
            new ValueSource.Computed(
                (node, languages) -> {
                  Binding binding = node.device().binding();
                  DeviceIdentity identity = binding.identity();
                  if (node.view() == NodeSpec.View.ONLINE
                      && binding.state() != LinkState.CONNECTED) {
                    return DataValues.bad(StatusCodes.Bad_NotConnected);
                  }
                  return DataValues.good(
                      identity == null
                          ? beforeContact
                          : told(identity, name, value.apply(identity)));
                }));
  }

  /** What the device itself tells of a property, in the type of the value that it has otherwise. */
  private static Object told(@Nullable DeviceIdentity identity, String name, Object otherwise) {
    String text = identity == null ? null : identity.nameplate().get(name);
    return text == null
        ? otherwise
        : otherwise instanceof LocalizedText ? LocalizedText.english(text) : text;
  }

  private NodeSpec addGroup(NodeSpec parent, Group group, NodeSpec parameterSet) {
    String name = group.name();
    while (parent.find(name) != null
        || (parent == root && (RESERVED.contains(name) || inherited.containsKey(name)))) {
      name += "_menu";
    }
    NodeSpec node =
        parent
            .object(VirtualNodes.name(name), types.id(Di.FUNCTIONAL_GROUP_TYPE))
            .labelled(group.label(), group.help());
    group.variables().stream()
        .map(parameterSet::find)
        .filter(Objects::nonNull)
        .forEach(node::organize);
    group.methods().stream().map(methods::get).filter(Objects::nonNull).forEach(node::organize);
    group.groups().forEach(inner -> addGroup(node, inner, parameterSet));
    return node;
  }
}

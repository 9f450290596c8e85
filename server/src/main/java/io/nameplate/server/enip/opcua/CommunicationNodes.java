package io.nameplate.server.enip.opcua;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.nodesets.Fdi7;
import io.nameplate.nodesets.Member;
import io.nameplate.nodesets.ModelId;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.enip.fdi.TopologyScan;
import io.nameplate.server.opcua.event.ModelChanges;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.XmlElement;

/**
 * FDI7's communication server and its communication devices, for a host that uses us as its driver.
 */
public final class CommunicationNodes {
  static final String PREFIX = "communication:";
  private static final String SERVER = "server:Communication";
  private static final NodeId SUB_DEVICES = VirtualNode.id(SERVER + "/SubDevices");
  private static final String BUILT_IN = "EtherNetIP";
  private static final Set<String> MODULE_TYPES =
      Set.of(BUILT_IN, "ServerCommunicationGENERICDeviceType", EtherNetIp.PROTOCOL_IDENTIFIER);
  private static final int MAX_COMPONENTS = 32;
  private static final int MAX_LABEL = 256;

  /** Below the time-out that clients commonly give a call. */
  private static final Duration SCAN_PATIENCE = Duration.ofSeconds(4);

  private static final int SCAN_RUNNING = 1;
  private static final int NOT_SUPPORTED = -1;
  private static final int UNKNOWN_MODULE = -1;
  private static final int BAD_NAME = -2;
  private static final int IN_USE = -2;
  private static final int TOO_MANY = -3;

  private final Plant plant;
  private final TypeModels types;
  private final VirtualNodes nodes;
  private final ModelChanges changes;
  private final RelationMethods relations;

  /** Each session's scan, until it has been given the whole result. */
  private final Map<String, TopologyScan> scans = new ConcurrentHashMap<>();

  private CommunicationNodes(
      Plant plant, TypeModels types, VirtualNodes nodes, ModelChanges changes) {
    this.plant = plant;
    this.types = types;
    this.nodes = nodes;
    this.changes = changes;
    this.relations = new RelationMethods(plant, types);
  }

  public static void install(
      Plant plant, TypeModels types, VirtualNodes nodes, Sessions sessions, ModelChanges changes) {
    CommunicationNodes communication = new CommunicationNodes(plant, types, nodes, changes);
    sessions.onEnd(communication::forget);
    NetworkNodes.install(plant, types, nodes);
    communication.addServer();
    communication.addDevice(BUILT_IN, "EtherNet/IP");
  }

  /** The communication devices that there are now. */
  static List<NodeId> devices(VirtualNodes nodes) {
    return nodes.own().keySet().stream()
        .filter(id -> id.startsWith(PREFIX))
        .map(VirtualNode::id)
        .toList();
  }

  private void forget(String session) {
    relations.endAllOf(session);
    scans.remove(session);
  }

  private void addServer() {
    NodeSpec server =
        instance(
            "CommunicationServer",
            Fdi7.COMMUNICATION_SERVER_TYPE,
            Set.of("AddComponent", "RemoveComponent"));
    nameplate(server, "FDI communication server");
    // The links are up from the start, so both only give the session a clean slate.
    for (String name : List.of("Initialize", "Reset")) {
      handle(
          server,
          name,
          call -> {
            forget(call.actor().session());
            return MethodHandler.Result.outputs(0).now();
          });
    }
    handle(server, "AddComponent", call -> addComponent(call).now());
    handle(server, "RemoveComponent", call -> removeComponent(call).now());
    server.get("SubDevices").outside =
        node ->
            devices(nodes).stream()
                .map(device -> References.forward(node.id(), NodeIds.Organizes, device))
                .toList();
    nodes.addOwn(new VirtualNodes.Own(SERVER, server, List.of(types.id(Di.DEVICE_SET))));
  }

  private void addDevice(String name, String label) {
    NodeSpec device =
        instance(name, Fdi7.GENERIC_DEVICE_TYPE, Set.of("Scan", "ResetScan", "SetAddress"))
            .labelled(Label.of(label), Label.NONE);
    nameplate(device, "EtherNet/IP communication device");
    device.get("ProtocolIdentifier").constant(EtherNetIp.PROTOCOL_IDENTIFIER);
    device
        .get("ListOfCommunicationProfiles")
        .constant(new String[] {EtherNetIp.PROTOCOL_IDENTIFIER});
    device.outside =
        node ->
            List.of(
                References.forward(
                    node.id(),
                    types.id(Di.CONNECTS_TO_PARENT),
                    VirtualNode.id(NetworkNodes.NETWORK)));
    handle(device, "Scan", this::scan);
    handle(
        device,
        "ResetScan",
        call -> {
          scans.remove(call.actor().session());
          return MethodHandler.Result.outputs(0).now();
        });
    handle(
        device,
        "SetAddress",
        call ->
            MethodHandler.Result.outputs(NOT_SUPPORTED)
                .because(
                    Status.of(
                        Status.Code.NOT_SUPPORTED,
                        "the profile for EtherNet/IP does not support SetAddress"))
                .now());
    NodeSpec provider = device.get("ServiceProvider");
    nameplate(provider, "EtherNet/IP service provider");
    provider.get("MethodSet").declaredBy(methodSet(Fdi7.GENERIC_SERVICE_TYPE).children());
    handle(provider, "Connect", call -> relations.connect(call).now());
    handle(provider, "Disconnect", call -> relations.disconnect(call).now());
    handle(provider, "Transfer", relations::transfer);
    nodes.addOwn(new VirtualNodes.Own(PREFIX + name, device, List.of(SUB_DEVICES)));
  }

  private CompletableFuture<MethodHandler.Result> scan(MethodHandler.Call call) {
    String session = call.actor().session();
    TopologyScan scan =
        scans.computeIfAbsent(session, key -> new TopologyScan(plant, call.actor()));
    return scan.await(SCAN_PATIENCE)
        .whenComplete(
            (ended, failure) -> {
              if (failure != null || ended) {
                scans.remove(session, scan);
              }
            })
        .thenApply(
            ended ->
                MethodHandler.Result.outputs(XmlElement.of(scan.xml()), ended ? 0 : SCAN_RUNNING));
  }

  private synchronized MethodHandler.Result addComponent(MethodHandler.Call call) {
    String name = call.text(1);
    if (!MODULE_TYPES.contains(call.text(0))) {
      return notAdded(UNKNOWN_MODULE, "the only ModuleTypeName is " + BUILT_IN);
    }
    if (!name.matches("[A-Za-z0-9_.-]{1,64}")
        || nodes.own().containsKey(PREFIX + name)
        || call.text(2).length() > MAX_LABEL) {
      return notAdded(
          BAD_NAME,
          "an InstanceName is unused and has 1 to 64 of A-Z a-z 0-9 _ . -, and a label at most "
              + MAX_LABEL
              + " characters");
    }
    if (devices(nodes).size() >= MAX_COMPONENTS) {
      return notAdded(TOO_MANY, "there are " + MAX_COMPONENTS + " communication devices already");
    }
    addDevice(name, call.text(2).isBlank() ? name : call.text(2));
    changes.added(
        VirtualNode.id(PREFIX + name),
        types.id(Fdi7.GENERIC_DEVICE_TYPE),
        SUB_DEVICES,
        NodeIds.FolderType);
    return MethodHandler.Result.outputs(VirtualNode.id(PREFIX + name), 0);
  }

  private synchronized MethodHandler.Result removeComponent(MethodHandler.Call call) {
    if (!(call.arguments().get(0).value() instanceof NodeId id)
        || !devices(nodes).contains(id)
        || id.equals(VirtualNode.id(PREFIX + BUILT_IN))) {
      return MethodHandler.Result.outputs(UNKNOWN_MODULE)
          .because(RelationMethods.invalid("this is not a node that AddComponent made"));
    }
    String root = id.getIdentifier().toString();
    if (!relations.vacate(root, call.actor().session())) {
      return MethodHandler.Result.outputs(IN_USE)
          .because(
              RelationMethods.invalid("another session has a communication relation through it"));
    }
    nodes.removeOwn(root);
    changes.removed(id, types.id(Fdi7.GENERIC_DEVICE_TYPE), SUB_DEVICES, NodeIds.FolderType);
    return MethodHandler.Result.outputs(0);
  }

  private static MethodHandler.Result notAdded(int error, String why) {
    return MethodHandler.Result.outputs(NodeId.NULL_VALUE, error)
        .because(RelationMethods.invalid(why));
  }

  /** An instance with all that its type demands, and these optional methods. */
  private NodeSpec instance(String name, ModelId type, Set<String> optional) {
    NodeSpec root =
        NodeSpec.root(VirtualNodes.name(name), types.id(type)).addMandatory(types.members(type));
    Member declared = methodSet(type);
    NodeSpec methods =
        declared.rule() == Member.Rule.MANDATORY ? root.get("MethodSet") : root.add(declared);
    declared.children().stream()
        .filter(method -> optional.contains(method.name()))
        .forEach(methods::add);
    return root;
  }

  private Member methodSet(ModelId type) {
    return types.members(type).stream()
        .filter(member -> member.name().equals("MethodSet"))
        .findFirst()
        .orElseThrow();
  }

  private static void handle(NodeSpec owner, String method, MethodHandler handler) {
    owner
        .get("MethodSet/" + method)
        .handledBy(
            Role.ENGINEER,
            call -> {
              HostException.require(call.actor().may(Role.ENGINEER));
              return handler.call(call);
            });
  }

  private static void nameplate(NodeSpec device, String model) {
    device.get("Manufacturer").constant(LocalizedText.english("Nameplate"));
    device.get("Model").constant(LocalizedText.english(model));
    device
        .get("SoftwareRevision")
        .constant(
            requireNonNullElse(
                CommunicationNodes.class.getPackage().getImplementationVersion(), ""));
    Stream.of("SerialNumber", "HardwareRevision", "DeviceRevision", "DeviceManual")
        .forEach(name -> device.get(name).constant(""));
    device.get("RevisionCounter").constant(-1);
  }
}

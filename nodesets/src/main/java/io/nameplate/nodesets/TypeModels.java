package io.nameplate.nodesets;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/** The type models of one server. */
public final class TypeModels {
  private final OpcUaServer server;
  private final Structures structures;
  private final Map<NodeId, List<Member>> members = new ConcurrentHashMap<>();

  private TypeModels(OpcUaServer server, Structures structures) {
    this.server = server;
    this.structures = structures;
  }

  /** Adds the models' namespaces, nodes and codecs. Call it once, before the server starts. */
  public static TypeModels install(OpcUaServer server) {
    TypeAddressSpace space = new TypeAddressSpace(server);
    UaNodeContext context = space.getNodeContext();
    new DiTypes(context).declare();
    new Fdi5Types(context).declare();
    new Fdi7Types(context).declare();
    new EtherNetIpTypes(context).declare();
    new ConnectionTypes(context).declare();
    new ProfinetTypes(context).declare();
    space.startup();
    // Milo caches these trees: a Browse by a reference type that is not in them is refused.
    server.updateReferenceTypeTree();
    server.updateObjectTypeTree();
    server.updateVariableTypeTree();
    server.updateDataTypeTree();
    new TypeDictionaries(context, space.getNodeManager().getNodeIds()).declare();
    return new TypeModels(server, new Structures(server, space.getNodeManager().getNodeIds()));
  }

  public NodeId id(ModelId id) {
    return id(server, id);
  }

  static NodeId id(OpcUaServer server, ModelId id) {
    return new NodeId(index(server, id.model()), id.id());
  }

  public QualifiedName name(Model model, String name) {
    return new QualifiedName(index(server, model), name);
  }

  /** The real node, for example to set the value of {@link Di#MAX_INACTIVE_LOCK_TIME}. */
  public UaNode node(ModelId id) {
    return server
        .getAddressSpaceManager()
        .getManagedNode(id(id))
        .orElseThrow(() -> new IllegalArgumentException(id + " is not declared"));
  }

  /**
   * The instance declarations of a type, merged by browse name with those of its supertypes. A
   * member's children include those of its own type definition, unless it is a placeholder.
   */
  public List<Member> members(ModelId type) {
    return members(node(type).getNodeId());
  }

  /** The same for any type, also one of OPC UA itself. */
  public List<Member> members(NodeId type) {
    return members.computeIfAbsent(type, key -> new Members(server).of(key));
  }

  /**
   * Makes a structure from its fields in their declared order. An enumeration is an Integer, an
   * array a List, and a nested structure a result of this method. The result can go in a Variant.
   */
  public UaStructuredType structure(ModelId type, Object... fields) {
    return structures.make(id(type), fields);
  }

  /**
   * Takes apart a structure, decoded or still in its ExtensionObject. An enumeration becomes an
   * Integer, an array a List, and a nested structure of these models a Map.
   *
   * @throws UaException Bad_TypeMismatch for anything but a well-formed value of this type
   */
  public Map<String, Object> fields(ModelId type, @Nullable Object value) throws UaException {
    return structures.fields(id(type), value);
  }

  /** Like {@link #fields}, for an array of structures. A null array is an empty one. */
  public List<Map<String, Object>> fieldsOfEach(ModelId type, @Nullable Object array)
      throws UaException {
    if (array != null && !(array instanceof Object[])) {
      throw new UaException(StatusCodes.Bad_TypeMismatch, "expected an array");
    }
    List<Map<String, Object>> all = new ArrayList<>();
    for (Object value : array == null ? new Object[0] : (Object[]) array) {
      all.add(fields(type, value));
    }
    return all;
  }

  static UShort index(OpcUaServer server, Model model) {
    return Objects.requireNonNull(server.getNamespaceTable().getIndex(model.uri()));
  }
}

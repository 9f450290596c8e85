package io.nameplate.server.opcua.space;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.packages.Description;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/**
 * Finds the virtual node for a NodeId. A device's ids are its name and a browse path; all other
 * roots hold a colon, which no device name does.
 */
public final class VirtualNodes {
  public static final String URI = "urn:nameplate:devices";
  public static final UShort NAMESPACE = ushort(2);
  public static final String TYPE = "type:";

  private final Plant plant;
  private final TypeModels types;
  private final Map<String, NodeSpec> templates = new ConcurrentHashMap<>();
  private final Map<String, Own> own = new ConcurrentSkipListMap<>();
  private final Map<String, Own> organized = new ConcurrentSkipListMap<>();
  private final Map<String, EditContext> editContexts = new ConcurrentHashMap<>();
  private final List<DeviceFeature> features = new ArrayList<>();

  /** An object of the server itself, with the official nodes that organize it. */
  public record Own(String id, NodeSpec root, List<NodeId> parents) {}

  public VirtualNodes(Plant plant, TypeModels types) {
    this.plant = plant;
    this.types = types;
  }

  public static QualifiedName name(String text) {
    return new QualifiedName(NAMESPACE, text);
  }

  public static boolean isVirtual(NodeId id) {
    return id.getNamespaceIndex().equals(NAMESPACE);
  }

  public Map<String, Own> own() {
    return own;
  }

  /** The few own objects that have parents. */
  Collection<Own> organized() {
    return organized.values();
  }

  public void addOwn(Own object) {
    own.put(object.id(), object);
    if (!object.parents().isEmpty()) {
      organized.put(object.id(), object);
    }
  }

  public void removeOwn(String id) {
    own.remove(id);
    organized.remove(id);
  }

  public Map<String, EditContext> editContexts() {
    return editContexts;
  }

  /** Only before the server starts. */
  public void addFeatures(DeviceFeature... more) {
    features.addAll(List.of(more));
  }

  /** Finds a node with all below it. */
  public @Nullable VirtualNode find(NodeId id) {
    return find(id, true);
  }

  /** With {@code deep} off a root may come without its children, which saves building them. */
  public @Nullable VirtualNode find(NodeId id, boolean deep) {
    if (!(id.getIdentifier() instanceof String text) || !isVirtual(id) || text.endsWith("/")) {
      return null;
    }
    int end = text.indexOf('/');
    String root = end < 0 ? text : text.substring(0, end);
    int start = end < 0 ? text.length() : end + 1;
    NodeSpec.View view = NodeSpec.View.OFFLINE;
    EditContext edits = root.startsWith(EditContext.PREFIX) ? editContexts.get(root) : null;
    Device device = edits == null ? plant.device(root) : edits.device();
    Description description;
    if (device != null) {
      description = device.binding().description();
      int after = start + VirtualNode.ONLINE.length();
      if (text.startsWith(VirtualNode.ONLINE, start)
          && (after == text.length() || text.charAt(after) == '/')) {
        view = NodeSpec.View.ONLINE;
        start = Math.min(after + 1, text.length());
      }
    } else if (root.startsWith(TYPE)) {
      description = plant.descriptions().byId().get(root.substring(TYPE.length()));
      view = NodeSpec.View.TYPE;
    } else {
      Own object = own.get(root);
      NodeSpec spec = object == null ? null : object.root().find(text.substring(start));
      return spec == null ? null : new VirtualNode(root, view, null, spec);
    }
    if (description == null) {
      return null;
    }
    NodeSpec spec =
        template(description, deep || start < text.length()).find(text.substring(start));
    return spec == null
            || !spec.views.contains(view)
            || (device != null && !spec.existsIn.test(device))
        ? null
        : new VirtualNode(root, view, device, spec, edits);
  }

  /** Whether this is a live parameter that can be found without building a template. */
  public boolean isLiveAndBuilt(NodeId id) {
    if (!(id.getIdentifier() instanceof String text)) {
      return false;
    }
    Device device = plant.device(text.substring(0, Math.max(0, text.indexOf('/'))));
    VirtualNode node =
        device != null && templates.containsKey(device.binding().description().id())
            ? find(id)
            : null;
    return node != null && node.live() != null;
  }

  /** Lets go of the templates of descriptions that are gone. */
  public void prune() {
    templates.keySet().retainAll(plant.descriptions().byId().keySet());
  }

  private NodeSpec template(Description description, boolean deep) {
    NodeSpec built = templates.get(description.id());
    if (built != null) {
      return built;
    }
    return deep
        ? templates.computeIfAbsent(
            description.id(),
            key ->
                DeviceTemplate.build(
                    types,
                    description,
                    plant.descriptions().parameters(description, null),
                    features))
        : DeviceTemplate.bare(types, description);
  }
}

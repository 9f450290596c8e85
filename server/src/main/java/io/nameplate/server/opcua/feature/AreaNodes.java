package io.nameplate.server.opcua.feature;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.opcua.event.ModelChanges;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import io.nameplate.server.security.Certificates;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/**
 * The folder Plant, with a folder for each area that has a device in it or below it. A device with
 * no area is in Plant itself.
 */
public final class AreaNodes implements Plant.Listener, DeviceFeature {
  private static final String PLANT = "server:Plant";
  private static final String PREFIX = "area:";
  private static final int ID_BYTES = 16;

  private final Plant plant;
  private final TypeModels types;
  private final VirtualNodes nodes;
  private final ModelChanges changes;
  private final Folder top = new Folder(PLANT, "Plant", null);
  private final Map<String, Folder> byDevice = new ConcurrentHashMap<>();

  /** Changed under the lock of its owner, and browsed without it. */
  private static final class Folder {
    final String id;
    final String name;
    final @Nullable Folder parent;
    final Map<String, Folder> inner = new ConcurrentSkipListMap<>();
    final Set<String> devices = new ConcurrentSkipListSet<>();

    Folder(String id, String name, @Nullable Folder parent) {
      this.id = id;
      this.name = name;
      this.parent = parent;
    }

    NodeId node() {
      return VirtualNode.id(id);
    }
  }

  public AreaNodes(Plant plant, TypeModels types, VirtualNodes nodes, ModelChanges changes) {
    this.plant = plant;
    this.types = types;
    this.nodes = nodes;
    this.changes = changes;
    serve(top);
  }

  /** The folders that pass on a device's events: its own and all above. */
  public List<NodeId> notifiersOf(String device) {
    return device.isEmpty()
        ? List.of()
        : Stream.iterate(byDevice.getOrDefault(device, top), Objects::nonNull, each -> each.parent)
            .map(Folder::node)
            .toList();
  }

  @Override
  public void addTo(DeviceTemplate template) {
    addProperty(template, "Area", plant.care()::areaOf);
    addProperty(template, "Remark", plant.care()::remarkOf);
    Function<VirtualNode, List<Reference>> others = template.root().outside;
    template.root().outside =
        node -> {
          List<Reference> all = new ArrayList<>(others.apply(node));
          Folder folder = node.view() == NodeSpec.View.OFFLINE ? byDevice.get(node.root()) : null;
          if (folder != null) {
            link(all, node.id(), folder.node(), false);
          }
          return all;
        };
  }

  @Override
  public void added(Device device) {
    placed(device);
  }

  @Override
  public void parentChanged(Device device, @Nullable Device before) {
    placed(device);
  }

  @Override
  public void placed(Device device) {
    follow(device.name());
    device.children().forEach(this::placed);
  }

  @Override
  public void removed(Device device, @Nullable Device parent) {
    placed(device);
  }

  /** Goes by the plant's present state, since news from several threads may come in any order. */
  private synchronized void follow(String name) {
    Device device = plant.device(name);
    Folder now = device == null ? null : folderOf(plant.care().areaOf(device));
    Folder before = now == null ? byDevice.remove(name) : byDevice.put(name, now);
    if (now == before) {
      return;
    }
    if (now != null) {
      now.devices.add(name);
      changes.listed(now.node(), true);
    }
    if (before != null) {
      before.devices.remove(name);
      changes.listed(before.node(), false);
      dropIfEmpty(before);
    }
  }

  private Folder folderOf(String area) {
    Folder folder = top;
    for (String level : area.isEmpty() ? new String[0] : area.split("/", -1)) {
      Folder inner = folder.inner.get(level);
      if (inner == null) {
        inner = new Folder(idOf(folder, level), level, folder);
        serve(inner);
        folder.inner.put(level, inner);
        changes.added(inner.node(), NodeIds.FolderType, folder.node(), NodeIds.FolderType);
      }
      folder = inner;
    }
    return folder;
  }

  private void dropIfEmpty(Folder folder) {
    Folder parent = folder.parent;
    if (parent != null && folder.devices.isEmpty() && folder.inner.isEmpty()) {
      parent.inner.remove(folder.name);
      nodes.removeOwn(folder.id);
      changes.removed(folder.node(), NodeIds.FolderType, parent.node(), NodeIds.FolderType);
      dropIfEmpty(parent);
    }
  }

  private void serve(Folder folder) {
    NodeSpec spec = NodeSpec.root(VirtualNodes.name(folder.name), NodeIds.FolderType);
    spec.isNotifier = true;
    spec.outside = node -> referencesOf(folder);
    changes.addVersion(spec);
    nodes.addOwn(
        new VirtualNodes.Own(
            folder.id, spec, folder.parent == null ? List.of(NodeIds.ObjectsFolder) : List.of()));
  }

  private static List<Reference> referencesOf(Folder folder) {
    NodeId id = folder.node();
    List<Reference> all = new ArrayList<>();
    if (folder.parent == null) {
      all.add(References.inverse(id, NodeIds.HasNotifier, NodeIds.Server));
    } else {
      link(all, id, folder.parent.node(), false);
    }
    folder.inner.values().forEach(inner -> link(all, id, inner.node(), true));
    folder.devices.forEach(device -> link(all, id, VirtualNode.id(device), true));
    return all;
  }

  private static void link(List<Reference> all, NodeId from, NodeId to, boolean forward) {
    all.add(new Reference(from, NodeIds.Organizes, to.expanded(), forward));
    all.add(new Reference(from, NodeIds.HasNotifier, to.expanded(), forward));
  }

  /** A menu of that name had its NodeId first, and keeps it. */
  private void addProperty(DeviceTemplate template, String name, Function<Device, Object> value) {
    boolean taken =
        template.description().model().groups().stream().anyMatch(menu -> menu.name().equals(name));
    template
        .root()
        .property(types.name(Model.NAMEPLATE, taken ? name + "_property" : name), NodeIds.String)
        .in(NodeSpec.OFFLINE)
        .showing(value);
  }

  /** A digest of the path, so that it holds no free text and is the same after a restart. */
  private static String idOf(Folder parent, String level) {
    byte[] digest = Certificates.digest("SHA-256", (parent.id + "/" + level).getBytes(UTF_8));
    return PREFIX + HexFormat.of().formatHex(digest, 0, ID_BYTES);
  }
}

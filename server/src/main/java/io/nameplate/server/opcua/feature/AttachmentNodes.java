package io.nameplate.server.opcua.feature;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Role;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.packages.Attachment;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.DeviceFeature;
import io.nameplate.server.opcua.space.DeviceTemplate;
import io.nameplate.server.opcua.space.MethodHandler;
import io.nameplate.server.opcua.space.NodeSpec;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNodes;
import io.nameplate.transport.Bytes;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/**
 * A description's images, documents, EDS and UI plug-ins: small ones as values, large ones as
 * FileType objects.
 */
final class AttachmentNodes implements DeviceFeature {
  /** Half of what clients commonly accept as one ByteString. */
  static final int MAX_VALUE = 512 * 1024;

  private static final int READ_MODE = 1;
  private static final int MAX_OPEN = 64;
  private static final Map<String, NodeId> IMAGE_TYPES =
      Map.of(
          "image/png",
          NodeIds.ImagePNG,
          "image/jpeg",
          NodeIds.ImageJPG,
          "image/gif",
          NodeIds.ImageGIF,
          "image/bmp",
          NodeIds.ImageBMP);

  private final TypeModels types;
  private final Map<Long, Handle> handles = new HashMap<>();
  private long lastHandle;

  private record Handle(String session, NodeSpec file, AtomicInteger position) {}

  AttachmentNodes(TypeModels types, Sessions.Endings sessions) {
    this.types = types;
    sessions.onEnd(this::closeAll);
  }

  @Override
  public void addTo(DeviceTemplate template) {
    Map<Attachment.Kind, Integer> counts = new EnumMap<>(Attachment.Kind.class);
    for (Attachment attachment : template.description().attachments()) {
      boolean large = attachment.content().size() > MAX_VALUE;
      NodeSpec folder = folder(template, attachment.kind(), large);
      String word =
          switch (attachment.kind()) {
            case IMAGE -> "Image";
            case DOCUMENT -> "Document";
            case PROTOCOL_SUPPORT -> "File";
            case UI_PLUGIN -> "PlugIn";
          };
      QualifiedName name =
          VirtualNodes.name(word + counts.merge(attachment.kind(), 1, Integer::sum));
      NodeSpec node =
          large
              ? addFile(folder, name, attachment)
              : folder
                  .variable(
                      name,
                      attachment.kind() == Attachment.Kind.IMAGE
                          ? IMAGE_TYPES.getOrDefault(attachment.mediaType(), NodeIds.Image)
                          : NodeIds.ByteString)
                  .constant(ByteString.of(attachment.content().toArray()));
      node.labelled(Label.of(attachment.name()), Label.of(attachment.mediaType()));
    }
  }

  private NodeSpec folder(DeviceTemplate template, Attachment.Kind kind, boolean large) {
    String name =
        switch (kind) {
          case IMAGE -> "DeviceTypeImage";
          case DOCUMENT -> large ? "DocumentationFiles" : "Documentation";
          case PROTOCOL_SUPPORT -> "ProtocolSupport";
          case UI_PLUGIN -> "UIPlugIns";
        };
    NodeSpec known = template.root().find(name);
    if (known != null) {
      return known;
    }
    return kind == Attachment.Kind.UI_PLUGIN
        ? template.root().object(types.name(Model.NAMEPLATE, name), NodeIds.FolderType)
        : kind == Attachment.Kind.DOCUMENT && large
            ? template.root().object(types.name(Model.DI, name), NodeIds.FolderType)
            : template.inherit(name);
  }

  private NodeSpec addFile(NodeSpec folder, QualifiedName name, Attachment attachment) {
    Bytes content = attachment.content();
    NodeSpec file =
        folder.object(name, NodeIds.FileType).addMandatory(types.members(NodeIds.FileType));
    file.property(new QualifiedName(0, "MimeType"), NodeIds.String)
        .constant(attachment.mediaType());
    file.get("Size").constant(ulong(content.size()));
    file.get("Writable").constant(false);
    file.get("UserWritable").constant(false);
    file.get("OpenCount")
        .from(
            new ValueSource.Computed(
                (node, languages) ->
                    DataValues.good(ushort(count(handle -> handle.file() == file)))));
    file.get("Open").handledBy(Role.OBSERVER, call -> open(call, file).now());
    onOpen(
        file, "Write", (call, position) -> MethodHandler.Result.of(StatusCodes.Bad_InvalidState));
    onOpen(
        file,
        "GetPosition",
        (call, position) -> MethodHandler.Result.outputs(ulong(position.get())));
    onOpen(
        file,
        "Close",
        (call, position) -> {
          handles.remove(call.number(0));
          return MethodHandler.Result.of(Status.GOOD);
        });
    onOpen(
        file,
        "SetPosition",
        (call, position) -> {
          position.set(
              Long.compareUnsigned(call.number(1), content.size()) > 0
                  ? content.size()
                  : (int) call.number(1));
          return MethodHandler.Result.of(Status.GOOD);
        });
    onOpen(
        file,
        "Read",
        (call, position) -> {
          if (call.number(1) <= 0) {
            return MethodHandler.Result.of(StatusCodes.Bad_InvalidArgument);
          }
          int from = position.get();
          position.set((int) Math.min(content.size(), from + Math.min(call.number(1), MAX_VALUE)));
          return MethodHandler.Result.outputs(
              ByteString.of(content.slice(from, position.get()).toArray()));
        });
    return file;
  }

  private synchronized MethodHandler.Result open(MethodHandler.Call call, NodeSpec file) {
    if (call.number(0) != READ_MODE) {
      return MethodHandler.Result.of(StatusCodes.Bad_NotWritable);
    }
    if (count(handle -> handle.session().equals(call.actor().session())) >= MAX_OPEN) {
      return MethodHandler.Result.of(StatusCodes.Bad_TooManyOperations);
    }
    handles.put(++lastHandle, new Handle(call.actor().session(), file, new AtomicInteger()));
    return MethodHandler.Result.outputs(uint(lastHandle));
  }

  private void onOpen(
      NodeSpec file,
      String method,
      BiFunction<MethodHandler.Call, AtomicInteger, MethodHandler.Result> action) {
    file.get(method)
        .handledBy(
            Role.OBSERVER,
            call -> {
              synchronized (this) {
                Handle handle = handles.get(call.number(0));
                boolean valid =
                    handle != null
                        && handle.file() == file
                        && handle.session().equals(call.actor().session());
                return (handle != null && valid
                        ? action.apply(call, handle.position())
                        : MethodHandler.Result.of(StatusCodes.Bad_InvalidArgument))
                    .now();
              }
            });
  }

  private synchronized int count(Predicate<Handle> which) {
    return (int) handles.values().stream().filter(which).count();
  }

  private synchronized void closeAll(String session) {
    handles.values().removeIf(handle -> handle.session().equals(session));
  }
}

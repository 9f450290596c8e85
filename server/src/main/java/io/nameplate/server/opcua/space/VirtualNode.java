package io.nameplate.server.opcua.space;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;
import io.nameplate.host.SavedValue;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.convert.Statuses;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/**
 * A virtual node: a node of a template, under one root. Made for a request and then dropped.
 *
 * @param root the string id of the device, the type or the server's own object that holds it
 * @param owner the device, in the offline and online views of a device's template
 * @param edits the edit context through which the device is seen, if any
 */
public record VirtualNode(
    String root,
    NodeSpec.View view,
    @Nullable Device owner,
    NodeSpec spec,
    @Nullable EditContext edits) {
  public static final String ONLINE = "Online";

  public VirtualNode(String root, NodeSpec.View view, @Nullable Device owner, NodeSpec spec) {
    this(root, view, owner, spec, null);
  }

  public static NodeId id(String text) {
    return new NodeId(VirtualNodes.NAMESPACE, text);
  }

  public NodeId id() {
    String prefix = view == NodeSpec.View.ONLINE ? root + "/" + ONLINE : root;
    return id(isRoot() ? prefix : prefix + "/" + spec.path);
  }

  public Device device() {
    return requireNonNull(owner);
  }

  boolean isRoot() {
    return spec.parent == null;
  }

  boolean isType() {
    return isRoot() && view == NodeSpec.View.TYPE;
  }

  /** Whether it gives events, live and past. */
  public boolean isNotifier() {
    return spec.isNotifier || (isRoot() && owner != null);
  }

  public VirtualNode at(NodeSpec other) {
    return new VirtualNode(root, view, owner, other, edits);
  }

  public NodeClass nodeClass() {
    return isType() ? NodeClass.ObjectType : spec.nodeClass;
  }

  /** The source of a value that has to be asked of the device, or null for any other. */
  public ValueSource.@Nullable Parameter live() {
    return view == NodeSpec.View.ONLINE && spec.source instanceof ValueSource.Parameter parameter
        ? parameter
        : null;
  }

  /**
   * The parameter whose history this node would show, or null if it is not a live one's own node.
   */
  public @Nullable Variable recordable() {
    ValueSource.Parameter parameter = live();
    return parameter == null || parameter.presenter() != null || owner == null
        ? null
        : parameter.variable();
  }

  /** The value that this parameter has in its edit context, or null if it has not been edited. */
  public @Nullable DataValue edited(Languages languages) {
    if (edits == null
        || !(spec.source instanceof ValueSource.Parameter parameter)
        || parameter.variable().is(Variable.Trait.SECRET)) {
      return null;
    }
    String name = parameter.variable().name();
    SavedValue edit = edits.get(new EditContext.Key(view, name));
    if (edit == null) {
      return null;
    }
    Status fit = edit.fits(device().binding(), name);
    return fit.isBad()
        ? new DataValue(Statuses.of(fit))
        : new DataValue(
            parameter.present(parameter.variable(), edit.value(), languages),
            new StatusCode(StatusCodes.Good_Edited),
            DateTime.now());
  }
}

package io.nameplate.server.opcua.space;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.SavedValue;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Values that a client has edited and not yet applied: a layer over a device, or over another
 * context.
 */
public final class EditContext {
  static final String PREFIX = "edit:";
  static final int MAX_VALUES = 10_000;

  private final String id = PREFIX + UUID.randomUUID();
  private final Device device;
  private final String session;
  private final @Nullable EditContext parent;
  private final Map<Key, SavedValue> edited = new LinkedHashMap<>();

  /** For each stored value, the name under which it was last edited. */
  private final Map<Key, Key> lastNames = new HashMap<>();

  /** A parameter of the offline or the online device. */
  public record Key(NodeSpec.View view, String name) {}

  public EditContext(Device device, String session, @Nullable EditContext parent) {
    this.device = device;
    this.session = session;
    this.parent = parent;
  }

  public String id() {
    return id;
  }

  public Device device() {
    return device;
  }

  public String session() {
    return session;
  }

  public @Nullable EditContext parent() {
    return parent;
  }

  public boolean isWithin(EditContext other) {
    return this == other || (parent != null && parent.isWithin(other));
  }

  /** The edited value, here or in a parent; null if there is none. */
  @Nullable SavedValue get(Key key) {
    SavedValue value;
    synchronized (this) {
      value = edited.get(key);
    }
    return value != null || parent == null ? value : parent.get(key);
  }

  /**
   * Rights, locks and ranges are for Apply to check; this refuses only what could never be applied.
   */
  public synchronized Status put(Actor actor, Binding binding, Key key, Value value) {
    Status allowed =
        !session.equals(actor.session())
            ? Status.of(Status.Code.DENIED, "the edit context is another session's")
            : key.view() == NodeSpec.View.ONLINE
                ? device.writability(key.name())
                : device.offline().writability(key.name());
    if (allowed.isGood() && binding.parameters().find(key.name()) == null) {
      return Status.of(Status.Code.UNKNOWN_NAME, "the description has changed");
    }
    if (allowed.isGood() && edited.size() >= MAX_VALUES && !edited.containsKey(key)) {
      return Status.of(
          Status.Code.OVERLOADED, "an edit context holds at most " + MAX_VALUES + " values");
    }
    if (allowed.isGood()) {
      // An earlier edit of the same value under another name, raw or scaled, must not win at Apply.
      Key former =
          lastNames.put(new Key(key.view(), binding.parameters().storedName(key.name())), key);
      if (former != null && !former.equals(key)) {
        edited.remove(former);
      }
      edited.put(key, SavedValue.of(binding, key.name(), value));
    }
    return allowed;
  }

  /** Gives the edits in their order and forgets them, so that no later Apply sends one again. */
  public synchronized Map<Key, SavedValue> take() {
    Map<Key, SavedValue> taken = new LinkedHashMap<>(edited);
    edited.clear();
    lastNames.clear();
    return taken;
  }
}

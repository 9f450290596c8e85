package io.nameplate.server.opcua.session;

import java.util.List;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/**
 * The room left in a subscription's next message. Milo counts notifications and not bytes, and
 * drops a message that turns out too large. It is used under the subscription's lock.
 */
public final class PublishBudget {
  private final MessageSizes sizes;
  private int left;

  public PublishBudget(MessageSizes sizes) {
    this.sizes = sizes;
  }

  public int sizeOf(Variant value) {
    return sizes.sizeOf(value);
  }

  /** Takes room for one more notification after those gathered, if there is enough. */
  public boolean take(Session session, List<?> gathered, int bytes) {
    if (gathered.isEmpty()) {
      left = sizes.roomFor(session);
    }
    if (bytes > left) {
      return false;
    }
    left -= bytes;
    return true;
  }
}

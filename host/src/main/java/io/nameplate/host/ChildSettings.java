package io.nameplate.host;

import io.nameplate.transport.channel.LinkOptions;
import java.util.HashMap;
import java.util.Map;

/** What a child with an entry in the configuration still has from its parent. */
final class ChildSettings {
  private ChildSettings() {}

  /**
   * Any child has its parent's time-out. A part of the parent has all that its entry leaves out.
   */
  static DeviceSettings configured(DeviceSettings entry, DeviceSettings parent, boolean isPart) {
    DeviceSettings own =
        entry.link().timeout().equals(LinkOptions.DEFAULT.timeout())
            ? entry.withLink(entry.link().withTimeout(parent.link().timeout()))
            : entry;
    if (!isPart) {
      return own;
    }
    Map<String, Object> keys = new HashMap<>(parent.keys());
    keys.putAll(own.keys());
    return own.pinnedTo(own.description() == null ? parent.description() : own.description())
        .allowing(
            own.writeOutputs() || parent.writeOutputs(),
            own.trustVendorReads() || parent.trustVendorReads())
        .withConnection(own.connection() == null ? parent.connection() : own.connection())
        .excluding(parent.exclude())
        .withKeys(keys);
  }
}

package io.nameplate.host;

import io.nameplate.drivers.Child;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps a module that two bridges of one chassis reach with the bridge that had it first. */
final class SharedChildren {
  private final Inventory inventory;
  private final Device parent;

  /** By slot, the devices that sit beside the parent and are served at addresses of their own. */
  private final Map<Integer, Device> bridges = new HashMap<>();

  SharedChildren(Inventory inventory, Device parent, List<Child> found) {
    this.inventory = inventory;
    this.parent = parent;
    for (Child child : found) {
      DeviceIdentity identity = child.identity();
      if (child.isBridge() && identity != null && inventory.listedAt(child.endpoint()).isEmpty()) {
        inventory
            .knownAs(identity)
            .filter(each -> each != parent && each.origin() != Device.Origin.CHILD)
            .findFirst()
            .ifPresent(each -> bridges.put(child.number(), each));
      }
    }
  }

  boolean hasOwnAddress(Child child) {
    return bridges.containsKey(child.number());
  }

  boolean isServedElsewhere(Child child) {
    DeviceIdentity identity = child.identity();
    return bridges.values().stream()
            .flatMap(bridge -> bridge.children().stream())
            .anyMatch(each -> isAt(each, child.number()))
        || (identity != null
            && inventory.all().stream().anyMatch(each -> holds(each, child.number(), identity)));
  }

  /** One that its own parent has lost does not count, since the module may have been moved. */
  private boolean holds(Device other, int number, DeviceIdentity identity) {
    Child listed = other.childDevices().listedAs();
    DeviceIdentity its = listed == null ? other.binding().identity() : listed.identity();
    return its != null
        && its.isSameDevice(identity)
        && other.parent() != null
        && other.parent() != parent
        && isAt(other, number)
        && (other.link().isOpen() || other.binding().problem().equals(DeviceLink.CONNECTING));
  }

  private static boolean isAt(Device child, int number) {
    Child listed = child.childDevices().listedAs();
    return listed == null ? child.name().endsWith("." + number) : listed.number() == number;
  }
}

package io.nameplate.drivers.enip.rack;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Places;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.link.EnipNetwork;
import io.nameplate.transport.net.Endpoint;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;

/** Decides which devices are racks, and keeps a walk for each connection to one. */
public final class Racks {
  public static final String SLOTS = "slots";

  static final int BACKPLANE = 1;

  private static final int ROCKWELL = 1;
  private static final Set<Integer> ADAPTER_OR_CONTROLLER = Set.of(12, 14);
  private static final int HIGHEST_SLOT = 255;

  private final EnipNetwork network;

  /** By channel, so that what a walk has learnt ends with its connection. */
  private final Map<DeviceChannel, RackWalk> walks =
      Collections.synchronizedMap(new WeakHashMap<>());

  public Racks(EnipNetwork network) {
    this.network = network;
  }

  /** Checks the value of the key {@code slots}. */
  public static String checkSlots(String text) {
    Places.parse(text, 0, HIGHEST_SLOT);
    return text.strip();
  }

  public CompletableFuture<List<Child>> modulesOf(ConnectedDevice parent, boolean seek) {
    Endpoint at = parent.settings().endpoint();
    Object slots = parent.settings().keys().get(SLOTS);
    if (!at.protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL)
        || (slots == null && !(seek && isKnown(parent.identity()) && !isInBackplane(at.route())))) {
      return completedFuture(List.of());
    }
    List<Integer> listed = slots == null ? null : Places.parse(slots.toString(), 0, HIGHEST_SLOT);
    return listed != null && listed.isEmpty()
        ? completedFuture(List.of())
        : walks
            .computeIfAbsent(parent.channel(), channel -> new RackWalk(network))
            .run(parent, listed);
  }

  /** The Port object cannot tell, since devices without a backplane list one too. */
  static boolean isKnown(DeviceIdentity identity) {
    Integer type = identity.deviceType();
    return identity.vendorId() == ROCKWELL && type != null && ADAPTER_OR_CONTROLLER.contains(type);
  }

  /** The slots behind such a device are the ones beside it. */
  private static boolean isInBackplane(Route route) {
    if (route.isDirect()) {
      return false;
    }
    Route.Hop last = route.hops().get(route.hops().size() - 1);
    return last.port() == BACKPLANE && !last.link().contains(".");
  }
}

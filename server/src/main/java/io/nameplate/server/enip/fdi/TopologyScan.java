package io.nameplate.server.enip.fdi;

import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.EtherNetIp;
import io.nameplate.server.format.XmlText;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.net.Discovered;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/** One scan for an FDI host: of the configured targets, and of nothing that the host names. */
public final class TopologyScan {
  private static final String NAMESPACE = "urn:nameplate:fdi:scan";

  private final Plant plant;
  private final Queue<Discovered> found = new ConcurrentLinkedQueue<>();
  private final CompletableFuture<?> done;

  public TopologyScan(Plant plant, Actor actor) {
    this.plant = plant;
    // A host connects to what it is told of at once, so the new links must be up by then.
    done =
        plant
            .scans()
            .scan(
                actor,
                plant.scans().scanTargets().stream()
                    .filter(target -> target.protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL))
                    .toList(),
                found::add)
            .thenCompose(
                added ->
                    CompletableFuture.allOf(
                        added.stream()
                            .map(Device::firstContact)
                            .toArray(CompletableFuture<?>[]::new)));
  }

  /** Whether the scan has ended within this time. */
  public CompletableFuture<Boolean> await(Duration patience) {
    return done.thenApply(ended -> true)
        .completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * The devices found so far and those that the plant is connected to (IEC 62769-102-2, 5.3 to
   * 5.13).
   */
  public String xml() {
    Map<String, Discovered> devices = new HashMap<>();
    Stream.concat(found.stream(), connected(plant).stream())
        .forEach(seen -> devices.put(address(seen), seen));
    Element network = XmlText.root(NAMESPACE, "Network");
    devices.values().stream()
        .sorted(Comparator.comparing(Discovered::address).thenComparing(TopologyScan::address))
        .forEach(
            seen -> {
              CipIdentity identity = CipIdentity.of(seen.identity());
              XmlText.add(
                  XmlText.add(network, "ConnectionPoint", "Address", address(seen)),
                  "Identification",
                  "ProtocolIdentifier",
                  EtherNetIp.PROTOCOL_IDENTIFIER,
                  "Version",
                  "1.0.0",
                  "Manufacturer",
                  identity.vendorId(),
                  "DeviceModel",
                  identity.productCode(),
                  "DeviceRevision",
                  identity.majorRevision(),
                  "ExtendedDeviceRevision",
                  identity.revisionText() + ".0",
                  "SerialNumber",
                  identity.serialText(),
                  "DeviceType",
                  identity.deviceType(),
                  "ProductName",
                  identity.productName());
            });
    return XmlText.text(network);
  }

  /** The devices that the plant is connected to now. */
  public static List<Discovered> connected(Plant plant) {
    List<Discovered> devices = new ArrayList<>();
    for (Device device : plant.devices()) {
      Binding binding = device.binding();
      DeviceIdentity identity = binding.identity();
      if (binding.state() == LinkState.CONNECTED && identity != null && isEtherNetIp(device)) {
        devices.add(new Discovered(device.settings().endpoint(), identity));
      }
    }
    return devices;
  }

  private static String address(Discovered seen) {
    return seen.address() + (seen.route().isDirect() ? "" : " route " + seen.route());
  }

  public static boolean isEtherNetIp(Device device) {
    return device.settings().endpoint().protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL);
  }
}

package io.nameplate.server.enip.fdt;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.enip.SafetyIds;
import io.nameplate.drivers.enip.StatusWord;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.packages.Description;
import io.nameplate.packages.fdt.CipConnection;
import io.nameplate.packages.fdt.ConnectionConfiguration;
import io.nameplate.packages.fdt.FdtView;
import io.nameplate.server.enip.fdi.TopologyScan;
import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.net.Discovered;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Writes descriptions, devices and scans as FDT's XML. */
public final class FdtExport {
  private FdtExport() {}

  /** The {@code CIPNode} of a product; its serial number is 0, as IEC 62453-302 asks offline. */
  public static String node(Description description, String nodeId, @Nullable String connection) {
    return node(
        description,
        identityOf(description),
        nodeId,
        connection,
        ConnectionConfiguration.of(description, connection).map(ConnectionConfiguration::defaults),
        SafetyIds.NONE);
  }

  /**
   * The {@code CIPNode} of a device, with the identity of the device that was last seen there. Its
   * configuration is the present one or none, since a tool may send it back to the device.
   */
  public static CompletableFuture<String> node(Device device) {
    Binding binding = device.binding();
    DeviceSettings settings = device.settings();
    DeviceIdentity identity = binding.identity();
    if (!TopologyScan.isEtherNetIp(device)) {
      throw new HostException(Status.Code.NOT_SUPPORTED, device.name() + " is no CIP device");
    }
    return ConnectionConfiguration.of(binding.description(), settings.connection())
        .map(wanted -> present(device, wanted))
        .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty()))
        .thenCombineAsync(
            device
                .channel()
                .filter(channel -> device.isSafetyDevice())
                .map(SafetyIds::of)
                .orElse(CompletableFuture.completedFuture(SafetyIds.NONE)),
            (configuration, safety) ->
                node(
                    binding.description(),
                    identity == null ? identityOf(binding.description()) : CipIdentity.of(identity),
                    CipElements.nodeOf(settings.address(), settings.route()),
                    settings.connection(),
                    configuration,
                    safety));
  }

  /** An {@code FDTChannel} for each assembly. */
  public static String channels(Description description) {
    ElementWriter list = ElementWriter.list(CipProfile.CHANNEL);
    FdtView.of(description)
        .communication()
        .channels()
        .forEach(channel -> MemberElements.channel(list, channel));
    return list.text();
  }

  /** A {@code CIPDevice} for each device, given with its status word, in the map's order. */
  public static String scan(Map<Discovered, Integer> devices) {
    ElementWriter list = ElementWriter.list(CipProfile.NODE);
    devices.forEach((seen, status) -> CipElements.device(list, seen, status));
    return list.text();
  }

  /** The same for the plant's devices that answer now. */
  public static CompletableFuture<String> scan(Plant plant) {
    Map<Discovered, CompletableFuture<Optional<Integer>>> asked = new LinkedHashMap<>();
    for (Device device : plant.devices()) {
      Optional.ofNullable(discovered(device)).ifPresent(seen -> asked.put(seen, statusOf(device)));
    }
    return CompletableFuture.allOf(asked.values().toArray(CompletableFuture<?>[]::new))
        .thenApplyAsync(
            done -> {
              Map<Discovered, Integer> devices = new LinkedHashMap<>();
              asked.forEach(
                  (seen, status) -> status.join().ifPresent(word -> devices.put(seen, word)));
              return scan(devices);
            });
  }

  /** Whether the text of a {@code connection} setting names this connection. */
  public static boolean names(@Nullable String setting, CipConnection connection) {
    return connection.id().equalsIgnoreCase(setting);
  }

  static @Nullable Discovered discovered(Device device) {
    DeviceIdentity identity = device.binding().identity();
    return identity == null || !TopologyScan.isEtherNetIp(device)
        ? null
        : new Discovered(device.settings().endpoint(), identity);
  }

  static CompletableFuture<Optional<Integer>> statusOf(Device device) {
    return device
        .channel()
        .map(StatusWord::of)
        .orElse(CompletableFuture.completedFuture(Optional.empty()));
  }

  private static CompletableFuture<Optional<Bytes>> present(
      Device device, ConnectionConfiguration wanted) {
    return device
        .read(List.of(wanted.channel()), Duration.ZERO)
        .thenApply(
            readings ->
                readings.get(0).status().isGood()
                        && readings.get(0).value() instanceof Value.Octets octets
                        && octets.value().size() == wanted.defaults().size()
                    ? Optional.of(octets.value())
                    : Optional.empty());
  }

  private static String node(
      Description description,
      CipIdentity identity,
      String nodeId,
      @Nullable String connection,
      Optional<Bytes> configuration,
      SafetyIds safety) {
    FdtView view = FdtView.of(description);
    ElementWriter node =
        ElementWriter.root(CipProfile.NODE, "CIPNode")
            .set(
                "fdtpar:configurationData",
                configuration.orElse(null),
                "sclId",
                safety.configuration(),
                "unId",
                safety.node());
    CipElements.identity(node, identity);
    CipElements.nodeId(node, nodeId);
    ConnectionElements.possible(node, view.communication());
    ConnectionElements.current(node, view.communication(), each -> names(connection, each));
    ElementWriter definitions = node.add("AssemblyMemberDefinitions");
    view.definitions().forEach(each -> MemberElements.definition(definitions, each));
    return node.text();
  }

  private static CipIdentity identityOf(Description description) {
    Description.Product product = description.product();
    return new CipIdentity(
        product.vendorId(),
        requireNonNullElse(product.deviceType(), 0),
        product.productCode(),
        product.majorRevision(),
        product.minorRevision(),
        0,
        product.productName());
  }
}

package io.nameplate.host;

import io.nameplate.host.live.KnownIdentity;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns what a scan found into devices of the plant. */
final class ScanResults {
  private static final Logger log = LoggerFactory.getLogger(ScanResults.class);
  private static final Pattern UNFIT = Pattern.compile("[^A-Za-z0-9_.-]+");

  private final Inventory inventory;

  ScanResults(Inventory inventory) {
    this.inventory = inventory;
  }

  /** Adds the devices that are new and follows those that have moved; gives the added devices. */
  List<Device> adopt(List<Discovered> found) {
    Map<DeviceAddress, List<Device>> byAddress =
        inventory.all().stream()
            .collect(Collectors.groupingBy(each -> each.link().endpoint().address()));
    List<Device> added = new ArrayList<>();
    List<Discovered> unknown = new ArrayList<>();
    for (Discovered seen : found) {
      if (at(byAddress, seen)
              .noneMatch(
                  each ->
                      each.origin() != Device.Origin.SCANNED
                          || is(each, seen, DeviceIdentity::isSameDevice))
          && !follow(seen, found)) {
        unknown.add(seen);
      }
    }
    for (Discovered seen : unknown) {
      // Another device of the same product at a known address is a replacement, not a new device.
      if (at(byAddress, seen).noneMatch(each -> is(each, seen, DeviceIdentity::isSameProduct))) {
        added.add(inventory.open(seen));
      }
    }
    return added;
  }

  /** Serial numbers do repeat, so a device moves only if it has left its old address. */
  private boolean follow(Discovered seen, List<Discovered> found) {
    Optional<Device> moved =
        inventory
            .knownAs(seen.identity())
            .filter(
                each ->
                    each.origin() == Device.Origin.SCANNED
                        && each.binding().state() != LinkState.CONNECTED)
            .filter(
                each ->
                    found.stream()
                        .noneMatch(
                            other ->
                                each.settings().endpoint().equals(other.endpoint())
                                    && is(each, other, DeviceIdentity::isSameDevice)))
            .findFirst();
    moved.ifPresent(
        device -> {
          log.info(
              "{} has moved from {} to {}",
              device.name(),
              device.settings().location(),
              seen.address());
          inventory.move(device, seen.endpoint());
        });
    return moved.isPresent();
  }

  private static Stream<Device> at(Map<DeviceAddress, List<Device>> byAddress, Discovered seen) {
    return byAddress.getOrDefault(seen.address(), List.of()).stream()
        .filter(each -> each.link().endpoint().equals(seen.endpoint()));
  }

  private static boolean is(
      Device device, Discovered seen, BiPredicate<DeviceIdentity, DeviceIdentity> same) {
    KnownIdentity known = device.link().known();
    return known != null && same.test(known.identity(), seen.identity());
  }

  static String nameFor(DeviceIdentity identity, Predicate<String> taken) {
    String product =
        identity.productName().isBlank()
            ? "Device"
            : UNFIT.matcher(identity.productName().strip()).replaceAll("_");
    String serial = UNFIT.matcher(identity.serialText()).replaceAll("_");
    serial = serial.substring(0, Math.min(serial.length(), DeviceSettings.MAX_NAME / 2));
    for (int n = 1; ; n++) {
      String suffix = "-" + serial + (n == 1 ? "" : "-" + n);
      String name =
          product.substring(
                  0, Math.min(product.length(), DeviceSettings.MAX_NAME - suffix.length()))
              + suffix;
      if (!taken.test(name)) {
        return name;
      }
    }
  }
}

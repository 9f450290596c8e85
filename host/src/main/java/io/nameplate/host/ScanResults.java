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

  /** Adds the units that are new and follows those that have moved; gives the added devices. */
  List<Device> adopt(List<Discovered> found) {
    Map<DeviceAddress, List<Device>> byAddress =
        inventory.all().stream().collect(Collectors.groupingBy(each -> each.settings().address()));
    List<Device> added = new ArrayList<>();
    List<Discovered> strangers = new ArrayList<>();
    for (Discovered unit : found) {
      if (at(byAddress, unit)
              .noneMatch(
                  each ->
                      each.origin() != Device.Origin.SCANNED
                          || is(each, unit, DeviceIdentity::isSameDevice))
          && !follow(unit, found)) {
        strangers.add(unit);
      }
    }
    for (Discovered unit : strangers) {
      // Another unit of the same product at a known address is a replacement, not a new device.
      if (at(byAddress, unit).noneMatch(each -> is(each, unit, DeviceIdentity::isSameProduct))) {
        added.add(inventory.open(unit));
      }
    }
    return added;
  }

  /** Serial numbers do repeat, so a device moves only if its unit has left its old address. */
  private boolean follow(Discovered unit, List<Discovered> found) {
    Optional<Device> moved =
        inventory
            .knownAs(unit.identity())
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
              unit.address());
          inventory.move(device, unit.endpoint());
        });
    return moved.isPresent();
  }

  private static Stream<Device> at(Map<DeviceAddress, List<Device>> byAddress, Discovered unit) {
    return byAddress.getOrDefault(unit.address(), List.of()).stream()
        .filter(each -> each.settings().endpoint().equals(unit.endpoint()));
  }

  private static boolean is(
      Device device, Discovered unit, BiPredicate<DeviceIdentity, DeviceIdentity> same) {
    KnownIdentity known = device.link().known();
    return known != null && same.test(known.unit(), unit.identity());
  }

  static String nameFor(DeviceIdentity unit, Predicate<String> taken) {
    String product =
        unit.productName().isBlank()
            ? "Device"
            : UNFIT.matcher(unit.productName().strip()).replaceAll("_");
    String serial = UNFIT.matcher(unit.serialText()).replaceAll("_");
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

package io.nameplate.transport.profinet;

import static java.util.stream.Collectors.joining;

import io.nameplate.transport.channel.DeviceIdentity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a station or one of its modules has said of itself, as far as its description follows from
 * that. It is stored in the identity, so that a device has its parameters while it is silent.
 *
 * @param slot 0 for the station
 * @param submodules those in the slot; for the station, also its interface and ports
 * @param imCarrier the submodule with its I&M data, if it has any of its own
 * @param imSupported bit n is set if it has I&Mn
 */
public record SlotContent(
    int slot, List<Submodule> submodules, @Nullable Submodule imCarrier, int imSupported) {
  /** The scheme of PROFINET addresses. It is stored. */
  public static final String PROTOCOL = "profinet";

  /** Keys of {@link DeviceIdentity#nameplate}. */
  public static final String STATION_NAME = "StationName";

  public static final String ORDER_ID = "ProductCode";
  private static final String CONTENT = "Slot";

  public SlotContent {
    submodules = List.copyOf(submodules);
  }

  /** The submodules of all that are plugged that belong to a slot's device. */
  public static List<Submodule> belongingTo(int slot, List<Submodule> plugged) {
    int head =
        plugged.stream()
            .filter(Submodule::isInterface)
            .mapToInt(Submodule::slot)
            .findFirst()
            .orElse(0);
    return plugged.stream()
        .filter(
            each ->
                each.slot() == slot
                    || (slot == 0 && each.slot() == head && (each.isInterface() || each.isPort())))
        .toList();
  }

  /** Empty for a station that only DCP has seen. */
  public static Optional<SlotContent> of(DeviceIdentity identity) {
    return Optional.ofNullable(identity.nameplate().get(CONTENT)).map(SlotContent::parse);
  }

  /** A module is told from another in the same slot by its ident number, as its device type. */
  public DeviceIdentity identity(
      DeviceObject station, Im0 im0, String product, @Nullable String stationName) {
    Map<String, String> nameplate = new HashMap<>(Map.of(CONTENT, text(), ORDER_ID, im0.orderId()));
    if (imCarrier != null) {
      nameplate.put("HardwareRevision", String.valueOf(im0.hardwareRevision()));
      nameplate.put("SoftwareRevision", im0.softwareRevision());
    }
    if (stationName != null) {
      nameplate.put(STATION_NAME, stationName);
    }
    return new DeviceIdentity(
        PROTOCOL,
        station.vendorId(),
        slot == 0 ? null : (Integer) (int) submodules.get(0).moduleIdent(),
        station.deviceId(),
        im0.major(),
        im0.minor(),
        im0.softwareRevision(),
        im0.serialNumber(),
        product,
        nameplate);
  }

  /** This form is stored, and never changes. */
  public String text() {
    return slot
        + ";"
        + imSupported
        + ";"
        + (imCarrier == null ? "" : textOf(imCarrier))
        + ";"
        + submodules.stream().map(SlotContent::textOf).collect(joining(" "));
  }

  private static String textOf(Submodule each) {
    return each.api()
        + "/"
        + each.slot()
        + "/"
        + each.moduleIdent()
        + "/"
        + each.subslot()
        + "/"
        + each.ident();
  }

  private static SlotContent parse(String text) {
    String[] parts = text.split(";", -1);
    return new SlotContent(
        Integer.parseInt(parts[0]),
        submodulesIn(parts[3]),
        submodulesIn(parts[2]).stream().findFirst().orElse(null),
        Integer.parseInt(parts[1]));
  }

  private static List<Submodule> submodulesIn(String text) {
    return Stream.of(text.split(" ", -1))
        .filter(each -> !each.isEmpty())
        .map(each -> Stream.of(each.split("/", -1)).mapToLong(Long::parseLong).toArray())
        .map(n -> new Submodule(n[0], (int) n[1], n[2], (int) n[3], n[4]))
        .toList();
  }
}

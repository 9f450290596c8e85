package io.nameplate.server.config;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantCare;
import io.nameplate.server.format.CsvFile;
import io.nameplate.server.format.ProductNames;
import io.nameplate.transport.channel.DeviceIdentity;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes devices as a table that is also a device list. */
public final class InventoryFile {
  /**
   * Description is the pinned file alone: a match that came back as a pin would outlast its device.
   */
  private static final List<String> KEYS =
      List.of("Name", "Address", "Route", "Area", "Remark", "Description", "Connection", "Exclude");

  /** What the server has found, and a device list passes over. */
  static final List<String> FINDINGS =
      List.of(
          "Parent",
          "Product name",
          "Vendor ID",
          "Product code",
          "Revision",
          "Serial number",
          "Matched to",
          "State",
          "Health",
          "Last backup");

  private InventoryFile() {}

  /** A child comes with its parents, without which a list could not name it. */
  public static void write(Plant plant, Collection<Device> devices, OutputStream out)
      throws IOException {
    // By name, which puts a parent before its children.
    Map<String, Device> rows = new TreeMap<>();
    for (Device device : devices) {
      Stream.iterate(
              device,
              Objects::nonNull,
              each -> each.origin() == Device.Origin.CHILD ? each.parent() : null)
          .forEach(each -> rows.put(each.name(), each));
    }
    CsvFile csv = new CsvFile(out);
    csv.printRecord(Stream.concat(KEYS.stream(), FINDINGS.stream()));
    for (Device device : rows.values()) {
      csv.printRecord(Stream.concat(keys(plant.care(), device), findings(plant.care(), device)));
    }
    csv.flush();
  }

  /** With an address, a child would come back as a device of its own. */
  private static Stream<String> keys(PlantCare care, Device device) {
    DeviceSettings settings = device.settings();
    boolean isChild = device.origin() == Device.Origin.CHILD;
    return Stream.of(
            settings.name(),
            isChild ? "" : settings.endpoint().addressText(),
            isChild || settings.route().isDirect() ? "" : settings.route().toString(),
            care.areaOf(device),
            care.remarkOf(device),
            requireNonNullElse(settings.description(), "").replaceFirst(".*[/\\\\]", ""),
            requireNonNullElse(settings.connection(), ""),
            String.join(", ", settings.exclude()))
        .map(InventoryFile::text);
  }

  private static Stream<String> findings(PlantCare care, Device device) {
    Binding binding = device.binding();
    Optional<DeviceIdentity> identity = Optional.ofNullable(binding.identity());
    return Stream.of(
        text(Optional.ofNullable(device.parent()).map(Device::name).orElse("")),
        text(identity.map(each -> ProductNames.of(each, binding.description())).orElse("")),
        CsvFile.cell(identity.map(DeviceIdentity::vendorId).orElse(null)),
        CsvFile.cell(identity.map(DeviceIdentity::productCode).orElse(null)),
        text(identity.map(DeviceIdentity::revisionText).orElse("")),
        text(identity.map(DeviceIdentity::serialText).orElse("")),
        text(requireNonNullElse(binding.match().fileName(), "")),
        CsvFile.cell(binding.state()),
        CsvFile.cell(device.health().state()),
        CsvFile.cell(care.lastBackup(device).orElse(null)));
  }

  private static String text(String text) {
    return CsvFile.textCell(SourceText.printable(text));
  }
}

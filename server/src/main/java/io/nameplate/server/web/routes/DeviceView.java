package io.nameplate.server.web.routes;

import io.nameplate.drivers.Health;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantCare;
import io.nameplate.host.store.Matter;
import io.nameplate.server.format.ProductNames;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A line of the plant's list. The identity is null until the device has answered once.
 *
 * @param reasons why the health is not normal
 * @param problem why the device is not connected
 * @param revision as the protocol writes it; empty if the device tells none
 * @param parent the device in whose slot or at whose port it is
 * @param area its own or its parent's; empty for none
 * @param lastBackup when its settings were last read whole
 * @param attention the kinds of its matters that need attention
 */
record DeviceView(
    String name,
    String address,
    String route,
    String state,
    Health.State health,
    List<String> reasons,
    String problem,
    @Nullable Integer vendorId,
    @Nullable Integer deviceType,
    @Nullable Integer productCode,
    @Nullable Integer majorRevision,
    @Nullable Integer minorRevision,
    @Nullable String revision,
    @Nullable String productName,
    @Nullable String serialNumber,
    @Nullable String description,
    String match,
    Device.Origin origin,
    @Nullable String parent,
    String area,
    String remark,
    @Nullable Instant lastBackup,
    List<String> attention) {

  static DeviceView of(Plant plant, Device device) {
    PlantCare care = plant.care();
    DeviceSettings settings = device.settings();
    Binding binding = device.binding();
    Health health = device.health();
    Optional<DeviceIdentity> identity = Optional.ofNullable(binding.identity());
    return new DeviceView(
        settings.name(),
        settings.endpoint().addressText(),
        settings.route().equals(Route.DIRECT) ? "" : settings.route().toString(),
        binding.state().toString(),
        health.state(),
        health.reasons(),
        binding.problem(),
        identity.map(DeviceIdentity::vendorId).orElse(null),
        identity.map(DeviceIdentity::deviceType).orElse(null),
        identity.map(DeviceIdentity::productCode).orElse(null),
        identity.map(DeviceIdentity::majorRevision).orElse(null),
        identity.map(DeviceIdentity::minorRevision).orElse(null),
        identity.map(DeviceIdentity::revisionText).orElse(null),
        identity.map(each -> ProductNames.of(each, binding.description())).orElse(null),
        identity.map(DeviceIdentity::serialText).orElse(null),
        binding.match().fileName(),
        binding.match().kind().toString(),
        device.origin(),
        Optional.ofNullable(device.parent()).map(Device::name).orElse(null),
        care.areaOf(device),
        care.remarkOf(device),
        care.lastBackup(device).orElse(null),
        Stream.of(Matter.Kind.values())
            .filter(kind -> care.attention().find(settings.name(), kind).isPresent())
            .map(Matter.Kind::word)
            .toList());
  }
}

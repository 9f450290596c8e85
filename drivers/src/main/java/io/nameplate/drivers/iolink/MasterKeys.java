package io.nameplate.drivers.iolink;

import static java.util.stream.Collectors.joining;

import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.DriverSettings;
import io.nameplate.drivers.Places;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.iolink.dialect.MasterDialect;
import io.nameplate.transport.iolink.dialect.MasterDialects;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The keys {@code ioLink} and {@code ports}, and what holds for a device without them. */
final class MasterKeys {
  private static final String DIALECT = "ioLink";
  private static final String PORTS = "ports";
  private static final String NONE = "none";
  private static final int LAST_PORT = 32;

  static final Map<String, UnaryOperator<String>> CHECKS =
      Map.of(DIALECT, MasterKeys::checkDialect, PORTS, MasterKeys::checkPorts);

  private MasterKeys() {}

  static Optional<MasterDialect> dialectOf(ConnectedDevice device) {
    Object given = device.settings().keys().get(DIALECT);
    return given == null || !isEtherNetIp(device)
        ? byIdentity(device)
        : MasterDialects.named(checkDialect(given.toString()));
  }

  static Optional<MasterDialect> byIdentity(ConnectedDevice device) {
    return isEtherNetIp(device)
        ? MasterDialects.of(CipIdentity.of(device.identity()))
        : Optional.empty();
  }

  /** Whether the device's own keys ask for its sensors. */
  static boolean asksForSensors(DriverSettings settings) {
    return settings.keys().containsKey(DIALECT) || settings.keys().containsKey(PORTS);
  }

  static List<Integer> portsOf(DriverSettings settings) {
    return Places.parse(settings.keys().getOrDefault(PORTS, "1-8").toString(), 1, LAST_PORT);
  }

  private static boolean isEtherNetIp(ConnectedDevice device) {
    return device.identity().protocol().equals(DeviceIdentity.DEFAULT_PROTOCOL);
  }

  private static String checkDialect(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    if (!name.equals(NONE) && MasterDialects.named(name).isEmpty()) {
      throw new IllegalArgumentException(
          "expected "
              + MasterDialects.ALL.stream().map(MasterDialect::name).collect(joining(", "))
              + " or "
              + NONE);
    }
    return name;
  }

  private static String checkPorts(String text) {
    Places.parse(text, 1, LAST_PORT);
    return text.strip();
  }
}

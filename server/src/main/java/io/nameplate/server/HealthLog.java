package io.nameplate.server;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Health;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each change of a device's NE 107 state. */
final class HealthLog implements Plant.Listener {
  private static final Logger log = LoggerFactory.getLogger(HealthLog.class);

  private final Map<String, Health.State> logged = new ConcurrentHashMap<>();

  @Override
  public void healthChanged(Device device, Health before, Health now) {
    // An outage has its own line, and a device that comes back as it was has nothing new to say.
    if (device.binding().state() != LinkState.CONNECTED
        || now.state() == Health.State.UNKNOWN
        || now.state()
            == requireNonNullElse(logged.put(device.name(), now.state()), Health.State.NORMAL)) {
      return;
    }
    if (now.state() == Health.State.NORMAL) {
      log.info("{}: health is NORMAL", device.name());
    } else {
      log.warn(
          "{}: health is {}: {}", device.name(), now.state(), String.join("; ", now.reasons()));
    }
  }

  @Override
  public void removed(Device device, @Nullable Device parent) {
    logged.remove(device.name());
  }
}

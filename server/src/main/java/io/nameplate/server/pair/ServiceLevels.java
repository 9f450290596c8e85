package io.nameplate.server.pair;

import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import java.util.List;

/** The ServiceLevel by which clients choose a server of the pair (OPC 10000-4, 6.6.2.4). */
final class ServiceLevels {
  static final int MAINTENANCE = 0;
  private static final int NO_DATA = 1;
  private static final int LEAST_DEGRADED = 2;
  private static final int HEALTHY = 200;
  private static final int BEST = 255;

  private ServiceLevels() {}

  static int of(Plant plant) {
    List<Device> devices = plant.devices();
    return of(
        plant.isPrimary(),
        (int)
            devices.stream().filter(each -> each.binding().state() == LinkState.CONNECTED).count(),
        devices.size());
  }

  /** With equal shares the primary stays ahead, since only it takes writes. */
  static int of(boolean primary, int reached, int all) {
    if (reached == all) {
      return primary ? BEST : HEALTHY;
    }
    int steps = HEALTHY - 1 - LEAST_DEGRADED;
    return reached == 0
        ? NO_DATA
        : LEAST_DEGRADED + (int) ((long) steps * reached / all) + (primary ? 1 : 0);
  }
}

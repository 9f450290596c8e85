package io.nameplate.simulator;

import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import java.time.InstantSource;
import java.util.List;

/** The demo's I/O block, on a stirred tank with an inlet and an outlet valve. */
final class DemoIoBlock {
  private static final String LEVEL = "Param7";
  private static final String PRESSURE = "Param8";
  private static final String OPEN_INLET = "Param11";
  private static final String OPEN_OUTLET = "Param12";
  private static final String LEVEL_RANGE = "Param21";
  private static final String PRESSURE_RANGE = "Param22";
  private static final String INVERTED = "Param23";
  private static final double SECONDS_TO_FILL = 100;

  private final SimulatedDevice device;
  private double age;
  private double filled = 0.55;

  private DemoIoBlock(SimulatedDevice device) {
    this.device = device;
  }

  static SimulatedDevice create(Description description, long serialNumber, InstantSource clock) {
    SimulatedDevice device =
        new SimulatedDevice(description, serialNumber).drifting(false).clock(clock);
    DemoIoBlock block = new DemoIoBlock(device);
    return device.physics((now, seconds) -> block.advance(seconds));
  }

  private void advance(double seconds) {
    age += seconds;
    double inlet = device.number(OPEN_INLET);
    double outlet = device.number(OPEN_OUTLET);
    filled = Math.max(0, Math.min(1, filled + (inlet - outlet) * seconds / SECONDS_TO_FILL));
    double level = filled * (0.98 + 0.02 * Math.sin(age / 2));
    List<Boolean> inputs =
        List.of(inlet != 0, outlet != 0, level > 0.9, level < 0.1, true, age % 4 < 2);
    int inverted = (int) device.number(INVERTED);
    for (int i = 0; i < inputs.size(); i++) {
      device.set("Param" + (i + 1), new Value.Bool(inputs.get(i) != (((inverted >> i) & 1) != 0)));
    }
    device
        .set(LEVEL, microamps(level, LEVEL_RANGE))
        .set(PRESSURE, microamps(0.2 + 0.5 * level + 0.01 * Math.sin(age), PRESSURE_RANGE));
  }

  private double microamps(double share, String range) {
    return switch ((int) device.number(range)) {
      case 1 -> 20_000 * share;
      case 2 -> 4_000 + 16_000 * share;
      default -> 0;
    };
  }
}

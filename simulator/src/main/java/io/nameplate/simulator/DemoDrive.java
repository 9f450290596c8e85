package io.nameplate.simulator;

import io.nameplate.packages.Description;
import java.time.InstantSource;

/** The demo's drive: the motor follows the reference along the ramps. */
final class DemoDrive {
  static final String SPEED = "Param1";
  private static final String FREQUENCY = "Param2";
  private static final String CURRENT = "Param3";
  private static final String VOLTAGE = "Param4";
  private static final String HEAT_SINK = "Param5";
  private static final String STATE = "Param6";
  private static final String STATUS = "Param7";
  private static final String RUN = "Param10";
  private static final String REFERENCE = "Param11";
  private static final String ACCELERATION_MS = "Param12";
  private static final String DECELERATION_MS = "Param13";
  private static final String MAXIMUM_SPEED = "Param14";
  private static final String RATED_CURRENT = "Param20";
  private static final String RATED_VOLTAGE = "Param21";
  private static final String CONTROL = "Param30";
  private static final String NETWORK_REFERENCE = "Param31";

  // Bits of the control byte and of the status byte.
  private static final int RUN_BIT = 0x01;
  private static final int RUNNING = 0x04;
  private static final int READY = 0x10;
  private static final int FROM_NETWORK = 0x20;
  private static final int REFERENCE_FROM_NETWORK = 0x40;
  private static final int AT_REFERENCE = 0x80;

  /** Of a four-pole motor at 50 Hz. */
  private static final double BASE_SPEED = 1500;

  private final SimulatedDevice device;
  private double age;
  private double speed;
  private double heatSink = 40;

  private DemoDrive(SimulatedDevice device) {
    this.device = device;
    speed = device.number(REFERENCE);
  }

  static SimulatedDevice create(Description description, long serialNumber, InstantSource clock) {
    SimulatedDevice device =
        new SimulatedDevice(description, serialNumber).drifting(false).clock(clock);
    DemoDrive drive = new DemoDrive(device);
    return device.physics((now, seconds) -> drive.advance(seconds));
  }

  private void advance(double seconds) {
    age += seconds;
    int control = (int) device.number(CONTROL);
    boolean run =
        (control & FROM_NETWORK) != 0 ? (control & RUN_BIT) != 0 : device.number(RUN) != 0;
    double reference =
        device.number((control & REFERENCE_FROM_NETWORK) != 0 ? NETWORK_REFERENCE : REFERENCE);
    double maximum = device.number(MAXIMUM_SPEED);
    double target = run ? Math.min(reference, maximum) : 0;
    double step =
        maximum
            * 1000
            * seconds
            / Math.max(1, device.number(target > speed ? ACCELERATION_MS : DECELERATION_MS));
    speed = target > speed ? Math.min(target, speed + step) : Math.max(target, speed - step);

    // A pump's torque goes with the square of its speed.
    double share = Math.min(1, speed / BASE_SPEED);
    double load = speed == 0 ? 0 : (0.3 + 0.65 * share * share) * (1 + 0.03 * Math.sin(age / 1.3));
    double warm = 25 + 25 * load;
    heatSink = warm + (heatSink - warm) * Math.exp(-seconds / 60);
    device
        .set(SPEED, speed)
        .set(FREQUENCY, 5000 * speed / BASE_SPEED)
        .set(CURRENT, load * device.number(RATED_CURRENT))
        .set(VOLTAGE, share * device.number(RATED_VOLTAGE))
        .set(HEAT_SINK, 10 * heatSink)
        .set(STATE, run ? 4 : speed > 0 ? 5 : 3)
        .set(
            STATUS,
            READY
                | (run || speed > 0 ? RUNNING : 0)
                | (run && speed == target ? AT_REFERENCE : 0)
                | (control & (FROM_NETWORK | REFERENCE_FROM_NETWORK)));
  }
}

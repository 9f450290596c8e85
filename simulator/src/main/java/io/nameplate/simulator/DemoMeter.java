package io.nameplate.simulator;

import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.transport.cip.GeneralStatus;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The demo's Coriolis meter, in the line behind the pump. */
final class DemoMeter {
  private static final double KG_PER_HOUR_PER_RPM = 1;

  /** What the sensor shows at no flow, in kg/h, until a zero-point calibration takes it away. */
  private static final double SENSOR_OFFSET = 3.2;

  private static final double ZERO_SECONDS = 8;
  private static final int ZERO_RUNNING = 1;
  private static final int ZERO_DONE = 2;
  private static final int FORWARD_ONLY = 1;
  private static final int HOLD = 2;

  private final SimulatedDevice device;
  private final DoubleSupplier pumpSpeed;
  private double age;
  private double zeroStart;
  private double damped = Double.NaN;

  private DemoMeter(SimulatedDevice device, DoubleSupplier pumpSpeed) {
    this.device = device;
    this.pumpSpeed = pumpSpeed;
  }

  static SimulatedDevice create(
      Description description, long serialNumber, InstantSource clock, DoubleSupplier pumpSpeed) {
    SimulatedDevice device =
        new SimulatedDevice(description, serialNumber).drifting(false).clock(clock);
    DemoMeter meter = new DemoMeter(device, pumpSpeed);
    Instant calibrated = clock.instant().truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(200));
    return device
        .set("factory_calibration_date", new Value.Moment(calibrated))
        .set("zero_time", new Value.Moment(calibrated.plus(Duration.ofHours(9))))
        .set("next_service_date", new Value.Moment(calibrated.plus(Duration.ofDays(730))))
        .onCommand("reset_totalizer", meter::resetTotalizer)
        .onCommand("start_zero", meter::startZero)
        .onCommand("write_service_password", meter::logIn)
        .onCommand(
            "write_meter_factor",
            () ->
                device.number("access_level") == 0
                    ? GeneralStatus.PRIVILEGE_VIOLATION
                    : GeneralStatus.SUCCESS)
        .physics(meter::advance);
  }

  private void advance(Instant now, double seconds) {
    age += seconds;
    boolean zeroing = calibrate(now);
    // The line is shut for a calibration.
    double actual =
        zeroing
            ? 0
            : KG_PER_HOUR_PER_RPM
                * pumpSpeed.getAsDouble()
                * (1 + 0.02 * wave(23) + 0.005 * wave(3.7));
    double sensed =
        (actual + SENSOR_OFFSET - device.number("zero_point"))
            * device.number("meter_factor")
            * (device.number("flow_direction") == 0 ? 1 : -1);
    double damping = device.number("damping");
    damped =
        Double.isNaN(damped) || damping <= 0
            ? sensed
            : sensed + (damped - sensed) * Math.exp(-seconds / damping);
    boolean cutOff = Math.abs(damped) < device.number("low_flow_cutoff");
    double flow = cutOff ? 0 : damped;
    double temperature = 42 + 1.5 * wave(180) + 0.1 * wave(11);
    double density = 1048 - 0.45 * (temperature - 20);
    double mode = device.number("totalizer_mode");
    double counted = mode == HOLD ? 0 : mode == FORWARD_ONLY ? Math.max(0, flow) : flow;
    boolean serviceDue =
        device.get("next_service_date") instanceof Value.Moment due && !now.isBefore(due.value());
    device
        .set("mass_flow", flow)
        .set("volume_flow", flow / density)
        .set("density", density)
        .set("temperature", temperature)
        .set("totalizer", device.number("totalizer") + counted * seconds / 3600)
        .set("tube_frequency", 100 * 9000 / Math.sqrt(density + 900))
        .set(
            "pickoff_amplitudes",
            new Value.Array(
                List.of(new Value.Real(212 + 0.6 * wave(7)), new Value.Real(209 + 0.6 * wave(9)))))
        .set(
            "diagnostics",
            (cutOff ? 1 : 0) | (flow < 0 ? 2 : 0) | (zeroing ? 4 : 0) | (serviceDue ? 8 : 0));
  }

  /** Moves a running calibration on, and says whether it is still running. */
  private boolean calibrate(Instant now) {
    if (device.number("zero_state") != ZERO_RUNNING) {
      return false;
    }
    double overdue = age - zeroStart - ZERO_SECONDS;
    device.set("zero_progress", Math.min(100, Math.floor(100 * (age - zeroStart) / ZERO_SECONDS)));
    if (overdue >= 0) {
      device
          .set("zero_state", ZERO_DONE)
          .set("zero_point", SENSOR_OFFSET)
          .set("zero_time", new Value.Moment(now.minusMillis(Math.round(1000 * overdue))));
    }
    return overdue < 0;
  }

  private GeneralStatus startZero() {
    if (device.number("zero_state") == ZERO_RUNNING) {
      return GeneralStatus.OBJECT_STATE_CONFLICT;
    }
    zeroStart = age;
    device.set("zero_state", ZERO_RUNNING).set("zero_progress", 0);
    return GeneralStatus.SUCCESS;
  }

  private GeneralStatus resetTotalizer() {
    device.set("totalizer", 0);
    return GeneralStatus.SUCCESS;
  }

  private GeneralStatus logIn() {
    Value given = device.get("service_password");
    boolean right = given.equals(new Value.Text(DemoPlant.SERVICE_PASSWORD));
    device.set("access_level", right ? 1 : 0);
    return right || given.equals(new Value.Text(""))
        ? GeneralStatus.SUCCESS
        : GeneralStatus.PRIVILEGE_VIOLATION;
  }

  private double wave(double period) {
    return Math.sin(2 * Math.PI * age / period);
  }
}

package io.nameplate.simulator;

import io.nameplate.packages.Description;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.transport.profinet.Diagnosis;
import java.time.InstantSource;

/** The demo's PROFINET station: digital and analog inputs, valves, and an agitator's drive. */
final class DemoStation {
  static final String FILE = "GSDML-V2.35-Nameplate-RS20-20260101.xml";

  private static final int ANALOG_SLOT = 2;
  private static final int SENSOR_DRIFT = 256;
  private static final int CALIBRATION_OVERDUE = 1;

  private DemoStation() {}

  static SimulatedStation create(Description description, InstantSource clock) {
    SimulatedStation station =
        new SimulatedStation(Gsdml.of(description).orElseThrow(), 0x0020_0417, clock);
    station.rename("tank-io");
    station.setNeighbour(1, "port-003", "switch-1");
    station.setDiagnoses(
        new Diagnosis(
            0,
            ANALOG_SLOT,
            1,
            1,
            Diagnosis.Severity.MAINTENANCE_REQUIRED,
            0,
            new Diagnosis.ChannelError(SENSOR_DRIFT, CALIBRATION_OVERDUE, 12)));
    return station;
  }
}

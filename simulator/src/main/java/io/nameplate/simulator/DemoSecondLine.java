package io.nameplate.simulator;

import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Cabling;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.net.DeviceAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.function.DoubleSupplier;

/** A second pump and meter for the demo, to which things happen that the first are spared. */
public final class DemoSecondLine {
  private final SimulatedDevice drive;
  private final SimulatedDevice spare;
  private final Adapter driveAdapter;
  private final Adapter meterAdapter;

  DemoSecondLine(
      DemoPlant plant,
      Simulator simulator,
      Description driveFile,
      Description meterFile,
      InstantSource clock) {
    SimulatedDevice pump =
        DemoDrive.create(driveFile, 0x0040_1311, clock)
            .set("Param22", new Value.Text("Return pump"));
    DoubleSupplier speed = () -> pump.number(DemoDrive.SPEED);
    SimulatedDevice worn =
        DemoMeter.create(meterFile, 0x00C0_1102, clock, speed)
            .set("tag", new Value.Text("FT-102"))
            .set("damping", 4)
            .set("low_flow_cutoff", 35)
            .set("totalizer_mode", 1)
            .set(
                "next_service_date",
                new Value.Moment(
                    clock.instant().truncatedTo(ChronoUnit.DAYS).minus(Duration.ofDays(30))));
    drive = pump;
    spare = DemoMeter.create(meterFile, 0x00C0_2417, clock, speed);
    driveAdapter = simulator.start(drive);
    meterAdapter = simulator.start(worn);

    AttributeDevice supervisor = plant.ioBlock().standardObjects();
    AttributeDevice firstMeter = plant.meter().standardObjects();
    AttributeDevice firstDrive = plant.drive().standardObjects();
    Cabling.connect(supervisor, 1, firstMeter, 1);
    Cabling.connect(firstMeter, 2, firstDrive, 1);
    Cabling.connect(supervisor, 2, spare.standardObjects(), 1);
    Cabling.connect(spare.standardObjects(), 2, drive.standardObjects(), 1);
    Cabling.addNeighbour(supervisor, 3, Bytes.hex("00005E005301"), "port-001.switch-1");
    Cabling.breakRing(supervisor, firstDrive, drive.standardObjects());
    Cabling.countFcsErrors(drive.standardObjects(), 1, 412);
  }

  public DeviceAddress driveAddress() {
    return driveAdapter.address();
  }

  public DeviceAddress meterAddress() {
    return meterAdapter.address();
  }

  /** As somebody might at its keypad. */
  public void changeDriveSettings() {
    drive.set("Param12", 4000).set("Param14", 1800);
  }

  /** Puts a meter with its factory settings in place of the one whose service is due. */
  public void replaceMeter() {
    meterAdapter.replace(spare);
  }
}

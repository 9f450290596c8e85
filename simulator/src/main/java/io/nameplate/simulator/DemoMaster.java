package io.nameplate.simulator;

import io.nameplate.packages.Description;
import io.nameplate.simulator.iolink.PlayedDialect;
import io.nameplate.simulator.iolink.SimulatedMaster;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.iolink.IsduIndex;
import java.time.InstantSource;

/** The demo's IO-Link master, with three pressure sensors, of which one needs cleaning. */
final class DemoMaster {
  static final String FILE = "Nameplate-PS10-20260101-IODD1.1.xml";
  static final String PICTURE = "Nameplate-PS10-pic.png";

  private DemoMaster() {}

  static SimulatedMaster create(Description description, InstantSource clock) {
    return new SimulatedMaster(PlayedDialect.IFM, 0x0010_0842)
        .plug(1, new SimulatedSensor(description, 0x0051_0001, clock))
        .plug(2, new SimulatedSensor(description, 0x0051_0002, clock))
        .plug(
            4,
            new SimulatedSensor(description, 0x0051_0003, clock)
                .set(IsduIndex.DEVICE_STATUS, Bytes.hex("01"))
                .set(IsduIndex.DETAILED_STATUS, Bytes.hex("E4 1800")));
  }
}

package io.nameplate.server.cli.support;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.host.store.Placement;
import io.nameplate.server.config.Sampling;
import io.nameplate.simulator.DemoSecondLine;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Gives the demo a past: areas, a write, a drive that has drifted and a replaced meter. */
public final class DemoHistory {
  public static final String METER = "FT102";
  public static final String DRIVE = "M102";
  private static final Sampling MEASUREMENTS =
      new Sampling(List.of("mass_flow", "density", "temperature"), Sampling.INTERVAL);

  /** By the device's name. */
  public static final Map<String, Sampling> RECORDED =
      Map.of("Coriolis_CM200-00C0FFEE", MEASUREMENTS, METER, MEASUREMENTS);

  private static final Actor DEMO = Actor.local("demo");

  /** By the start of a device's name. */
  private static final Map<String, Placement> PLACES =
      Map.of(
          "Coriolis",
          new Placement("Line 1/Feed", "Calibrate the zero point after cleaning"),
          "Drive",
          new Placement("Line 1/Feed", ""),
          "IO_Block",
          new Placement("Line 1/Tank", "Supervises the ring"),
          "Barcode",
          new Placement("Packing", ""),
          "Rack",
          new Placement("Packing", ""),
          "Fan",
          new Placement("Utilities", ""),
          METER,
          new Placement("Line 2/Return", "Spare in cabinet 3"),
          DRIVE,
          new Placement("Line 2/Return", "Ramps were agreed at commissioning"));

  private DemoHistory() {}

  /** The drift shows with the next timed backup. */
  public static CompletableFuture<?> play(Plant plant, DemoSecondLine line) {
    Device meter = plant.add(DeviceSettings.of(METER, line.meterAddress()));
    Device drive = plant.add(DeviceSettings.of(DRIVE, line.driveAddress()));
    return CompletableFuture.allOf(
            plant.devices().stream()
                .filter(each -> each.parent() == null)
                .map(each -> place(plant, each))
                .toArray(CompletableFuture<?>[]::new))
        .thenCompose(placed -> commission(drive))
        .thenRun(line::changeDriveSettings)
        .thenCompose(changed -> commission(meter))
        .thenCompose(
            saved -> meter.write(DEMO, List.of(new Assignment("damping", new Value.Real(5)))))
        .thenCompose(written -> meter.checkHealth())
        .thenRunAsync(line::replaceMeter);
  }

  private static CompletableFuture<?> commission(Device device) {
    return device.firstContact().thenCompose(first -> device.snapshots().acceptPresent(DEMO));
  }

  private static CompletableFuture<?> place(Plant plant, Device device) {
    Placement place =
        PLACES.entrySet().stream()
            .filter(each -> device.name().startsWith(each.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(new Placement("Line 1/Tank", ""));
    return plant.care().place(DEMO, device, place.area(), place.remark());
  }
}

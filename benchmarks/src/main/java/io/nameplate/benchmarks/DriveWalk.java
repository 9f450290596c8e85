package io.nameplate.benchmarks;

import io.nameplate.edd.layout.WireType;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.drive.DpiDrive;
import io.nameplate.simulator.drive.ParameterDrive;
import io.nameplate.simulator.drive.SimulatedParameter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.enip.Frame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The row that counts the round trips in which a drive lists its parameters. */
final class DriveWalk {
  private static final int PARAMETERS = 1000;
  private static final List<WireType> TYPES =
      List.of(WireType.UINT, WireType.INT, WireType.REAL, WireType.USINT, WireType.DINT);

  private DriveWalk() {}

  static ResultRow measure(BenchmarkSetup setup) throws IOException {
    ParameterDrive standard = new ParameterDrive(new CipIdentity(60_000, 2, 1, 1, 1, 1, "Drive"));
    Map<Integer, SimulatedParameter> parameters = new HashMap<>();
    Random random = new Random(1);
    long replyBytes = 0;
    for (int number = 1; number <= PARAMETERS; number++) {
      SimulatedParameter parameter =
          SimulatedParameter.setting(
              "Some long name P".substring(0, 6 + random.nextInt(11)),
              "Secs".substring(0, random.nextInt(5)),
              TYPES.get(random.nextInt(TYPES.size())),
              1,
              0,
              100,
              random.nextInt(3));
      parameters.put(number, parameter);
      standard.add(number, parameter);
      replyBytes +=
          standard
              .execute(
                  new CipRequest(
                      CipService.GET_ATTRIBUTES_ALL, CipPath.of(0x0F, number), Bytes.EMPTY))
              .data()
              .size();
    }
    DpiDrive dpi =
        new DpiDrive(new CipIdentity(1, 143, 1, 1, 1, 1, "Drive"))
            .port(DpiDrive.PARAMETERS, 0, "Drive", parameters);
    Path data = setup.newPath("drive-data");
    try (Simulator simulator = new Simulator()) {
      long[] first = roundTrips(simulator.start(standard), data);
      long[] second = roundTrips(simulator.start(dpi), data);
      long fewest = fewest(replyBytes);
      long fewestDpi = fewest(56L * PARAMETERS);
      double ratio = Math.max((double) first[0] / fewest, (double) second[0] / fewestDpi);
      return new ResultRow(
          "A drive lists 1,000 parameters, in packets of 504 bytes",
          ResultRow.text(
              "Parameter object: %d round trips, and %d after a restart. DPI: %d, and %d to check its ports",
              first[0], first[1], second[0], second[1]),
          ResultRow.text("the fewest that hold the replies: %d and %d", fewest, fewestDpi),
          "at most 1.25 times the fewest; none for parameters the second time",
          ResultRow.judged(ratio <= 1.25 && first[1] == 0 && second[2] == 0, "%.2f times", ratio));
    }
  }

  /** As if every packet could be filled to its last byte. */
  private static long fewest(long replyBytes) {
    return (long)
        Math.ceil(
            (replyBytes + PARAMETERS * (4.0 + MultipleServicePacket.MEMBER_OVERHEAD))
                / (Frame.MAX_UNCONNECTED - MultipleServicePacket.REPLY_OVERHEAD));
  }

  /**
   * At the first and second start, less those of a connection with no walk; and the requests for
   * single parameters at the second.
   */
  private static long[] roundTrips(Adapter adapter, Path data) throws IOException {
    long plain = connect(adapter, data, false);
    long first = connect(adapter, data, true) - plain;
    long second = connect(adapter.record(true), data, true) - plain;
    CipPath dpiParameter = CipPath.of(DpiDrive.PARAMETERS, 1);
    return new long[] {
      first,
      second,
      adapter.log().stream().filter(each -> each.request().path().startsWith(dpiParameter)).count()
    };
  }

  private static long connect(Adapter adapter, Path data, boolean walks) throws IOException {
    long before = adapter.frames();
    try (Plant plant = Plant.builder().data(data).healthEvery(null).open()) {
      Device drive =
          plant.add(
              DeviceSettings.of("drive" + adapter.address().port(), adapter.address())
                  .withKeys(Map.of("selfDescribe", String.valueOf(walks))));
      drive.described().join();
      if (walks && drive.binding().parameters().find("Param" + PARAMETERS) == null) {
        throw new IOException("the drive was not described: " + drive.selfDescription());
      }
      return adapter.frames() - before;
    }
  }
}

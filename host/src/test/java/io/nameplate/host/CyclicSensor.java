package io.nameplate.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.packages.DescriptionFiles;
import io.nameplate.simulator.SimulatedDevice;
import java.io.IOException;
import java.nio.file.Files;

/** A simulated sensor with every kind of connection. */
final class CyclicSensor {
  static final String EDS =
      """
      [Device] VendCode = 60000; VendName = "Test"; ProdType = 43; ProdCode = 21; MajRev = 2; MinRev = 1; ProdName = "Sensor";
      [Params]
      Param1 = 0, ,, 0x0044, 0xC7,2, "Level", "%", "", 0,1000,0, 1,1,1,0, ,,,, 1;
      Param2 = 0, 6,"20 64 24 01 30 02", 0, 0xC7,2, "Limit", "%", "", 0,100,80;
      Param3 = 0, ,, 0, 0xC8,4, "RPI", "", "", 10000,500000,50000;
      Param4 = 0, ,, 0, 0xC7,2, "Size", "", "", 2,64,8;
      [Assembly]
      Assem100 = "Inputs", , 2, 0, ,, 16,Param1;
      Assem101 = "Record", , 600, 0, ,, 4800,;
      Assem150 = "Outputs", , 1, 0, ,, 8,;
      [Connection Manager]
      Connection1 = 0x04010002, 0x44640405, Param3,,Assem150, Param3,,Assem100, ,, ,, "Owner", "", "20 04 24 01 2C 96 2C 64";
      Connection2 = 0x01010002, 0x44644305, Param3,0,, Param3,2,Assem100, ,, ,, "Listen only", "", "20 04 24 01 2C C7 2C 64";
      Connection3 = 0x02010002, 0x44644305, Param3,0,, Param3,2,Assem100, ,, ,, "Input only", "", "20 04 24 01 2C C6 2C 64";
      Connection4 = 0x02010002, 0x44640305, Param3,0,, Param3,,Assem101, ,, ,, "Record", "", "20 04 24 01 2C C6 2C 65";
      Connection5 = 0x02010002, 0x44640305, Param3,0,, Param3,,Assem100, ,, ,, "Input only", "", "20 04 24 01 2C 96 2C 64";
      Connection6 = 0x02010002, 0x44640305, Param3,0,, Param3,Param4,, ,, ,, "Any size", "", "20 04 24 01 2C C6 2C 66";
      """;

  private CyclicSensor() {}

  static SimulatedDevice of(String eds) {
    return new SimulatedDevice(
            DescriptionFiles.read("sensor.eds", eds.getBytes(UTF_8)).get(0).descriptions().get(0),
            1)
        .set("Param1", 7);
  }

  /** A bench whose plant knows the sensor. */
  static void install(Bench bench) throws IOException {
    Files.writeString(bench.folder.resolve("packages/sensor.eds"), EDS);
    bench.restart(options -> options);
  }
}

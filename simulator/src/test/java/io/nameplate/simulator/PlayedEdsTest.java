package io.nameplate.simulator;

import static io.nameplate.simulator.Bench.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlayedEdsTest {
  private static final Description BLOCK =
      Bench.read(
          "block.eds",
          """
      [File] Revision = 1.0;
      [Device] VendCode = 1234; VendName = "V"; ProdType = 12; ProdCode = 7; MajRev = 3; MinRev = 9; ProdName = "Box";
      [Device Classification] Class1 = EtherNetIP;
      [Params]
      Param1 = 0, 6, "20 64 24 01 30 01", 0x0000, 0xC7, 2, "Limit", "", "", 10, 1000, 258;
      Param2 = 0, ,, 0x0000, 0xC1, 1, "Enable", "", "", 0, 1, 1;
      Param3 = 0, ,, 0x0000, 0xC6, 1, "Gain", "", "", 0, 9, 5;
      Param4 = 0, 6, "20 64 24 01 30 04", 0x0030, 0xC3, 2, "Level", "", "", -20, 500, 100;
      Param5 = 0, ,, 0x0030, 0xC6, 1, "Step", "", "", ,, 2;
      Param6 = 0, ,, 0x0030, 0xC8, 4, "Rival", "", "", ,, 0;
      [Assembly]
      Assem50 = "Channel", "20 04 24 32 30 03", 3, 0, ,, 16, Param1, 1, Param2, 4, Param3, 3, ;
      Assem100 = "Input", "20 04 24 64 30 03", 4, 0, ,, 16, Param4, 3, Param5, 5, ;
      Assem101 = "Other input", "20 04 24 64 30 03", 8, 0, ,, 32, Param6, 32, ;
      Assem151 = "Configuration", "20 04 24 97 30 03", 5, 0, ,, 16, 17500, 24, Assem50;
      Assem152 = "Undescribed", "20 04 24 98 30 03", 2, 0, ,, 16, ;
      [Connection Manager]
      Connection1 = 0x04010002, 0x44640405, , 2, Assem152, , 4, Assem100, ,, 5, Assem151, "A", "", "20 04 24 97 2C 98 2C 64";
      Connection2 = 0x04010002, 0x44640405, , 2, Assem152, , 8, Assem101, ,, 5, Assem151, "B", "", "20 04 24 97 2C 98 2C 64";
      """);

  private final Bench bench = new Bench();
  private final SimulatedDevice device = new SimulatedDevice(BLOCK, 5).clock(bench);

  @Test
  void isTheProductThatTheFileNames() {
    assertThat(device.identity()).isEqualTo(new CipIdentity(1234, 12, 7, 3, 9, 5, "Box"));
  }

  @Test
  void laysOutDefaultsAndConstantsAndPlaysTheFirstOfTwoRivals() {
    expect(device, "0E 03 20 04 24 97 30 03", "8E 00 00 00 5C 44 02 01 0B");
    expect(device, "0E 03 20 04 24 64 30 03", "8E 00 00 00 64 00 02 00");
  }

  @Test
  void showsAWriteByLinkPathInTheAssemblies() {
    expect(device, "10 03 20 64 24 01 30 01 E8 03", "90 00 00 00");
    expect(device, "0E 03 20 04 24 32 30 03", "8E 00 00 00 E8 03 0B");
    expect(device, "0E 03 20 04 24 97 30 03", "8E 00 00 00 5C 44 E8 03 0B");
  }

  @Test
  void showsAWrittenAssemblyInTheNestedOneAndByLinkPath() {
    expect(device, "10 03 20 04 24 97 30 03 5C 44 0A 00 92", "90 00 00 00");
    expect(device, "0E 03 20 04 24 32 30 03", "8E 00 00 00 0A 00 92");
    expect(device, "0E 03 20 64 24 01 30 01", "8E 00 00 00 0A 00");
    assertThat(device.get("Param2")).isEqualTo(new Value.Bool(false));
    assertThat(device.get("Param3")).isEqualTo(Value.of(9));
  }

  @Test
  void showsAnAssemblyThatATestSetsInItsMembers() {
    device.set("Assem100", new Value.Octets(Bytes.hex("F6 FF 07 00")));
    bench.pass(3);
    expect(device, "0E 03 20 64 24 01 30 04", "8E 00 00 00 F6 FF");
  }

  @Test
  void keepsAnUndescribedBlock() {
    expect(device, "10 03 20 04 24 98 30 03 CA FE", "90 00 00 00");
    expect(device, "0E 03 20 04 24 98 30 03", "8E 00 00 00 CA FE");
  }

  @ParameterizedTest
  @CsvSource({
    "10 03 20 04 24 97 30 03 5C 44 0A 00, 90 00 13 00",
    "10 03 20 04 24 97 30 03 5C 44 0A 00 0B 00, 90 00 15 00",
    "10 03 20 04 24 97 30 03 5C 44 0A 00 15, 90 00 09 00",
    "10 03 20 64 24 01 30 01 09 00, 90 00 09 00",
    "10 03 20 04 24 64 30 03 00 00 00 00, 90 00 0E 00",
    "10 03 20 64 24 01 30 04 00 00, 90 00 0E 00"
  })
  void refusesABadWriteAndChangesNothing(String request, String reply) {
    expect(device, request, reply);
    laysOutDefaultsAndConstantsAndPlaysTheFirstOfTwoRivals();
  }

  @Test
  void driftsWithinTheBitsThatAMemberHas() {
    Set<Double> steps = new HashSet<>();
    for (int i = 0; i < 120; i++) {
      bench.pass(0.5);
      steps.add(device.number("Param5"));
      Bytes input = Bench.send(device, "0E 03 20 04 24 64 30 03").data();
      assertThat(input.slice(0, 2)).isEqualTo(Bench.send(device, "0E 03 20 64 24 01 30 04").data());
      assertThat(input.bits(19, 13)).isZero();
    }
    assertThat(steps).containsExactlyInAnyOrder(0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0);
  }

  @TestFactory
  Stream<DynamicTest> givesEveryPlacedParameterOfARealFile() throws IOException {
    Path folder = Path.of(System.getProperty("nameplate.shared", "absent"), "eds");
    assumeTrue(Files.isDirectory(folder), "the real EDS files are not here");
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".eds")).sorted().toList().stream()
          .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> play(file)));
    }
  }

  private void play(Path file) throws IOException {
    Description description =
        DescriptionFiles.read(file.getFileName().toString(), Files.readAllBytes(file))
            .get(0)
            .descriptions()
            .get(0);
    SimulatedDevice real = new SimulatedDevice(description, 1).clock(bench);
    bench.pass(7);
    List<String> bad = new ArrayList<>();
    bench
        .readAll(description, real)
        .forEach(
            (name, reading) -> {
              // Some members lie only in a rival layout, or past the size that their assembly
              // states.
              if (reading.status().isBad()
                  && !reading.status().detail().matches(".*(another layout|the value needs).*")) {
                bad.add(name + ": " + reading.status().detail());
              }
            });
    assertThat(bad).isEmpty();
  }
}

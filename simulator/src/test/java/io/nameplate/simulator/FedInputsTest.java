package io.nameplate.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.edd.exec.CyclicReader;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.InputOffer;
import io.nameplate.packages.eds.InputOffers;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The input connections of some vendors' files: what a packet gives is what a request gives. */
class FedInputsTest {
  private final Bench bench = new Bench();

  @Test
  void aPacketGivesWhatPollingWould() throws IOException {
    Path folder = Path.of(System.getProperty("nameplate.shared", "missing"), "eds");
    assumeTrue(Files.isDirectory(folder), "the vendors' EDS files are not here");
    int compared = 0;
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(
            folder, "{murr-54611,opener,rockwell-193,rockwell-e1,hilscher-netx}*.eds")) {
      for (Path file : files) {
        Description description = DescriptionFiles.read(file).get(0).descriptions().get(0);
        for (InputOffer offer :
            InputOffers.of(Eds.of(description).orElseThrow(), description.model()).usable().stream()
                .limit(1)
                .toList()) {
          compared += compare(description, offer);
        }
      }
    }
    assertThat(compared).isGreaterThan(100);
  }

  @Test
  void inputsArePlayedAtASizeThatAConnectionAllows() throws IOException {
    Path folder = Path.of(System.getProperty("nameplate.shared", "missing"), "eds");
    assumeTrue(Files.isDirectory(folder), "the vendors' EDS files are not here");
    List<String> misfits = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.eds")) {
      for (Path file : files) {
        Description description = DescriptionFiles.read(file).get(0).descriptions().get(0);
        SimulatedDevice device = new SimulatedDevice(description, 1);
        PlayedDescription.of(description).offers().stream()
            .collect(Collectors.groupingBy(InputOffer::at))
            .forEach(
                (at, offers) -> {
                  int size = device.execute(CipRequest.get(at.path())).data().size();
                  if (offers.stream().noneMatch(offer -> offer.admits(size))) {
                    misfits.add(description.fileName() + " " + at.path() + ": " + size);
                  }
                });
      }
    }
    assertThat(misfits).isEmpty();
  }

  @Test
  void anAssemblyLongerThanItsConnectionAllowsIsCutToTheUsualSize() {
    SimulatedDevice device =
        new SimulatedDevice(
            Bench.read(
                "long.eds",
                """
    [Device] VendCode = 1234; VendName = "V"; ProdType = 12; ProdCode = 7; MajRev = 1; MinRev = 1; ProdName = "Box";
    [Params] Param1 = 0, ,, 0, 0xC7,2, "Size", "", "", 0,15,4;
    [Assembly] Assem100 = "Inputs", , 16, 0, ,, 128,;
    [Connection Manager]
    Connection1 = 0x02010002, 0x44640305, ,0,, ,Param1,Assem100, ,, ,, "Input only", "", "20 04 24 01 2C C6 2C 64";
    """),
            1);
    assertThat(device.execute(CipRequest.get(CipPath.of(4, 100, 3))).data())
        .isEqualTo(Bytes.zeros(4));
  }

  private int compare(Description description, InputOffer offer) {
    SimulatedDevice device = new SimulatedDevice(description, 1).clock(bench);
    bench.pass(7);
    Parameters parameters = new Parameters(description.model(), null);
    CyclicReader reader = new CyclicReader(parameters, offer.at());
    List<String> names =
        parameters.all().stream().map(Variable::name).filter(reader::gives).toList();
    Bytes data = device.execute(CipRequest.get(offer.at().path())).data();
    assertThat(names).as(description.fileName()).isNotEmpty();
    assertThat(reader.read(reader.plan(names), data, bench.instant()))
        .as(description.fileName())
        .isEqualTo(bench.executor(description, device).read(names).join());
    return names.size();
  }
}

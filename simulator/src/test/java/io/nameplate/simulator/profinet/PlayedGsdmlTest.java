package io.nameplate.simulator.profinet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.packages.gsdml.GsdmlSubmodule;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Submodule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a station makes of its file. */
class PlayedGsdmlTest extends OnStationLink {
  @Test
  void aFileWithNoDefaultModulesGetsTheFirstThatFit(@TempDir Path folder) throws IOException {
    String text =
        Files.readString(Path.of("../examples/demo/GSDML-V2.35-Nameplate-RS20-20260101.xml"));
    Gsdml file =
        gsdml(
            Files.writeString(
                folder.resolve("GSDML-a.xml"), text.replaceAll("UsedInSlots=\"\\d\"", "")));
    assertThat(
            new SimulatedStation(file, 1).plugged().stream().map(Submodule::moduleIdent).distinct())
        .containsExactly(1L, 0x10L, 0x20L, 0x30L, 0x40L, 0x50L);
  }

  @Test
  void inputsMoveAndHaveAGoodStatus() {
    GsdmlSubmodule.IoData inputs = station.module(2).item().submodules().get(0).item().inputs();
    Bytes first = MovingInputs.at(0, 2, inputs);
    assertThat(first).isEqualTo(Bytes.hex("3600 42480000 80"));
    assertThat(MovingInputs.at(1000, 2, inputs)).isNotEqualTo(first);
  }

  @Test
  void everyVendorsFileGivesAStationThatIsIdentified() throws IOException {
    Path folder = Path.of(System.getProperty("nameplate.shared", "shared"), "gsdml");
    assumeTrue(Files.isDirectory(folder), "no vendors' files at " + folder);
    try (Stream<Path> all = Files.walk(folder)) {
      assertThat(
              all.filter(each -> each.toString().toLowerCase(Locale.ROOT).endsWith(".xml"))
                  .toList())
          .isNotEmpty()
          .allSatisfy(this::play);
    }
  }

  private void play(Path path) {
    Gsdml file = gsdml(path);
    SimulatedStation played = new SimulatedStation(file, 1);
    Heard head = open(simulator.start(played));
    assertThat(head.channel().plugged().join())
        .containsExactlyInAnyOrderElementsOf(played.plugged());
    assertThat(head.identity.productCode()).isEqualTo(file.deviceId());
    assertThat(played.plugged().stream().map(Submodule::slot).distinct().count() > 1)
        .isEqualTo(!file.modules().get(0).accessPoint().modules().isEmpty());
    for (Submodule each : played.plugged()) {
      GsdmlSubmodule.IoData inputs =
          ModuleSelection.submodules(played.module(each.slot()).item())
              .get(each.subslot())
              .inputs();
      assertThat(MovingInputs.at(12_345, each.slot(), inputs).size()).isEqualTo(inputs.bytes());
    }
  }
}

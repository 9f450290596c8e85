package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.DeviceSettings;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.cip.CipPath;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CyclicNodesTest extends OnRig {
  private static final String EDS =
      """
      [Device] VendCode = 60000; ProdType = 43; ProdCode = 21; MajRev = 1; MinRev = 1; ProdName = "Sensor";
      [Params] Param1 = 0, ,, 0, 0xC3,2, "Level", "%", "", ,,0;
      [Assembly] Assem100 = "Inputs", , 2, 0, ,, 16,Param1;
      [Connection Manager] Connection1 = 0x02010002, 0x44440305, ,0,, ,,Assem100, ,, ,, "", "", "20 04 24 01 2C C6 2C 64";
      """;

  @Test
  void aSubscriptionIsFedByTheConnectionThatLinkShows(@TempDir Path folder) throws Exception {
    Path eds = Files.writeString(folder.resolve("sensor.eds"), EDS);
    SimulatedDevice sensor =
        new SimulatedDevice(
            DescriptionFiles.read("sensor.eds", Files.readAllBytes(eds))
                .get(0)
                .descriptions()
                .get(0),
            1);
    Adapter adapter = rig.simulator.start(sensor).record(true);
    rig.server
        .plant()
        .add(
            DeviceSettings.of("LT1", adapter.address())
                .pinnedTo(eds.toString())
                .withCyclic(new CyclicSettings(Duration.ofMillis(20), null, null)));
    Rig.eventually(
        () -> assertThat(rig.read("LT1/Link/CyclicState").value().value()).isEqualTo("Running"));

    AtomicReference<DataValue> level = rig.watch(Rig.id("LT1/Online/ParameterSet/Param1"));
    sensor.set("Param1", 42);
    Rig.eventually(() -> assertThat(level.get().value().value()).isEqualTo((short) 42));
    assertThat(adapter.log())
        .noneMatch(each -> each.request().path().equals(CipPath.of(4, 100, 3)));
    assertThat(rig.value("LT1/Link/CyclicConnection"))
        .isEqualTo("Connection1, input-only, point-to-point");
    assertThat(rig.value("LT1/Link/CyclicInterval")).isEqualTo(20.0);
    assertThat(((ULong) rig.value("LT1/Link/CyclicPackets")).longValue()).isPositive();
    assertThat(rig.value("AT1/Link/CyclicState")).isEqualTo("Off");
  }
}

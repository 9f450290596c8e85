package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Role;
import io.nameplate.server.cli.Run;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bytes are written by hand, in the layouts of the CIP objects. */
class NetworkStatusTest {
  static AttributeDevice ringSupervisor() {
    AttributeDevice device =
        new AttributeDevice(new CipIdentity(60000, 43, 7, 1, 1, 0x01020304, "Tap"));
    BiConsumer<CipPath, String> put = (path, hex) -> device.putReadOnly(path, Bytes.hex(hex));
    put.accept(
        CipPath.of(0xF5, 1, 5), "140200C0 00FFFFFF 010200C0 00000000 00000000 0300 6C6162 00");
    put.accept(CipPath.of(0xF6, 0, 2), "0200");
    put.accept(CipPath.of(0xF6, 1, 5), "00000000 FEFFFFFF" + "00000000".repeat(10));
    put.accept(CipPath.of(0xF6, 2, 2), "02000000");
    put.accept(CipPath.of(0xF6, 2, 4), "0100");
    put.accept(CipPath.of(0x47, 1, 1), "01");
    put.accept(CipPath.of(0x47, 1, 2), "01");
    put.accept(CipPath.of(0x47, 1, 6), "150200C0 00005E005301");
    put.accept(CipPath.of(0x47, 1, 7), "00000000 000000000000");
    put.accept(CipPath.of(0x10A, 0, 2), "0300");
    put.accept(CipPath.of(0x10A, 3, 1), "0100");
    put.accept(CipPath.of(0x10A, 3, 3), "02 5832");
    put.accept(CipPath.of(0x10A, 3, 6), "01 150200C0");
    put.accept(CipPath.of(0x10A, 3, 7), "0100 0C00 A600 0B02 EEFFC000");
    return device;
  }

  @Test
  void theObjectsAreReadOnlyOnDemandAndWhatIsMissingIsNull(@TempDir Path folder)
      throws IOException {
    try (Simulator simulator = new Simulator();
        Site site = new Site(folder, "")) {
      Adapter tap = simulator.start(ringSupervisor()).record(true);
      site.plant.add(DeviceSettings.of("tap", tap.address())).firstContact().join();
      assertThat(tap.log())
          .noneMatch(each -> each.request().path().startsWith(CipPath.of(0x47, 1)));

      site.addUser("olga", Role.OBSERVER);
      JsonNode all = site.token("olga", Role.OBSERVER).get("devices/tap/network").ok();
      Map.ofEntries(
              Map.entry("/addresses/ipAddress", "192.0.2.20"),
              Map.entry("/addresses/networkMask", "255.255.255.0"),
              Map.entry("/addresses/domainName", "lab"),
              Map.entry("/addresses/macAddress", "02:00:01:02:03:04"),
              Map.entry("/ports/0/speed", "100"),
              Map.entry("/ports/0/fullDuplex", "true"),
              Map.entry("/ports/0/counters/fcsErrors", "4294967294"),
              Map.entry("/ports/1/linkUp", "false"),
              Map.entry("/ports/1/fullDuplex", "null"),
              Map.entry("/ring/state", "RingFault"),
              Map.entry("/ring/lastNodeOnPort1/macAddress", "00:00:5E:00:53:01"),
              Map.entry("/ring/lastNodeOnPort2", "null"),
              Map.entry("/neighbours/0/portLabel", "X2"),
              Map.entry("/neighbours/0/ipAddresses/0", "192.0.2.21"),
              Map.entry("/neighbours/0/identity/serialNumber", "00C0FFEE"))
          .forEach((path, value) -> assertThat(all.at(path).asText()).as(path).isEqualTo(value));
      assertThat(all.at("/ports/1/counters")).isEmpty();
      assertThat(all.get("neighbours")).hasSize(1);
      assertThat(Run.of("read", tap.address(), "--network").out())
          .containsPattern("ring/state +RingFault");
      // The File object is asked for an EDS when the device connects.
      assertThat(tap.log())
          .filteredOn(
              each ->
                  !each.request()
                      .path()
                      .startsWith(CipPath.EMPTY.then(CipPath.Logical.CLASS, 0x37)))
          .map(each -> each.request().service())
          .isSubsetOf(0x01, 0x0E, 0x11);
    }
  }

  @Test
  void neighboursAreFoundByAskingForTheTablesInstances() throws IOException {
    AttributeDevice attributes = new AttributeDevice(new CipIdentity(60000, 43, 7, 1, 1, 1, "Tap"));
    attributes.putReadOnly(CipPath.of(0x10A, 300, 1), Bytes.hex("0200"));
    CipDevice tap =
        new CipDevice() {
          @Override
          public CipIdentity identity() {
            return attributes.identity();
          }

          @Override
          public CipReply execute(CipRequest request) {
            return request.service() == 0x11 && request.path().equals(CipPath.of(0x10A, 0))
                ? new CipReply(0x11, CipStatus.SUCCESS, Bytes.hex("02 2C01 0000"))
                : attributes.execute(request);
          }
        };
    try (Simulator simulator = new Simulator()) {
      assertThat(Run.of("read", simulator.start(tap).address(), "--network").out())
          .containsPattern("neighbours/1/port +2")
          .doesNotContain("neighbours/2");
    }
  }
}

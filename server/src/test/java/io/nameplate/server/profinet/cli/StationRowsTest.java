package io.nameplate.server.profinet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.drivers.Drivers;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.profinet.DeviceObject;
import io.nameplate.transport.profinet.Im0;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.dcp.DcpStation;
import java.util.List;
import org.junit.jupiter.api.Test;

class StationRowsTest {
  private static final Discovered TARGET =
      new Discovered(
          Drivers.parseEndpoint("profinet://127.0.0.8"),
          new SlotContent(0, List.of(), null, 0)
              .identity(
                  new DeviceObject(7, 9, 1),
                  new Im0(7, "order", "S1", 1, "V2.1.0", 2, 1, 0, 0),
                  "IO",
                  "io1"));

  private static DcpStation station(String mac, String name, int deviceId) {
    return new DcpStation(mac, 0x7F000008, name, "IO", 7, deviceId, 1);
  }

  private static List<String> rows(DcpStation... stations) {
    return StationRows.merge(List.of(TARGET), List.of(stations), station -> false).stream()
        .map(
            seen -> {
              ObjectNode row = JsonNodeFactory.instance.objectNode();
              StationRows.addTo(row, seen);
              return row.get("macAddress").asText()
                  + " "
                  + row.get("orderId").asText()
                  + " "
                  + seen.reachable();
            })
        .toList();
  }

  @Test
  void aStationThatIsAlsoATargetIsOneRow() {
    assertThat(rows(station("A", "io1", 9))).containsExactly("A order true");
  }

  @Test
  void anotherStationAtTheAddressOfATargetDoesNotGetItsData() {
    assertThat(rows(station("A", "io2", 9), station("B", "io1", 9), station("C", "io1", 10)))
        .containsExactly("B order true", "A null false", "C null false");
  }

  @Test
  void noMacIsGuessedWhereTwoStationsCouldHaveAnswered() {
    assertThat(rows(station("A", "io1", 9), station("B", "io1", 9)))
        .containsExactly("null order true", "A null false", "B null false");
  }

  @Test
  void newStationsDoNotClash() {
    assertThat(
            StationRows.clashes(
                List.of(
                    new DcpStation("A", 0, "", "IO", 7, 9, 1),
                    new DcpStation("B", 0, "", "IO", 7, 9, 1))))
        .isEmpty();
  }
}

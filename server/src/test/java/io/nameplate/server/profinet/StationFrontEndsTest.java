package io.nameplate.server.profinet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.host.LinkState;
import io.nameplate.server.Ports;
import io.nameplate.server.Server;
import io.nameplate.server.ServerKey;
import io.nameplate.server.cli.Run;
import io.nameplate.server.config.Configuration;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Diagnosis;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A station and its modules by every way in. */
class StationFrontEndsTest extends OnServedStation {
  private Server serve(String keys) throws IOException {
    ServerKey.placeIn(folder);
    Server server =
        Server.start(
            Configuration.load(configuration(keys)).onPort(Ports.free()).withWebPort(0), true);
    for (int slot = 1; slot <= 4; slot++) {
      reaches(server.plant(), "IO1." + slot, LinkState.CONNECTED);
    }
    return server;
  }

  private static NodeId online(String device, String name) {
    return new NodeId(2, device + "/Online/ParameterSet/" + name);
  }

  private static DataValue read(OpcUaClient client, NodeId id) throws UaException {
    return client.readValue(0, TimestampsToReturn.Neither, id);
  }

  private static long write(OpcUaClient client, NodeId id, Object value) throws UaException {
    return client
        .writeValues(List.of(id), List.of(DataValue.valueOnly(new Variant(value))))
        .get(0)
        .value();
  }

  /** A POST if there is a body. */
  private static String http(Server server, String path, String body) throws IOException {
    HttpURLConnection call =
        (HttpURLConnection)
            URI.create(server.webUrl().orElseThrow() + path).toURL().openConnection(Proxy.NO_PROXY);
    if (body != null) {
      call.setRequestProperty("Content-Type", "application/json");
      call.setDoOutput(true);
      call.getOutputStream().write(body.getBytes(UTF_8));
    }
    try (InputStream in = call.getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static JsonNode api(Server server, String path) throws IOException {
    return new ObjectMapper().readTree(http(server, "/api/v1/" + path, null));
  }

  @Test
  void opcUaReadsAndWritesRecordsInputsTagsAndDriveParameters() throws Exception {
    station.module(1).holdInputs(1, Bytes.hex("04"));
    station.module(2).holdInputs(1, Bytes.hex("FF38 41480000 80"));
    try (Server server = serve(WRITABLE)) {
      OpcUaClient client = OpcUaClient.create(server.url()).connect();
      Map<NodeId, Object> expected =
          Map.of(
              online("IO1", "StationName"),
              "rs20-7",
              online("IO1", "Neighbour1"),
              "port-007.switch-1",
              online("IO1", "Neighbour2"),
              "",
              online("IO1.1", STRETCH),
              ushort(50),
              online("IO1.1", "Input1_0_2"),
              true,
              online("IO1.2", "Input1_0"),
              (short) -200,
              online("IO1.2", "Input1_2"),
              12.5f,
              online("IO1.4", "Pnu1120_0"),
              10f,
              online("IO1.4", "Pnu947_0"),
              ushort(0),
              new NodeId(2, "IO1.2/Online/ProductCode"),
              "RS20-AI2");
      for (Map.Entry<NodeId, Object> each : expected.entrySet()) {
        assertThat(read(client, each.getKey()).value().value())
            .as("%s", each.getKey())
            .isEqualTo(each.getValue());
      }
      station.module(1).setRecord(1, 1, Bytes.hex("5A FD 1234"));
      assertThat(write(client, online("IO1.1", DELAY), ubyte(3)))
          .isEqualTo(StatusCodes.Bad_OutOfRange);
      assertThat(write(client, online("IO1.4", "Pnu947_0"), ushort(1)))
          .isEqualTo(StatusCodes.Bad_NotWritable);
      assertThat(write(client, online("IO1.1", DELAY), ubyte(2))).isEqualTo(StatusCodes.Good);
      assertThat(writes()).containsExactly("1/1=5A FE 12 34");
      assertThat(write(client, online("IO1.4", "Pnu1120_0"), 2f)).isEqualTo(StatusCodes.Good);
      assertThat(station.module(4).drive().get(1120, 0)).isEqualTo(Bytes.hex("40000000"));
      assertThat(write(client, online("IO1.2", "TagLocation"), "Tank")).isEqualTo(StatusCodes.Good);
      assertThat(writes())
          .last()
          .isEqualTo(
              "2/AFF1=00 21 00 38 01 00" + " 20".repeat(32) + " 54 61 6E 6B" + " 20".repeat(18));

      station.module(1).setInputsValid(false);
      station.module(1).setRecord(1, 1, Bytes.hex("A5 81 00"));
      station.module(2).holdInputs(1, Bytes.hex("FF38 41480000 40"));
      assertThat(read(client, online("IO1.1", "Input1_0")).statusCode().isBad()).isTrue();
      assertThat(read(client, online("IO1.1", STRETCH)).statusCode().isBad()).isTrue();
      assertThat(read(client, online("IO1.2", "Input1_2")).statusCode().isUncertain()).isTrue();
      client.disconnect();
    }
  }

  @Test
  void theApiGivesModulesHealthExchangesAuditAndMetrics() throws IOException {
    station.setDiagnoses(
        new Diagnosis(
            0, 2, 1, 1, Diagnosis.Severity.FAULT, 0, new Diagnosis.ChannelError(257, 0, 0)));
    try (Server server = serve(WRITABLE)) {
      server.plant().device("IO1.2").checkHealth().join();
      JsonNode analog = api(server, "devices/IO1").at("/children/1");
      assertThat(
              Stream.of("name", "address", "serialNumber", "health")
                  .map(key -> analog.get(key).asText()))
          .containsExactly("IO1.2", address() + "/2", "00000007-02", "FAILURE");
      api(server, "devices/IO1.1/exchanges");
      http(server, "/api/v1/devices/IO1.1/values", "{\"values\": {\"" + STRETCH + "\": 100}}");
      assertThat(writes()).containsExactly("1/1=A5 81 00 64");
      assertThat(api(server, "devices/IO1.1/values?name=" + STRETCH).at("/0/value").asInt())
          .isEqualTo(100);
      assertThat(api(server, "devices/IO1.1/exchanges").toString())
          .contains("implicit read", "slot 1, subslot 1, index 1", "A5 81 00 64");
      assertThat(api(server, "audit?device=IO1.1").toString()).contains(STRETCH, "DONE");
      assertThat(http(server, "/metrics", null))
          .containsPattern("nameplate_device_connected\\{device=\"IO1.1\",?} 1")
          .containsPattern("nameplate_device_requests_total\\{device=\"IO1.1\",?} [1-9]");
    }
  }

  @Test
  void theCommandLineScansReadsAndWrites() throws IOException {
    assertThat(Run.of("scan", address(), "--packages", packages, "--json").out())
        .contains(address(), "rs20-7", "RS20-PN", "exact");
    assertThat(Run.of("read", address() + "/1", STRETCH, "--packages", packages).out())
        .contains("50");
    assertThat(Run.of("write", address() + "/1", STRETCH + "=100", "--packages", packages).status())
        .isOne();
    assertThat(Run.of("read", address() + "/7", "--packages", packages).status()).isOne();
    assertThat(writes()).isEmpty();
    Run tag =
        Run.of(
            "write", address() + "/1", "InstallationDate=2026-01-02 03:04", "--packages", packages);
    assertThat(tag.status()).as(tag.err()).isZero();
    assertThat(writes())
        .singleElement()
        .asString()
        .startsWith("1/AFF2=00 22 00 12 01 00 32 30 32 36");
    assertThat(simulated.hasAr()).isFalse();
  }

  @Test
  void aBackupHoldsTheModulesAndARestoreSparesWhatIsExcluded() throws IOException {
    Path config = configuration(WRITABLE + ", exclude: [" + DELAY + "]");
    Path file = folder.resolve("backup.yaml");
    Run backup = Run.of("backup", "--config", config, "-o", file);
    assertThat(backup.status()).as(backup.err()).isZero();
    assertThat(Files.readString(file))
        .contains("IO1.1:", "IO1.4:", STRETCH + ": 50", "Pnu1120_0: 10")
        .doesNotContain("Input1_0:");
    assertThat(Run.of("diff", "--config", config, file).status()).isZero();

    station.module(1).setRecord(1, 1, Bytes.hex("A5 82 0064"));
    station.module(4).drive().put(1120, 0, 8, Bytes.hex("40000000"), true);
    assertThat(Run.of("diff", "--config", config, file).out()).contains(STRETCH, "Pnu1120_0");
    assertThat(writes()).isEmpty();
    Run restore = Run.of("restore", "--config", config, file, "IO1.1", "IO1.4", "--yes");
    assertThat(restore.status()).as(restore.out() + restore.err()).isZero();
    assertThat(writes())
        .as("a record is held back unless it is named")
        .singleElement()
        .asString()
        .startsWith("4/B02E=");
    Run named =
        Run.of(
            "restore",
            "--config",
            config,
            file,
            "IO1.1",
            "--yes",
            "--include",
            STRETCH + "," + DELAY);
    assertThat(writes()).as(named.out() + named.err()).hasSize(2).endsWith("1/1=A5 82 00 32");
    assertThat(station.module(4).drive().get(1120, 0)).isEqualTo(Bytes.hex("41200000"));

    station.plug(1, "AI2");
    assertThat(
            Run.of("restore", "--config", config, file, "IO1.1", "--yes", "--include", STRETCH)
                .status())
        .isOne();
    assertThat(writes()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{slot: 4, number: 1120} | the key 'type' is missing",
        "{slot: 4, number: 0, type: Float32} | number",
        "{slot: 4, number: 1, type: Real} | Float32",
        "{slot: 4, number: 1, type: Float32, writeable: true} | writeable",
        "{slot: 4, number: 1, type: Float32}, {slot: 4, number: 1, subindex: 0, type: Integer8} | listed twice"
      })
  void aFaultInTheDriveKeyIsNamedWithItsLine(String entries, String fault) {
    assertThatThrownBy(() -> Configuration.load(configuration("drive: [" + entries + "]")))
        .hasMessageContaining("line 4")
        .hasMessageContaining(fault);
  }

  @Test
  void theDriveKeyNeedsAStation() throws IOException {
    Path config = configuration(WRITABLE);
    Files.writeString(config, Files.readString(config).replace("profinet://", ""));
    assertThatThrownBy(() -> Configuration.load(config))
        .hasMessageContaining("does not start with profinet://");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Drive", "Drives"})
  void aColumnForDrivesInADeviceListStaysUnused(String column) throws IOException {
    Path list =
        Files.writeString(
            folder.resolve("list.csv"),
            "name,address," + column + "\nM1,127.0.0.1,VD40\nIO1," + address() + ",AX1\n");
    Path plain =
        Files.writeString(
            folder.resolve("plain.csv"), "name,address\nM1,127.0.0.1\nIO1," + address() + "\n");
    assertThat(Configuration.defaults(folder).plusLists(List.of(list)).devices())
        .hasSize(2)
        .isEqualTo(Configuration.defaults(folder).plusLists(List.of(plain)).devices());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theFdtViewGivesAddressesAndModulesWithOrWithoutAFile(boolean described) throws IOException {
    if (!described) {
      Files.delete(packages.resolve(FILE));
    }
    try (Server server = serve("timeout: 2s")) {
      assertThat(http(server, "/api/v1/devices/IO1/fdt/node", null))
          .contains("nameOfStation=\"rs20-7\"", "ipAddress=\"127.0.0.1\"", "slotNumber=\"4\"")
          .doesNotContain("recordData");
      assertThat(api(server, "devices/IO1/values?name=StationName").at("/0/value").asText())
          .isEqualTo("rs20-7");
    }
  }
}

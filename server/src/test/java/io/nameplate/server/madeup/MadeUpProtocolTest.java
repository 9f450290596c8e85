package io.nameplate.server.madeup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.nodesets.Model;
import io.nameplate.server.Ports;
import io.nameplate.server.Server;
import io.nameplate.server.ServerKey;
import io.nameplate.server.cli.Run;
import io.nameplate.server.config.Configuration;
import java.io.IOException;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;

/** A protocol that only test files add, by every way in. */
class MadeUpProtocolTest extends OnStation {
  private Path configuration(String more) throws IOException {
    return Files.writeString(
        folder.resolve("nameplate.yaml"),
        "packages: [packages]\nopcua: {bind: 127.0.0.1}\ndevices:\n  - {name: hub, address: '"
            + address()
            + "'}\n"
            + more);
  }

  private Server serve(String more) throws IOException {
    ServerKey.placeIn(folder);
    Server server =
        Server.start(
            Configuration.load(configuration(more)).onPort(Ports.free()).withWebPort(0), true);
    reaches(server.plant(), "hub.2", LinkState.CONNECTED);
    return server;
  }

  private static List<String> below(OpcUaClient client, NodeId id) throws UaException {
    return client.getAddressSpace().browse(id).stream()
        .map(each -> each.getNodeId().getIdentifier().toString())
        .toList();
  }

  private static DataValue read(OpcUaClient client, String id) throws UaException {
    return client.readValue(0, TimestampsToReturn.Neither, new NodeId(2, id));
  }

  private static long write(OpcUaClient client, String name, Object value) throws UaException {
    return client
        .writeValues(
            List.of(new NodeId(2, "hub.2/Online/ParameterSet/" + name)),
            List.of(DataValue.valueOnly(new Variant(value))))
        .get(0)
        .value();
  }

  private static JsonNode get(Server server, String path) throws IOException {
    return new ObjectMapper()
        .readTree(
            URI.create(server.webUrl().orElseThrow() + "/api/v1/" + path)
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream());
  }

  @Test
  void opcUaListsReadsAndWritesTheChild() throws Exception {
    try (Server server = serve("")) {
      OpcUaClient client = OpcUaClient.create(server.url()).connect();
      NodeId deviceSet = new NodeId(client.getNamespaceTable().getIndex(Model.DI.uri()), 5001);
      assertThat(below(client, deviceSet)).contains("hub").doesNotContain("hub.2");
      assertThat(below(client, new NodeId(2, "hub/SubDevices")))
          .containsExactly("hub/SubDevices/SupportedTypes", "hub/SubDevices/NodeVersion", "hub.2");
      assertThat(below(client, new NodeId(2, "hub.2")))
          .contains("hub.2/Link", "hub.2/Lock")
          .doesNotContain(
              "hub.2/SubDevices",
              "hub.2/ConnectionPoint",
              "hub.2/Communication",
              "hub.2/DirectDeviceAccess");
      Map<String, Object> expected =
          Map.of(
              "hub/Online/ParameterSet/offset",
              -200,
              "hub.2/Online/ParameterSet/gain",
              (short) 258,
              "hub.2/Online/ParameterSet/limit",
              12.5f,
              "hub.2/Online/ParameterSet/tag",
              "M\u00fchle",
              "hub.2/Online/SerialNumber",
              "S-a1",
              "hub.2/Online/ProductCode",
              "70000",
              "hub.2/SoftwareRevision",
              "V1.0.0",
              "hub.2/Link/Address",
              address() + "/2");
      for (Map.Entry<String, Object> each : expected.entrySet()) {
        assertThat(read(client, each.getKey()).value().value())
            .as(each.getKey())
            .isEqualTo(each.getValue());
      }

      assertThat(write(client, "limit", -2f)).isEqualTo(StatusCodes.Good);
      assertThat(write(client, "valve", (short) 1)).isEqualTo(StatusCodes.Bad_NotWritable);
      assertThat(station.writes).containsExactly("2/10=01 02 C0 00 00 00");

      station.power(false);
      reaches(server.plant(), "hub.2", LinkState.NOT_CONNECTED);
      assertThat(read(client, "hub.2/Online/ParameterSet/gain").statusCode().value())
          .isEqualTo(StatusCodes.Bad_NotConnected);
      client.disconnect();
    }
  }

  @Test
  void theApiShowsParentAndChild() throws IOException {
    station.set(2, 3, "2A");
    try (Server server = serve("")) {
      server.plant().device("hub.2").checkHealth().join();
      JsonNode child = get(server, "devices/hub").at("/children/0");
      assertThat(
              List.of(
                      "name",
                      "parent",
                      "origin",
                      "address",
                      "serialNumber",
                      "health",
                      "description")
                  .stream()
                  .map(key -> child.get(key).asText()))
          .containsExactly(
              "hub.2", "hub", "CHILD", address() + "/2", "S-a1", "OFF_SPEC", "sensor.regs");
      assertThat(get(server, "devices").findValuesAsText("name")).containsExactly("hub", "hub.2");
    }
  }

  @Test
  void theCommandLineBacksUpAndRestoresTheChildBesideTheServer() throws IOException {
    try (Server server = serve("  - {name: hub.2, exclude: [tag]}\n")) {
      Path config = folder.resolve("nameplate.yaml");
      Path file = folder.resolve("backup.yaml");
      Run backup = Run.of("backup", "--config", config, "-o", file);
      assertThat(backup.status()).as(backup.err()).isZero();
      assertThat(Files.readString(file))
          .contains("hub.2:", "gain: 258", "offset: -200", "S-a1", "70000");
      station.set(2, 10, "0007 41480000").set(2, 11, "4100000000000000").set(2, 100, "0001");

      Device hub = server.plant().device("hub");
      server.plant().locks().init(hub, ANN, "").join();
      Run locked = Run.of("restore", "--config", config, file, "hub.2", "--yes");
      assertThat(locked.err()).contains("locked by ann");
      assertThat(station.writes).isEmpty();

      server.plant().locks().exit(hub, ANN).join();
      Run restore = Run.of("restore", "--config", config, file, "hub.2", "--yes");
      assertThat(restore.status()).as(restore.err()).isZero();
      assertThat(station.writes).containsExactly("2/10=01 02 41 48 00 00");
      assertThat(server.plant().audit().find(ANN, AuditQuery.latest(100)))
          .filteredOn(entry -> entry.action() == AuditEntry.Action.WRITE)
          .extracting(
              AuditEntry::device,
              AuditEntry::subject,
              AuditEntry::oldValue,
              AuditEntry::newValue,
              AuditEntry::outcome)
          .containsExactly(tuple("hub.2", "gain", "7", "258", AuditEntry.Outcome.DONE));
    }
  }

  @Test
  void theCommandLineScansReadsAndWritesByTheScheme() {
    assertThat(Run.of("scan", address(), "--packages", packages).out())
        .contains(address(), "hub.regs");
    assertThat(Run.of("read", address(), "offset", "--packages", packages).out()).contains("-200");
    assertThat(Run.of("write", address(), "offset=258", "--packages", packages).status()).isZero();
    assertThat(station.writes).containsExactly("0/10=00 00 01 02");
    assertThat(Run.of("read", "nobus://127.0.0.1").err()).contains("no protocol \"nobus\"");
    assertThat(Run.of("read", address(), "--route", "1,3").err())
        .contains("only an EtherNet/IP device has a route");
  }
}

package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.nameplate.host.store.Matter;
import io.nameplate.host.write.PeerAnswer;
import io.nameplate.server.Ports;
import io.nameplate.server.Server;
import io.nameplate.server.ServerKey;
import io.nameplate.server.ServerProcess;
import io.nameplate.server.cli.Run;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.pair.PeerClient;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.RedundancySupport;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ServerState;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A pair on one analyser: A, the primary, in a process of its own, and B in this one. */
class FailoverTest {
  private static final NodeId VALUE = Rig.id(Rig.LIVE + "temperature");

  @TempDir Path folder;
  private final Simulator simulator = new Simulator();
  private final Adapter adapter = simulator.start(Rig.analyser(1)).record(true);
  private final int portA = Ports.free();
  private final int portB = Ports.free();
  private final List<AutoCloseable> opened = new ArrayList<>(List.of(simulator));

  FailoverTest() throws IOException {}

  @AfterEach
  void close() throws Exception {
    Collections.reverse(opened);
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  @Test
  void aClientFailsOverByServiceLevelAndTheOldPrimaryComesBackAsTheStandby() throws Exception {
    Path configA = configure("a", "primary", portA, portB);
    Path configB = configure("b", "standby", portB, portA);
    ServerKey.placeIn(configB.getParent());
    Process a = start(configA);
    opened.add(Server.start(Configuration.load(configB), true));

    OpcUaClient first = connect(portA);
    Rig.eventually(
        () ->
            assertThat((String[]) read(first, NodeIds.Server_ServerRedundancy_ServerUriArray))
                .hasSize(2));
    List<ApplicationDescription> set =
        DiscoveryClient.findServers("opc.tcp://127.0.0.1:" + portA).join();
    assertThat(set)
        .extracting(ApplicationDescription::getApplicationUri)
        .containsExactlyInAnyOrder(
            (String[]) read(first, NodeIds.Server_ServerRedundancy_ServerUriArray));
    assertThat(set)
        .flatExtracting(each -> List.of(each.getDiscoveryUrls()))
        .contains("opc.tcp://127.0.0.1:" + portB);
    assertThat(read(first, NodeIds.Server_ServerRedundancy_RedundancySupport))
        .isEqualTo(RedundancySupport.Hot.getValue());

    OpcUaClient second = connect(portB);
    List<OpcUaClient> both = List.of(second, first);
    Rig.eventually(() -> assertThat(both).map(FailoverTest::level).containsExactly(200, 255));
    assertThat(Rig.watch(best(both), VALUE))
        .satisfies(
            latest ->
                Rig.eventually(() -> assertThat(latest.get().statusCode().isGood()).isTrue()));
    assertThat(write(second, 300)).isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(Run.of("promote", "--config", configB).err()).contains("answers as the primary");
    assertThat(write(first, 301)).isZero();

    a.destroyForcibly().waitFor();
    assertThat(best(both)).isSameAs(second);
    AtomicReference<DataValue> value = Rig.watch(second, VALUE);
    Rig.eventually(() -> assertThat(value.get().value().value()).isEqualTo((short) 301));
    assertThat(Run.of("promote", "--config", configB).status()).isZero();
    Rig.eventually(() -> assertThat(level(second)).isEqualTo(255));
    assertThat(write(second, 302)).isZero();

    a = start(configA);
    OpcUaClient back = connect(portA);
    assertThat(write(back, 303)).isNotZero();
    assertThat(Run.of("write", "--config", configA, "AT1", "temperature=30").status()).isEqualTo(1);
    Rig.eventually(() -> assertThat(level(back)).isEqualTo(200));
    assertThat(adapter.log())
        .filteredOn(each -> each.request().service() == 0x10)
        .extracting(each -> each.request().data())
        .containsExactly(Bytes.hex("2D01"), Bytes.hex("2E01"));

    AtomicReference<DataValue> state = Rig.watch(back, NodeIds.Server_ServerStatus_State);
    AtomicReference<DataValue> level = Rig.watch(back, NodeIds.Server_ServiceLevel);
    Rig.eventually(
        () -> assertThat(state.get().value().value()).isEqualTo(ServerState.Running.getValue()));
    a.destroy();
    Rig.eventually(
        () ->
            assertThat(List.of(state.get().value().value(), level.get().value().value()))
                .containsExactly(ServerState.Shutdown.getValue(), ubyte(0)));
  }

  @Test
  void aSecuredServerTellsItsRoleToAPeerThatItDoesNotKnow() throws Exception {
    Path config = configure("b", "standby", portB, portA);
    ServerKey.placeIn(config.getParent());
    Server server = Server.start(Configuration.load(config), false);
    opened.add(server);
    assertThat(new PeerClient(URI.create("opc.tcp://localhost:" + portB)).get().join())
        .isEqualTo(
            new PeerAnswer(
                PeerAnswer.State.STANDBY,
                -1,
                server.accessControl().certificate().applicationUri(),
                ""));
    assertThat(server.plant().care().matters())
        .extracting(Matter::text)
        .anyMatch(text -> text.endsWith("is silent: no connection"));
  }

  private Path configure(String name, String role, int port, int peer) throws IOException {
    Path own = Files.createDirectory(folder.resolve(name));
    try (InputStream edd = Rig.class.getResourceAsStream("analyser.edd")) {
      Files.copy(edd, own.resolve("analyser.edd"));
    }
    return Files.writeString(
        own.resolve("plant.yaml"),
        """
        opcua: {bind: 127.0.0.1, port: %d}
        web: {port: %d}
        redundancy: {role: %s, peer: "opc.tcp://127.0.0.1:%d"}
        devices: [{name: AT1, address: "%s", description: analyser.edd}]
        """
            .formatted(port, Ports.free(), role, peer, adapter.address()));
  }

  private Process start(Path config) throws IOException {
    Process server = ServerProcess.start(config);
    opened.add(() -> server.destroyForcibly().waitFor());
    return server;
  }

  private OpcUaClient connect(int port) throws UaException {
    OpcUaClient client = ServerProcess.connect(port);
    opened.add(() -> client.getTransport().disconnect());
    return client;
  }

  private static OpcUaClient best(List<OpcUaClient> clients) {
    return Collections.max(clients, Comparator.comparing(FailoverTest::level));
  }

  /** 0 for a server that does not answer. */
  private static int level(OpcUaClient client) {
    return client
        .readValuesAsync(0, TimestampsToReturn.Neither, List.of(NodeIds.Server_ServiceLevel))
        .thenApply(values -> ((Number) values.get(0).value().value()).intValue())
        .completeOnTimeout(0, 3, TimeUnit.SECONDS)
        .exceptionally(lost -> 0)
        .join();
  }

  private static Object read(OpcUaClient client, NodeId id) throws UaException {
    return client.readValue(0, TimestampsToReturn.Neither, id).value().value();
  }

  private static long write(OpcUaClient client, int value) throws UaException {
    return client
        .writeValues(List.of(VALUE), List.of(DataValue.valueOnly(new Variant((short) value))))
        .get(0)
        .value();
  }
}

package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.host.Actor;
import io.nameplate.host.Role;
import io.nameplate.server.Server;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.security.Holder;
import io.nameplate.server.security.SecurityData;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;

/**
 * A secured server with the analyser of {@link Rig}, a trusted client program, and a user named
 * after each role.
 */
final class SecureRig implements AutoCloseable {
  static final Actor ADMIN = Actor.local("cli");
  static final String PASSWORD = "correct horse";
  static final Holder PROGRAM = Holder.client("hmi");

  final Simulator simulator = new Simulator();
  final AttributeDevice unit = Rig.analyser(1);
  final Adapter adapter = simulator.start(unit).record(true);
  final Server server;

  /** The data folder as a command beside the server has it. */
  final SecurityData beside;

  private final List<OpcUaClient> clients = new ArrayList<>();

  SecureRig(Path folder, String settings) throws IOException {
    try (InputStream edd = Rig.class.getResourceAsStream("analyser.edd")) {
      Files.writeString(
          folder.resolve("analyser.edd"),
          new String(edd.readAllBytes(), UTF_8)
              + "METHOD hold { DEFINITION { mode = 2; WriteCommand(write_mode); } }");
    }
    server =
        Server.start(
            Configuration.load(
                Files.writeString(
                    folder.resolve("nameplate.yaml"),
                    """
        packages: analyser.edd
        opcua: {bind: 127.0.0.1, port: %d}
        web: {port: %d}
        devices: [{name: AT1, address: "%s"}]
        %s
        """
                        .formatted(Rig.freePort(), Rig.freePort(), adapter.address(), settings))),
            false);
    assertThat(server.plant().device("AT1").firstContact().join().parameters().hasMethod("hold"))
        .isTrue();
    beside = SecurityData.visit(folder.resolve("data"));
    beside.trust().add(ADMIN, PROGRAM.saveIn(folder));
    Stream.of(Role.values())
        .forEach(role -> beside.users().add(ADMIN, role.toString(), role, PASSWORD));
  }

  static IdentityProvider user(Object name) {
    return new UsernameProvider(name.toString(), PASSWORD);
  }

  OpcUaClient connect(IdentityProvider user) throws UaException {
    return connect(PROGRAM, user);
  }

  OpcUaClient connect(Holder program, IdentityProvider user) throws UaException {
    return connect(program, SecurityPolicy.Basic256Sha256, user);
  }

  OpcUaClient connect(Holder program, SecurityPolicy policy, IdentityProvider user)
      throws UaException {
    return connect(
        program,
        endpoints ->
            endpoints.stream()
                .filter(each -> policy.getUri().equals(each.getSecurityPolicyUri()))
                .findFirst(),
        user);
  }

  OpcUaClient connect(
      Holder program,
      Function<List<EndpointDescription>, Optional<EndpointDescription>> choice,
      IdentityProvider user)
      throws UaException {
    OpcUaClient client =
        OpcUaClient.create(
            server.url(),
            choice,
            transport -> {},
            config ->
                config
                    .setApplicationUri(program.uri())
                    .setKeyPair(program.keys())
                    .setCertificate(program.certificate())
                    .setCertificateChain(new X509Certificate[] {program.certificate()})
                    .setIdentityProvider(user)
                    .setRequestTimeout(uint(60_000)));
    try {
      client.connect();
    } catch (UaException refused) {
      client.disconnect();
      throw refused;
    }
    clients.add(client);
    return client;
  }

  static DataValue read(OpcUaClient client, String id) throws UaException {
    return client.readValue(0, TimestampsToReturn.Neither, Rig.id(id));
  }

  static StatusCode write(OpcUaClient client, NodeId id, Object value) throws UaException {
    return client.writeValues(List.of(id), List.of(DataValue.valueOnly(new Variant(value)))).get(0);
  }

  static void assertFails(
      long status, org.assertj.core.api.ThrowableAssert.ThrowingCallable request) {
    assertThatThrownBy(request)
        .satisfies(
            failure ->
                assertThat(UaException.extractStatusCode(failure))
                    .as("%s", failure)
                    .contains(new StatusCode(status)));
  }

  long writesSent() {
    return adapter.log().stream().filter(each -> each.request().service() == 0x10).count();
  }

  void disconnectAll() throws UaException {
    for (OpcUaClient each : clients) {
      each.disconnect();
    }
    clients.clear();
  }

  @Override
  public void close() throws UaException {
    disconnectAll();
    beside.close();
    server.close();
    simulator.close();
  }
}

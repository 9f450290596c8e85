package io.nameplate.nodesets;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.UaNodeManager;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.junit.jupiter.api.Assumptions;

/** A server that never listens, shared by the tests since making one takes seconds. */
final class TestServer {

  static final OpcUaServer SERVER = create(0);
  static final TypeModels TYPES = TypeModels.install(SERVER);

  private TestServer() {}

  static OpcUaServer create(int port) {
    EndpointConfig endpoint =
        EndpointConfig.newBuilder()
            .setBindAddress("127.0.0.1")
            .setHostname("127.0.0.1")
            .setBindPort(port)
            .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS)
            .build();
    OpcUaServerConfig config =
        OpcUaServerConfig.builder()
            .setApplicationUri("urn:nameplate:test")
            .setEndpoints(Set.of(endpoint))
            .setCertificateManager(new DefaultCertificateManager(new MemoryCertificateQuarantine()))
            .build();
    var server =
        new OpcUaServer(
            config,
            profile -> new OpcTcpServerTransport(OpcTcpServerTransportConfig.newBuilder().build()));
    server.getNamespaceTable().add("urn:nameplate:devices");
    return server;
  }

  /** Below those that the system hands out, so that no other socket gets it in the meantime. */
  static int freePort() {
    return new Random()
        .ints(100, 15_000, 20_000)
        .filter(TestServer::isFree)
        .findFirst()
        .orElseThrow();
  }

  private static boolean isFree(int port) {
    try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  /** The nodes of these models. */
  static List<UaNode> nodes(Model... models) {
    var context = TYPES.node(Di.DEVICE_SET).getNodeManager();
    return ((UaNodeManager) context)
        .getNodes().stream()
            .filter(
                node ->
                    Arrays.stream(models)
                        .anyMatch(
                            model ->
                                TypeModels.index(SERVER, model)
                                    .equals(node.getNodeId().getNamespaceIndex())))
            .toList();
  }

  /** A reference file. The test is skipped without it. */
  static Path reference(String name) {
    Path file = Path.of(System.getProperty("nameplate.shared", "../../shared"), "nodesets", name);
    Assumptions.assumeTrue(Files.exists(file), file + " is absent");
    return file;
  }
}

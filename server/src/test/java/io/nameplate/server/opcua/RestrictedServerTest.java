package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.host.Role;
import io.nameplate.server.ServerKey;
import io.nameplate.server.security.Holder;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * A server that is read-only, lets anonymous clients read, has tight limits and the plant's own
 * certificate.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RestrictedServerTest {
  private static final int CONNECTIONS = 12;

  private final Holder own = Holder.client("plant").issue("gateway");
  private SecureRig rig;
  private OpcUaClient anonymous;
  private OpcUaClient administrator;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("own.pem"), own.keyPem() + own.certificatePem());
    ServerKey.placeIn(folder);
    rig =
        new SecureRig(
            folder,
            """
        readOnly: true
        security:
          anonymousRead: true
          certificate: own.pem
          limits: {connections: %d, sessions: 2, subscriptions: 1, monitoredItems: 2}
        """
                .formatted(CONNECTIONS));
    anonymous = rig.connect(new AnonymousProvider());
    administrator = rig.connect(SecureRig.user(Role.ADMINISTRATOR));
  }

  @AfterAll
  void stop() throws UaException {
    rig.close();
  }

  private Object value(NodeId id) throws UaException {
    return anonymous.readValue(0, TimestampsToReturn.Neither, id).value().value();
  }

  @Test
  void thePlantsCertificateNamesTheServer() throws Exception {
    EndpointDescription endpoint = anonymous.getConfig().getEndpoint();
    assertThat(endpoint.getServerCertificate().bytes()).isEqualTo(own.certificate().getEncoded());
    assertThat(endpoint.getServer().getApplicationUri()).isEqualTo(own.uri());
  }

  @Test
  void anAnonymousClientOnlyReads() throws UaException {
    assertThat(Operation.READ.request.send(anonymous)).isEqualTo(StatusCode.GOOD);
    for (Operation operation :
        List.of(
            Operation.WRITE_ONLINE, Operation.WRITE_OFFLINE, Operation.LOCK, Operation.METHOD)) {
      assertThat(operation.request.send(anonymous).value())
          .as("%s", operation)
          .isEqualTo(StatusCodes.Bad_UserAccessDenied);
    }
  }

  @Test
  void nothingThatAnAdministratorAsksReachesADevice() throws UaException {
    assertThat(Operation.WRITE_ONLINE.request.send(administrator).value())
        .isEqualTo(StatusCodes.Bad_NotWritable);
    assertThat(Operation.METHOD.request.send(administrator).isBad()).isTrue();
    for (Operation operation : Operation.values()) {
      // The snapshot differs from the device, and so do the offline values, so each has something
      // to write.
      rig.unit.put(Rig.attribute(2), Bytes.hex(operation.least == Role.ENGINEER ? "01" : "02"));
      if (operation != Operation.UPLOAD) {
        operation.request.send(administrator);
      }
      Rig.eventually(
          () ->
              assertThat(Operation.WRITE_OFFLINE.request.send(administrator))
                  .isEqualTo(StatusCode.GOOD));
    }
    assertThat(rig.writesSent()).isZero();
  }

  @Test
  void theLimitsArePublished() throws UaException {
    assertThat(
            List.of(
                value(NodeIds.Server_ServerCapabilities_MaxSessions),
                value(NodeIds.Server_ServerCapabilities_MaxSubscriptions),
                value(NodeIds.Server_ServerCapabilities_MaxMonitoredItems),
                value(NodeIds.Server_ServerCapabilities_MaxMonitoredItemsQueueSize),
                value(NodeIds.Server_ServerCapabilities_MinSupportedSampleRate)))
        .containsExactly(uint(2), uint(1), uint(2), uint(1000), 50.0);
    assertThat((String[]) value(NodeIds.Server_ServerCapabilities_ServerProfileArray))
        .contains(SecurityPolicy.Aes256_Sha256_RsaPss.getUri())
        .noneMatch(uri -> uri.contains("UA-Profile/Server/"));
  }

  @Test
  void sessionsSubscriptionsItemsQueuesAndRatesAreLimited() throws UaException {
    SecureRig.assertFails(
        StatusCodes.Bad_TooManySessions, () -> rig.connect(new AnonymousProvider()));
    OpcUaSubscription subscription = new OpcUaSubscription(anonymous, 100);
    subscription.create();
    SecureRig.assertFails(
        StatusCodes.Bad_TooManySubscriptions,
        () -> new OpcUaSubscription(administrator, 100).create());
    var item =
        new MonitoredItemCreateRequest(
            new ReadValueId(
                Rig.id(Rig.LIVE + "ph"), AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE),
            MonitoringMode.Disabled,
            new MonitoringParameters(uint(1), 0.0, null, UInteger.MAX, true));
    MonitoredItemCreateResult[] results =
        anonymous
            .createMonitoredItems(
                subscription.getSubscriptionId().orElseThrow(),
                TimestampsToReturn.Both,
                List.of(item, item, item))
            .getResults();
    assertThat(results)
        .extracting(result -> result.getStatusCode().value())
        .containsExactly(0L, 0L, StatusCodes.Bad_TooManyMonitoredItems);
    assertThat(results[0].getRevisedQueueSize()).isEqualTo(uint(1000));
    assertThat(results[0].getRevisedSamplingInterval()).isEqualTo(50);
  }

  @Test
  void aConnectionBeyondTheLimitIsClosedUnanswered() throws IOException {
    List<Socket> sockets = new ArrayList<>();
    try {
      while (sockets.size() < CONNECTIONS && greets(sockets)) {}
      assertThat(sockets).as("two are the clients'").hasSizeBetween(2, CONNECTIONS - 1);
    } finally {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
    Rig.eventually(
        () ->
            assertThat(
                    DiscoveryClient.getEndpoints(rig.server.url())
                        .handle((found, failure) -> found)
                        .join())
                .isNotNull());
  }

  /** Opens a connection, and says whether its Hello (OPC 10000-6, 7.1.2.3) is acknowledged. */
  private boolean greets(List<Socket> sockets) throws IOException {
    byte[] url = rig.server.url().getBytes(UTF_8);
    Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(rig.server.url()).getPort());
    sockets.add(socket);
    try {
      socket
          .getOutputStream()
          .write(
              ByteBuffer.allocate(32 + url.length)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .put("HELF".getBytes(UTF_8))
                  .putInt(32 + url.length)
                  .putInt(0)
                  .putInt(65535)
                  .putInt(65535)
                  .putInt(0)
                  .putInt(0)
                  .putInt(url.length)
                  .put(url)
                  .array());
      byte[] acknowledge = socket.getInputStream().readNBytes(28);
      if (acknowledge.length > 0) {
        assertThat(ByteBuffer.wrap(acknowledge).order(ByteOrder.LITTLE_ENDIAN).getInt(20))
            .as("MaxMessageSize")
            .isEqualTo(4 << 20);
      }
      return acknowledge.length > 0;
    } catch (SocketException reset) {
      return false;
    }
  }
}

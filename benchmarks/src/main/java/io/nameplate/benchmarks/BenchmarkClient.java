package io.nameplate.benchmarks;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** An anonymous OPC UA session with no security. */
final class BenchmarkClient implements AutoCloseable {
  private static final int NODES_PER_READ = 5000;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Short, so that a server soon drops the session of a client that has vanished. */
  private static final int SESSION_MILLIS = 20_000;

  final OpcUaClient milo;
  final String url;

  BenchmarkClient(String url) throws UaException {
    this.url = url;
    milo =
        OpcUaClient.create(
            url,
            endpoints ->
                endpoints.stream()
                    .filter(
                        endpoint ->
                            SecurityPolicy.None.getUri().equals(endpoint.getSecurityPolicyUri()))
                    .findFirst(),
            transport ->
                transport
                    .setConnectTimeout(uint(PATIENCE.toMillis()))
                    .setAcknowledgeTimeout(uint(PATIENCE.toMillis())),
            client ->
                client
                    .setRequestTimeout(uint(PATIENCE.toMillis()))
                    .setKeepAliveTimeout(uint(PATIENCE.toMillis()))
                    .setSessionTimeout(uint(SESSION_MILLIS)));
    milo.connect();
  }

  static ReadValueId online(String device, String name) {
    return new ReadValueId(
        new NodeId(2, device + "/Online/ParameterSet/" + name),
        AttributeId.Value.uid(),
        null,
        QualifiedName.NULL_VALUE);
  }

  DataValue[] read(List<ReadValueId> nodes, double maxAge) throws UaException {
    return requireNonNull(milo.read(maxAge, TimestampsToReturn.Both, nodes).getResults());
  }

  /** Reads, and fails on a Bad value: a fast error is no result. */
  void readWell(List<ReadValueId> nodes, double maxAge) throws UaException {
    DataValue[] values = read(nodes, maxAge);
    for (int i = 0; i < values.length; i++) {
      if (values[i].statusCode().isBad()) {
        throw new UaException(
            values[i].statusCode().value(),
            nodes.get(i).getNodeId().toParseableString() + " is Bad");
      }
    }
  }

  /** Waits until the server has a value for each of these. */
  void awaitValues(List<GatewayTag> tags) throws UaException, InterruptedException {
    awaitNodes(tags.stream().map(GatewayTag::value).toList());
  }

  void awaitNodes(List<ReadValueId> nodes) throws UaException, InterruptedException {
    Instant limit = Instant.now().plus(PATIENCE);
    for (int from = 0; from < nodes.size(); ) {
      try {
        readWell(nodes.subList(from, Math.min(nodes.size(), from + NODES_PER_READ)), 0);
        from += NODES_PER_READ;
      } catch (UaException notYet) {
        if (Instant.now().isAfter(limit)) {
          throw notYet;
        }
        Thread.sleep(500);
      }
    }
  }

  /** Drops the TCP connection and leaves the session and its subscriptions behind. */
  void vanish() {
    milo.getTransport().disconnect().join();
    close();
  }

  @Override
  public void close() {
    milo.disconnectAsync().completeOnTimeout(milo, 5, TimeUnit.SECONDS).join();
  }
}

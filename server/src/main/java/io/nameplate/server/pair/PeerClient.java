package io.nameplate.server.pair;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.host.write.PeerAnswer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.client.DiscoveryClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransport;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransportConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the other server of the pair for its role, over a connection of its own each time. */
public final class PeerClient implements Supplier<CompletableFuture<PeerAnswer>> {
  private static final Logger log = LoggerFactory.getLogger(PeerClient.class);
  private static final long TIMEOUT_MILLIS = 2000;

  private final URI peer;
  private volatile boolean hasAsked;

  /** One thread, which ends when idle: a name server that hangs must hold no other. */
  private final Executor worker =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(1),
          new DefaultThreadFactory("nameplate-peer", true),
          new ThreadPoolExecutor.DiscardOldestPolicy());

  public PeerClient(URI peer) {
    this.peer = peer;
  }

  @Override
  public CompletableFuture<PeerAnswer> get() {
    return CompletableFuture.supplyAsync(this::askPatiently, worker)
        .completeOnTimeout(
            PeerAnswer.silent("no answer in time"), 5 * TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** The first question also loads the client's classes, which must not pass for silence. */
  private PeerAnswer askPatiently() {
    PeerAnswer answer = ask();
    boolean again = !hasAsked && answer.state() == PeerAnswer.State.SILENT;
    hasAsked = true;
    return again ? ask() : answer;
  }

  private PeerAnswer ask() {
    DiscoveryClient client = null;
    try {
      String url =
          new URI(
                  peer.getScheme(),
                  null,
                  InetAddress.getByName(peer.getHost()).getHostAddress(),
                  peer.getPort(),
                  null,
                  null,
                  null)
              .toString();
      client =
          new DiscoveryClient(
              new EndpointDescription(
                  url,
                  null,
                  null,
                  MessageSecurityMode.None,
                  SecurityPolicy.None.getUri(),
                  null,
                  TransportProfile.TCP_UASC_UABINARY.getUri(),
                  ubyte(0)),
              new OpcTcpClientTransport(
                  OpcTcpClientTransportConfig.newBuilder()
                      .setConnectTimeout(uint(TIMEOUT_MILLIS))
                      .setAcknowledgeTimeout(uint(TIMEOUT_MILLIS))
                      .build()));
      return RoleQuery.answerIn(
          client
              .connectAsync()
              .thenCompose(
                  connected ->
                      connected.findServers(
                          peer.toString(), new String[0], new String[] {RoleQuery.URI}))
              .get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS));
    } catch (UnknownHostException unknown) {
      return PeerAnswer.silent("its name is not known");
    } catch (TimeoutException late) {
      return PeerAnswer.silent("no answer in time");
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return PeerAnswer.silent("not asked");
    } catch (ExecutionException | URISyntaxException | RuntimeException failure) {
      log.debug("asking {} failed", peer, failure);
      return PeerAnswer.silent(
          UaException.extractStatusCode(failure)
                  .filter(code -> code.value() == StatusCodes.Bad_ConnectionRejected)
                  .isPresent()
              ? "no connection"
              : "no answer of an OPC UA server");
    } finally {
      if (client != null) {
        client.disconnectAsync();
      }
    }
  }
}

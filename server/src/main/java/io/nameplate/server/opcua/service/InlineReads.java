package io.nameplate.server.opcua.service;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * Milo hands each request to a pool thread. For a request that only passes work on to a device,
 * waking that thread costs more than the work, so it is started on the thread that received it.
 */
final class InlineReads {
  @FunctionalInterface
  interface Route {
    /** Null leaves the request to Milo. It runs on a socket's thread, and must not wait. */
    @Nullable CompletableFuture<UaResponseMessageType> take(
        ServiceRequestContext context, UaRequestMessageType request);
  }

  private volatile Route route = (context, request) -> null;

  void open(Route chosen) {
    route = chosen;
  }

  OpcServerTransport before(OpcServerTransport transport) {
    return new OpcServerTransport() {
      @Override
      public void bind(ServerApplicationContext server, InetSocketAddress address)
          throws Exception {
        transport.bind(new Application(server), address);
      }

      @Override
      public void unbind() throws Exception {
        transport.unbind();
      }
    };
  }

  private final class Application implements ServerApplicationContext {
    private final ServerApplicationContext server;

    Application(ServerApplicationContext server) {
      this.server = server;
    }

    @Override
    public CompletableFuture<UaResponseMessageType> handleServiceRequest(
        ServiceRequestContext context, UaRequestMessageType request) {
      CompletableFuture<UaResponseMessageType> taken = route.take(context, request);
      return taken != null ? taken : server.handleServiceRequest(context, request);
    }

    @Override
    public List<EndpointDescription> getEndpointDescriptions() {
      return server.getEndpointDescriptions();
    }

    @Override
    public CertificateManager getCertificateManager() {
      return server.getCertificateManager();
    }

    @Override
    public EncodingContext getEncodingContext() {
      return server.getEncodingContext();
    }

    @Override
    public Long getNextSecureChannelId() {
      return server.getNextSecureChannelId();
    }

    @Override
    public Long getNextSecureChannelTokenId() {
      // Milo counts from 0, which open62541 takes for an expired token.
      return server.getNextSecureChannelTokenId() + 1;
    }
  }
}

package io.nameplate.server.opcua.service;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.server.opcua.event.Events;
import io.nameplate.server.opcua.event.SessionEvents;
import io.nameplate.server.opcua.session.ClientLimits;
import io.nameplate.server.opcua.session.MessageSizes;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.diagnostics.ServiceCounter;
import org.eclipse.milo.opcua.sdk.server.diagnostics.SessionDiagnostics;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAccessController;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Milo's server, with asynchronous Read, Write and Call, and its handlers' defects worked around.
 */
public final class AsyncOpcUaServer extends OpcUaServer {

  private static final Logger log = LoggerFactory.getLogger(AsyncOpcUaServer.class);
  private static final String PATH = "/";

  /** Answers a request of a session that has been checked. */
  @FunctionalInterface
  public interface SessionService {
    CompletableFuture<? extends UaResponseMessageType> handle(
        Session session, UaRequestMessageType request) throws UaException;
  }

  @FunctionalInterface
  private interface Around {
    UaResponseMessageType handle(
        ServiceRequestContext context,
        UaRequestMessageType request,
        SubscriptionServices.Inner milo)
        throws UaException;
  }

  private final Sessions sessions;
  private final MessageSizes sizes = new MessageSizes(getStaticEncodingContext());

  /** An item on a value that cannot be read is made, and reports why (OPC 10000-4, 5.13.2.1). */
  private final AccessController access =
      new DefaultAccessController(this) {
        @Override
        public Map<ReadValueId, AccessResult> checkReadAccess(
            Session session, List<ReadValueId> asked) {
          Map<ReadValueId, AccessResult> results =
              new HashMap<>(
                  super.checkReadAccess(
                      session,
                      asked.stream()
                          .filter(each -> !VirtualNodes.isVirtual(each.getNodeId()))
                          .toList()));
          asked.stream()
              .filter(each -> VirtualNodes.isVirtual(each.getNodeId()))
              .forEach(each -> results.put(each, AccessResult.ALLOWED));
          return results;
        }
      };

  private final Events events;

  private final InlineReads inlineReads;

  public AsyncOpcUaServer(OpcUaServerConfig config, ClientLimits limits, Sessions sessions) {
    this(config, limits, sessions, new InlineReads());
  }

  private AsyncOpcUaServer(
      OpcUaServerConfig config, ClientLimits limits, Sessions sessions, InlineReads inlineReads) {
    super(config, profile -> inlineReads.before(limits.transport()));
    this.inlineReads = inlineReads;
    this.sessions = sessions;
    this.events = new Events(this, sessions::viewerOf);
    getSessionManager().addSessionListener(sessions);
  }

  @Override
  public Events getEventNotifier() {
    return events;
  }

  @Override
  public AccessController getAccessController() {
    return access;
  }

  public void install(
      ReadService reads, WriteService writes, CallService calls, SessionService history) {
    BrowseService browsing = new BrowseService(this, sizes);
    SubscriptionServices subscriptions = new SubscriptionServices(this, sizes);
    replace(
        Service.ATTRIBUTE_READ,
        SessionDiagnostics::getReadCount,
        (session, request) -> reads.read(session, (ReadRequest) request));
    replace(
        Service.ATTRIBUTE_WRITE,
        SessionDiagnostics::getWriteCount,
        (session, request) -> writes.write(session, (WriteRequest) request));
    replace(Service.ATTRIBUTE_HISTORY_READ, SessionDiagnostics::getHistoryReadCount, history);
    replace(
        Service.METHOD_CALL,
        SessionDiagnostics::getCallCount,
        (session, request) -> calls.call(session, (CallRequest) request));
    replace(
        Service.VIEW_BROWSE,
        SessionDiagnostics::getBrowseCount,
        (session, request) -> completedFuture(browsing.browse(session, (BrowseRequest) request)));
    around(
        Service.MONITORED_ITEM_CREATE_MONITORED_ITEMS,
        (context, request, milo) ->
            subscriptions.createItems(context, (CreateMonitoredItemsRequest) request, milo));
    around(
        Service.SUBSCRIPTION_MODIFY_SUBSCRIPTION,
        (context, request, milo) ->
            subscriptions.modify((ModifySubscriptionRequest) request, milo));
    observeSessions();
    for (Service service : Service.values()) {
      ServiceHandler handler = getServiceHandler(PATH, service);
      if (handler != null) {
        addServiceHandler(PATH, service, answering(service, handler));
      }
    }
    AsyncServiceHandler read =
        (AsyncServiceHandler) requireNonNull(getServiceHandler(PATH, Service.ATTRIBUTE_READ));
    // A connection that carries a session has passed Milo's checks of its path and policy.
    inlineReads.open(
        (context, request) ->
            request instanceof ReadRequest asked
                    && Sessions.carriesAny(context.getChannel())
                    && reads.isLight(asked)
                ? read.handleAsync(context, request)
                : null);
  }

  /** In place of Milo's answer to FindServers. To be called before {@link #install}. */
  public void findServersBy(
      BiFunction<ServiceRequestContext, FindServersRequest, FindServersResponse> handler) {
    for (String path : List.of(PATH, "/discovery")) {
      if (getServiceHandler(path, Service.DISCOVERY_FIND_SERVERS) != null) {
        addServiceHandler(
            path,
            Service.DISCOVERY_FIND_SERVERS,
            (ServiceHandler)
                (context, request) -> handler.apply(context, (FindServersRequest) request));
      }
    }
  }

  private void around(Service service, Around wrapper) {
    ServiceHandler handler = requireNonNull(getServiceHandler(PATH, service));
    addServiceHandler(
        PATH,
        service,
        (ServiceHandler)
            (context, request) ->
                wrapper.handle(context, request, () -> handler.handle(context, request)));
  }

  private void observeSessions() {
    SessionEvents audit = new SessionEvents(events, getConfig().getApplicationUri());
    getSessionManager().addSessionListener(audit);
    around(
        Service.SESSION_CREATE_SESSION,
        (context, request, milo) -> {
          CreateSessionResponse response = null;
          try {
            response = (CreateSessionResponse) milo.handle();
            return response;
          } finally {
            audit.created(context, (CreateSessionRequest) request, response);
          }
        });
    around(
        Service.SESSION_ACTIVATE_SESSION,
        (context, request, milo) -> {
          Session session = null;
          try {
            UaResponseMessageType response = milo.handle();
            session = getSessionManager().getSession(context, request.getRequestHeader());
            sizes.activated(session, context.getChannel());
            return response;
          } finally {
            audit.activated(context, (ActivateSessionRequest) request, session);
          }
        });
  }

  private void replace(
      Service service,
      Function<SessionDiagnostics, ServiceCounter> counter,
      SessionService handler) {
    AsyncServiceHandler counted =
        (context, request) -> {
          Session session;
          try {
            session = getSessionManager().getSession(context, request.getRequestHeader());
          } catch (UaException refused) {
            return failedFuture(refused);
          }
          sessions.carriedBy(session, context.getChannel());
          List<ServiceCounter> counters =
              List.of(
                  counter.apply(session.getSessionDiagnostics()),
                  session.getSessionDiagnostics().getTotalRequestCount());
          counters.forEach(ServiceCounter::incrementTotalCount);
          try {
            int limit = MessageSizes.limitOf(context.getChannel(), session);
            return handler
                .handle(session, request)
                .thenApply(response -> sizes.within(limit, response));
          } catch (UaException refused) {
            counters.forEach(ServiceCounter::incrementErrorCount);
            return failedFuture(refused);
          }
        };
    addServiceHandler(PATH, service, counted);
  }

  /** Milo sends no response at all when a handler throws a RuntimeException. */
  private AsyncServiceHandler answering(Service service, ServiceHandler handler) {
    return (context, request) -> {
      try {
        if (handler instanceof AsyncServiceHandler async) {
          return async.handleAsync(context, request);
        }
        RequestOperations.check(request, getConfig().getLimits());
        return completedFuture(
            sizes.within(
                MessageSizes.limitOf(context.getChannel()), handler.handle(context, request)));
      } catch (UaException refused) {
        return failedFuture(refused);
      } catch (RuntimeException bug) {
        log.error("{} failed", service, bug);
        return failedFuture(new UaException(StatusCodes.Bad_InternalError));
      }
    };
  }
}

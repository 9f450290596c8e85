package io.nameplate.server.opcua.service;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.event.Events;
import io.nameplate.server.opcua.session.ClientLimits;
import io.nameplate.server.opcua.session.Sessions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.diagnostics.ServiceCounter;
import org.eclipse.milo.opcua.sdk.server.diagnostics.SessionDiagnostics;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.helpers.BrowseHelper;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Milo's server, with asynchronous Read, Write and Call, and its handlers' defects worked around.
 */
public final class AsyncOpcUaServer extends OpcUaServer {
  /** Milo does not page a Browse unless the client asks, however large the answer. */
  static final int MAX_REFERENCES = 2000;

  private static final Logger log = LoggerFactory.getLogger(AsyncOpcUaServer.class);
  private static final String PATH = "/";

  @FunctionalInterface
  private interface SessionService {
    CompletableFuture<? extends UaResponseMessageType> handle(
        Session session, UaRequestMessageType request) throws UaException;
  }

  private final Sessions sessions;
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

  public void install(ReadService reads, WriteService writes, CallService calls) {
    replace(
        Service.ATTRIBUTE_READ,
        SessionDiagnostics::getReadCount,
        (session, request) -> reads.read(session, (ReadRequest) request));
    replace(
        Service.ATTRIBUTE_WRITE,
        SessionDiagnostics::getWriteCount,
        (session, request) -> writes.write(session, (WriteRequest) request));
    replace(
        Service.METHOD_CALL,
        SessionDiagnostics::getCallCount,
        (session, request) -> calls.call(session, (CallRequest) request));
    replace(
        Service.VIEW_BROWSE,
        SessionDiagnostics::getBrowseCount,
        (session, request) -> completedFuture(browse(session, (BrowseRequest) request)));
    rewrite(
        Service.MONITORED_ITEM_CREATE_MONITORED_ITEMS,
        request -> {
          MonitoredItemCreateRequest[] items =
              requireNonNullElse(
                  ((CreateMonitoredItemsRequest) request).getItemsToCreate(),
                  new MonitoredItemCreateRequest[0]);
          Arrays.setAll(
              items,
              i ->
                  new MonitoredItemCreateRequest(
                      items[i].getItemToMonitor(),
                      items[i].getMonitoringMode(),
                      Events.lenient(
                          ClientLimits.bounded(items[i].getRequestedParameters()),
                          getStaticEncodingContext())));
        });
    rewrite(
        Service.MONITORED_ITEM_MODIFY_MONITORED_ITEMS,
        request -> {
          MonitoredItemModifyRequest[] items =
              requireNonNullElse(
                  ((ModifyMonitoredItemsRequest) request).getItemsToModify(),
                  new MonitoredItemModifyRequest[0]);
          Arrays.setAll(
              items,
              i ->
                  new MonitoredItemModifyRequest(
                      items[i].getMonitoredItemId(),
                      Events.lenient(
                          ClientLimits.bounded(items[i].getRequestedParameters()),
                          getStaticEncodingContext())));
        });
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

  private void rewrite(Service service, Consumer<UaRequestMessageType> edit) {
    ServiceHandler handler = requireNonNull(getServiceHandler(PATH, service));
    addServiceHandler(
        PATH,
        service,
        (ServiceHandler)
            (context, request) -> {
              edit.accept(request);
              return handler.handle(context, request);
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
            return handler.handle(session, request).thenApply(response -> response);
          } catch (UaException refused) {
            counters.forEach(ServiceCounter::incrementErrorCount);
            return failedFuture(refused);
          }
        };
    addServiceHandler(PATH, service, counted);
  }

  /** Milo sends no response at all when a handler throws a RuntimeException. */
  private static AsyncServiceHandler answering(Service service, ServiceHandler handler) {
    return (context, request) -> {
      try {
        return handler instanceof AsyncServiceHandler async
            ? async.handleAsync(context, request)
            : completedFuture(handler.handle(context, request));
      } catch (UaException refused) {
        return failedFuture(refused);
      } catch (RuntimeException bug) {
        log.error("{} failed", service, bug);
        return failedFuture(new UaException(StatusCodes.Bad_InternalError));
      }
    };
  }

  /** One node at a time: given several, Milo shifts the results that follow a refused one. */
  private BrowseResponse browse(Session session, BrowseRequest request) throws UaException {
    BrowseDescription[] asked =
        RequestOperations.within(
            request.getNodesToBrowse(), getConfig().getLimits().getMaxNodesPerBrowse());
    if (request.getView().getViewId().isNotNull()) {
      throw new UaException(StatusCodes.Bad_ViewIdUnknown);
    }
    long wanted = request.getRequestedMaxReferencesPerNode().longValue();
    UInteger page = uint(wanted == 0 ? MAX_REFERENCES : Math.min(wanted, MAX_REFERENCES));
    VirtualAddressSpace.BROWSING.set(Languages.of(session));
    try {
      BrowseResult[] results =
          Stream.of(asked)
              .map(
                  one ->
                      new BrowseRequest(
                          request.getRequestHeader(),
                          request.getView(),
                          page,
                          new BrowseDescription[] {one}))
              .map(single -> BrowseHelper.browse(this, () -> Optional.of(session), single).get(0))
              .toArray(BrowseResult[]::new);
      return new BrowseResponse(
          new Diagnostics(request.getRequestHeader(), 0).header(), results, new DiagnosticInfo[0]);
    } finally {
      VirtualAddressSpace.BROWSING.remove();
    }
  }
}

package io.nameplate.server.opcua;

import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.nodesets.Di;
import io.nameplate.nodesets.Fdi5;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.server.enip.opcua.CommunicationNodes;
import io.nameplate.server.enip.opcua.DirectAccessNodes;
import io.nameplate.server.history.ValueHistory;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.event.AuditEvents;
import io.nameplate.server.opcua.event.Events;
import io.nameplate.server.opcua.event.HealthAlarms;
import io.nameplate.server.opcua.event.ModelChanges;
import io.nameplate.server.opcua.event.PastEvents;
import io.nameplate.server.opcua.event.StoredEvents;
import io.nameplate.server.opcua.feature.AreaNodes;
import io.nameplate.server.opcua.feature.DeviceFeatures;
import io.nameplate.server.opcua.feature.HealthNodes;
import io.nameplate.server.opcua.history.HistoryNodes;
import io.nameplate.server.opcua.history.HistoryService;
import io.nameplate.server.opcua.service.AsyncOpcUaServer;
import io.nameplate.server.opcua.service.CallService;
import io.nameplate.server.opcua.service.ReadService;
import io.nameplate.server.opcua.service.Sampler;
import io.nameplate.server.opcua.service.ServerObject;
import io.nameplate.server.opcua.service.VirtualAddressSpace;
import io.nameplate.server.opcua.service.WriteService;
import io.nameplate.server.opcua.session.ClientLimits;
import io.nameplate.server.opcua.session.Endpoints;
import io.nameplate.server.opcua.session.OpcUaSettings;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.Attributes;
import io.nameplate.server.opcua.space.References;
import io.nameplate.server.opcua.space.VirtualNodes;
import io.nameplate.server.pair.Pair;
import io.nameplate.server.pair.PairNodes;
import io.nameplate.server.security.AccessControl;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.jspecify.annotations.Nullable;

/** The running OPC UA server of a plant. */
public final class OpcUaFrontEnd implements AutoCloseable {

  private final Plant plant;

  private final AsyncOpcUaServer server;
  private final Sampler sampler;
  private final List<Plant.Listener> listeners;

  private OpcUaFrontEnd(
      Plant plant,
      OpcUaSettings settings,
      AccessControl accessControl,
      @Nullable Pair pair,
      ValueHistory history) {
    this.plant = plant;

    Sessions sessions = new Sessions(accessControl);

    ClientLimits limits = new ClientLimits(settings.limits());
    server =
        new AsyncOpcUaServer(
            Endpoints.configure(settings, accessControl, limits, sessions), limits, sessions);
    accessControl
        .securityData()
        .every(Duration.ofSeconds(1), () -> sessions.review(server.getSessionManager()));
    if (!server.getNamespaceTable().add(VirtualNodes.URI).equals(VirtualNodes.NAMESPACE)) {
      throw new IllegalStateException("the devices' namespace is not at its index");
    }
    TypeModels types = TypeModels.install(server);
    VirtualNodes nodes = new VirtualNodes(plant, types);
    HistoryNodes historized = new HistoryNodes(history);
    Attributes attributes = new Attributes(types, nodes, historized);
    sampler = new Sampler(nodes, attributes, sessions, server.getScheduledExecutorService());
    Events events = server.getEventNotifier();
    HealthAlarms alarms = new HealthAlarms(plant, types, events);
    AuditEvents audit =
        new AuditEvents(plant, events, types, accessControl.certificate().applicationUri());
    HealthNodes health = new HealthNodes(plant, types, alarms, audit);
    health.serveRefresh(server, events);
    ModelChanges changes =
        new ModelChanges(events, server.getScheduledExecutorService(), types, nodes);
    CommunicationNodes.install(plant, types, nodes, sessions, changes);
    DirectAccessNodes direct = new DirectAccessNodes(plant, types);
    DeviceFeatures.install(plant, types, nodes, health, direct, sessions::onEnd, server);
    AreaNodes areas = new AreaNodes(plant, types, nodes, changes);
    events.passOnThrough(areas::notifiersOf);
    nodes.addFeatures(changes, areas, historized);
    listeners = List.of(sampler, alarms, direct, changes, audit, areas);
    listeners.forEach(plant::addListener);
    plant.devices().forEach(areas::added);

    server
        .getAddressSpaceManager()
        .register(
            new VirtualAddressSpace(
                nodes, attributes, new References(plant, types, nodes), sampler, sessions, events));
    if (pair != null) {
      PairNodes.install(server, pair);
      server.findServersBy(
          (context, request) -> PairNodes.findServers(server, pair, context, request));
    }
    PastEvents pastEvents =
        new StoredEvents(plant, nodes, events, alarms, audit, sessions::viewerOf);
    HistoryNodes.describe(server);
    HistoryService past = new HistoryService(server, nodes, history, pastEvents);
    server.install(
        new ReadService(server, nodes, attributes, sessions, plant.locks()),
        new WriteService(server, nodes, sessions, audit),
        new CallService(server, nodes, sessions),
        (session, request) -> past.read(session, (HistoryReadRequest) request));
    // Last: ending the locks aborts a method, and the next method of its Call must be dropped by
    // then.
    sessions.onEnd(plant.locks()::sessionEnded);
    ((UaVariableNode) types.node(Di.MAX_INACTIVE_LOCK_TIME))
        .setValue(DataValues.good((double) plant.locks().timeout().toMillis()));

    ((UaVariableNode) types.node(Di.ONLINE_ACCESS)).setValue(DataValues.good(true));
    ((UaVariableNode) types.node(Fdi5.FDI_SERVER_VERSION)).setValue(DataValues.good("1.1"));
    ServerObject.correct(server);
  }

  /** Returns once clients can connect. */
  public static OpcUaFrontEnd open(
      Plant plant,
      OpcUaSettings settings,
      AccessControl accessControl,
      @Nullable Pair pair,
      ValueHistory history) {
    OpcUaFrontEnd frontEnd = new OpcUaFrontEnd(plant, settings, accessControl, pair, history);
    CompletableFuture<OpcUaServer> started = frontEnd.server.startup();
    if (started.isCompletedExceptionally()
        || frontEnd.server.getBoundEndpoints().size()
            < frontEnd.server.getConfig().getEndpoints().size()) {
      frontEnd.close();
      throw new HostException("cannot listen on " + settings.bind() + ":" + settings.port());
    }

    return frontEnd;
  }

  @Override
  public void close() {
    ServerObject.announceStop(server);
    listeners.forEach(plant::removeListener);
    server.shutdown().join();
    sampler.close();
  }

  /** Milo only logs a failed bind, and slowly; this names the cause at once. */
  public static void checkFree(OpcUaSettings settings) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(new InetSocketAddress(settings.bind(), settings.port()));
    } catch (IOException failure) {
      throw new HostException(
          "cannot listen for OPC UA on "
              + settings.bind()
              + ":"
              + settings.port()
              + ": "
              + failure.getMessage(),
          failure);
    }
  }
}

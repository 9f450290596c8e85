package io.nameplate.server.opcua.service;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.write.Locks;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Diagnostics;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.session.SessionView;
import io.nameplate.server.opcua.session.Sessions;
import io.nameplate.server.opcua.space.Attributes;
import io.nameplate.server.opcua.space.ConditionalAttributes;
import io.nameplate.server.opcua.space.ValueSource;
import io.nameplate.server.opcua.space.VirtualNode;
import io.nameplate.server.opcua.space.VirtualNodes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.AddressSpace;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Read service. It asks all devices at once and answers when the last has, holding no thread.
 */
public final class ReadService {
  private static final Logger log = LoggerFactory.getLogger(ReadService.class);
  private static final double MAX_AGE_MS = Integer.MAX_VALUE;
  private static final int LIGHT_OPERATIONS = 8;

  private final OpcUaServer server;
  private final VirtualNodes nodes;
  private final Attributes attributes;
  private final Sessions sessions;
  private final Locks locks;

  /** A live value that the operation at {@code index} asks for. */
  private record Wanted(int index, ValueSource.Parameter source) {}

  public ReadService(
      OpcUaServer server,
      VirtualNodes nodes,
      Attributes attributes,
      Sessions sessions,
      Locks locks) {
    this.sessions = sessions;
    this.locks = locks;
    this.server = server;
    this.nodes = nodes;
    this.attributes = attributes;
  }

  /** Whether a request asks only for a few live values, so that starting it takes no time. */
  boolean isLight(ReadRequest request) {
    ReadValueId[] asked = request.getNodesToRead();
    return asked != null
        && asked.length <= LIGHT_OPERATIONS
        && Arrays.stream(asked)
            .allMatch(
                each ->
                    Attributes.isValue(each.getAttributeId())
                        && nodes.isLiveAndBuilt(each.getNodeId()));
  }

  CompletableFuture<ReadResponse> read(Session session, ReadRequest request) throws UaException {
    ReadValueId[] asked =
        RequestOperations.within(
            request.getNodesToRead(), server.getConfig().getLimits().getMaxNodesPerRead());
    TimestampsToReturn timestamps = request.getTimestampsToReturn();
    if (!(request.getMaxAge() >= 0)) {
      throw new UaException(StatusCodes.Bad_MaxAgeInvalid);
    }
    RequestOperations.check(timestamps);
    Exchange exchange =
        new Exchange(
            asked,
            timestamps,
            sessions.viewerOf(session),
            new Diagnostics(request.getRequestHeader(), asked.length));
    Duration maxAge = Duration.ofNanos((long) (Math.min(request.getMaxAge(), MAX_AGE_MS) * 1e6));
    List<CompletableFuture<?>> pending = exchange.pending;
    exchange
        .sort()
        .forEach(
            (device, wanted) ->
                pending.add(
                    RequestOperations.guarded(
                        () -> exchange.ask(device, wanted, maxAge),
                        () ->
                            wanted.forEach(
                                each ->
                                    exchange.results[each.index()] =
                                        DataValues.bad(StatusCodes.Bad_InternalError)))));
    if (!exchange.lockedDevices.isEmpty()) {
      Actor actor = sessions.actorOf(session);
      exchange.lockedDevices.forEach(device -> locks.renew(device, actor));
    }
    RequestOperations.delegate(
        asked,
        exchange.results,
        ReadValueId::getNodeId,
        real -> server.getAccessController().checkReadAccess(session, real),
        DataValue::new,
        real ->
            server
                .getAddressSpaceManager()
                .read(
                    new AddressSpace.ReadContext(server, session),
                    request.getMaxAge(),
                    timestamps,
                    real));
    return RequestOperations.all(pending)
        .thenApply(
            done ->
                new ReadResponse(
                    exchange.diagnostics.header(), exchange.results, exchange.diagnostics.infos()));
  }

  /** One request and its results so far. */
  private final class Exchange {
    final ReadValueId[] asked;
    final DataValue[] results;
    final TimestampsToReturn timestamps;
    final SessionView sessionView;
    final Languages languages;
    final List<CompletableFuture<?>> pending = new ArrayList<>();
    final Set<Device> lockedDevices = new HashSet<>(0);
    final Diagnostics diagnostics;

    Exchange(
        ReadValueId[] asked,
        TimestampsToReturn timestamps,
        SessionView sessionView,
        Diagnostics diagnostics) {
      this.asked = asked;
      this.results = new DataValue[asked.length];
      this.timestamps = timestamps;
      this.sessionView = sessionView;
      this.languages = sessionView.languages();
      this.diagnostics = diagnostics;
    }

    /** Answers what needs no device, and gives the rest by device. */
    Map<Device, List<Wanted>> sort() {
      Device last = null;
      Map<Device, List<Wanted>> byDevice = new HashMap<>();
      DateTime now = DateTime.now();
      for (int i = 0; i < asked.length; i++) {
        if (!VirtualNodes.isVirtual(asked[i].getNodeId())) {
          continue;
        }
        try {
          VirtualNode node = nodes.find(asked[i].getNodeId(), false);
          boolean value = Attributes.isValue(asked[i].getAttributeId());
          ValueSource.Parameter live =
              node != null && value && node.edited(languages) == null ? node.live() : null;
          Device owner = node == null ? null : node.owner();
          if (owner != null && owner != last && locks.holder(owner).isPresent()) {
            lockedDevices.add(owner);
          }
          last = owner;
          if (node == null) {
            results[i] = DataValues.bad(StatusCodes.Bad_NodeIdUnknown);
          } else if ((value && node.spec().refresh != null)
              || ConditionalAttributes.decide(node, asked[i])) {
            askAlone(node, i);
          } else if (live == null) {
            results[i] =
                DataValues.stamp(attributes.read(node, asked[i], sessionView), timestamps, now);
          } else {
            byDevice
                .computeIfAbsent(node.device(), key -> new ArrayList<>())
                .add(new Wanted(i, live));
          }
        } catch (RuntimeException bug) {
          log.error("reading {} failed", asked[i].getNodeId(), bug);
          results[i] = DataValues.bad(StatusCodes.Bad_InternalError);
        }
      }
      return byDevice;
    }

    void askAlone(VirtualNode node, int i) {
      Function<Device, CompletableFuture<?>> refresh = node.spec().refresh;
      pending.add(
          RequestOperations.guarded(
              () ->
                  (refresh == null
                          ? ConditionalAttributes.read(node, asked[i], sessionView, attributes)
                          : refresh
                              .apply(node.device())
                              .thenApply(done -> attributes.read(node, asked[i], sessionView)))
                      .thenAccept(
                          value ->
                              results[i] = DataValues.stamp(value, timestamps, DateTime.now())),
              () -> results[i] = DataValues.bad(StatusCodes.Bad_InternalError)));
    }

    CompletableFuture<?> ask(Device device, List<Wanted> wanted, Duration maxAge) {
      List<String> names = new ArrayList<>(wanted.size());
      wanted.forEach(each -> names.add(each.source().variable().name()));
      return device
          .read(names, maxAge)
          .thenAccept(
              readings -> {
                DateTime now = DateTime.now();
                for (int k = 0; k < wanted.size(); k++) {
                  int i = wanted.get(k).index();
                  ValueSource.Parameter source = wanted.get(k).source();
                  DataValue value = source.dataValue(source.variable(), readings.get(k), languages);
                  results[i] =
                      DataValues.stamp(
                          DataValues.select(value, asked[i]),
                          timestamps,
                          requireNonNullElse(value.serverTime(), now));
                  diagnostics.explain(i, readings.get(k).status());
                }
              });
    }
  }
}

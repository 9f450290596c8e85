package io.nameplate.simulator.adapter;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.cip.UnconnectedSend;
import io.nameplate.transport.enip.CommonPacket;
import io.nameplate.transport.enip.SendData;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes one CIP message through an adapter's routes, connections and Message Router. */
final class MessageRouter {
  private final Adapter adapter;
  private final Faults faults;
  private final long session;
  private final Channel stream;
  private List<CommonPacket.Item> sockets = List.of();
  private boolean unanswered;

  boolean wrote;
  boolean namedUnknownObject;
  Duration delay = Duration.ZERO;

  MessageRouter(Adapter adapter, long session, Channel stream) {
    this.stream = stream;
    this.adapter = adapter;
    this.session = session;
    faults = adapter.faults();
  }

  /** The answer, or null if the adapter gives none. */
  @Nullable SendData answer(SendData envelope) {
    CipRequest request = CipRequest.decode(envelope.message());
    SendData answer =
        envelope instanceof SendData.Connected connected
            ? connected(connected, request)
            : new SendData.Unconnected(
                within(
                    faults.messageLimit,
                    request,
                    () -> unconnected(request, (SendData.Unconnected) envelope)),
                sockets);
    return unanswered ? null : answer;
  }

  private static Bytes within(int limit, CipRequest request, Supplier<CipReply> execution) {
    if (request.size() > limit) {
      return request.refuse(GeneralStatus.REQUEST_PACKET_TOO_LARGE).encode();
    }
    Bytes reply = execution.get().encode();
    return reply.size() > limit
        ? request.refuse(GeneralStatus.REPLY_DATA_TOO_LARGE).encode()
        : reply;
  }

  private @Nullable SendData connected(SendData.Connected envelope, CipRequest request) {
    Connections.Open open = adapter.connections.find(envelope.connectionId());
    // A device that took another's place knows nothing of its connections.
    if (open == null || !open.device.equals(adapter.devices().get(open.request.route()))) {
      return null;
    }
    // A repeated sequence number asks for the previous reply.
    if (envelope.sequence() != open.sequence) {
      open.sequence = envelope.sequence();
      open.reply =
          within(
              open.request.size() - SendData.Connected.SEQUENCE_BYTES,
              request,
              () -> deliver(open.request.route(), open.device, true, request));
    }
    return new SendData.Connected(
        faults.has(Fault.ODD_CONNECTED_REPLIES) ? envelope.connectionId() : open.request.replyId(),
        open.sequence,
        open.reply);
  }

  private CipReply unconnected(CipRequest request, SendData.Unconnected envelope) {
    if (!request.path().equals(UnconnectedSend.PATH)) {
      return deliver(Route.DIRECT, adapter.device(), false, request);
    }
    try {
      return switch (request.service()) {
        case CipService.UNCONNECTED_SEND -> forward(request);
        case CipService.FORWARD_OPEN, CipService.LARGE_FORWARD_OPEN -> open(request, envelope);
        case CipService.FORWARD_CLOSE -> close(request);
        default -> deliver(Route.DIRECT, adapter.device(), false, request);
      };
    } catch (MalformedException e) {
      return request.refuse(GeneralStatus.INVALID_PARAMETER);
    }
  }

  private CipReply close(CipRequest request) {
    ForwardOpen.Triad triad = ForwardOpen.decodeClose(request);
    return adapter.producers.close(triad)
        ? request.reply(ForwardOpen.closeReply(triad))
        : adapter.connections.close(request);
  }

  private CipReply openInputs(CipRequest request, SendData.Unconnected envelope) {
    IoForwardOpen open = IoForwardOpen.decode(request);
    CipDevice device = adapter.devices().get(open.route());
    if (device == null) {
      return absent(request, open.route(), open.timeout());
    }
    Producers.Answer answer =
        adapter.producers.open(request.service(), open, device, envelope, stream);
    sockets = answer.sockets();
    return answer.reply();
  }

  private CipReply open(CipRequest request, SendData.Unconnected envelope) {
    boolean hangsUp = faults.has(Fault.HANGS_UP_ON_FORWARD_OPEN);
    if (hangsUp) {
      stream.close();
    }
    unanswered = hangsUp || faults.has(Fault.IGNORES_FORWARD_OPEN);
    if (unanswered
        || faults.has(Fault.NO_FORWARD_OPEN)
        || (request.service() == CipService.LARGE_FORWARD_OPEN
            && faults.has(Fault.NO_LARGE_FORWARD_OPEN))) {
      return request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED);
    }
    if (IoForwardOpen.isOne(request)) {
      return openInputs(request, envelope);
    }
    ForwardOpen open = ForwardOpen.decode(request);
    CipDevice device = adapter.devices().get(open.route());
    return device == null
        ? absent(request, open.route(), open.timeout())
        : adapter.connections.open(request.service(), open, device, session);
  }

  private CipReply forward(CipRequest request) {
    UnconnectedSend send = UnconnectedSend.decode(request);
    if (send.route().isDirect()) {
      return request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED);
    }
    CipDevice device = adapter.devices().get(send.route());
    if (device == null) {
      return absent(request, send.route(), send.timeout());
    }
    if (faults.lacksBuffer()) {
      return failure(request, ExtendedStatus.NO_BUFFER_MEMORY);
    }
    CipReply reply = deliver(send.route(), device, false, send.request());
    return wrote && faults.has(Fault.ROUTED_WRITES_TIME_OUT)
        ? failure(request, ExtendedStatus.UNCONNECTED_REQUEST_TIMED_OUT)
        : reply;
  }

  private CipReply absent(CipRequest request, Route route, Duration timeout) {
    if (faults.has(Fault.ROUTES_SILENT) || faults.has(Fault.ROUTES_TIME_OUT)) {
      unanswered = faults.has(Fault.ROUTES_SILENT);
      delay = timeout;
      return failure(request, ExtendedStatus.UNCONNECTED_REQUEST_TIMED_OUT);
    }
    if (adapter.devices().size() == 1) {
      return request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED); // An end device does not route.
    }
    boolean hasPort =
        adapter.devices().keySet().stream()
            .anyMatch(
                known ->
                    !known.isDirect() && known.hops().get(0).port() == route.hops().get(0).port());
    return failure(
        request,
        hasPort ? ExtendedStatus.LINK_ADDRESS_NOT_VALID : ExtendedStatus.PORT_NOT_AVAILABLE);
  }

  private static CipReply failure(CipRequest request, ExtendedStatus status) {
    return new CipReply(request.service(), status.status(), Bytes.EMPTY);
  }

  private CipReply deliver(Route route, CipDevice device, boolean connected, CipRequest request) {
    if (!connected && faults.has(Fault.CONNECTED_ONLY)) {
      return request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED);
    }
    if (request.service() != CipService.MULTIPLE_SERVICE_PACKET
        || !request.path().equals(MultipleServicePacket.PATH)) {
      return execute(route, device, connected, request);
    }
    unanswered = faults.has(Fault.IGNORES_MULTIPLE_SERVICE);
    if (unanswered || faults.has(Fault.NO_MULTIPLE_SERVICE)) {
      return request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED);
    }
    CipReply reply =
        MultipleServicePacket.reply(
            MultipleServicePacket.requests(request).stream()
                .map(member -> execute(route, device, connected, member))
                .toList());
    return faults.has(Fault.PACKET_HIDES_ERRORS) ? request.reply(reply.data()) : reply;
  }

  private CipReply execute(Route route, CipDevice device, boolean connected, CipRequest request) {
    adapter.received(route, connected, request);
    if (faults.ignores(request)) {
      unanswered = true;
      return request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED);
    }
    CipStatus error = faults.error(request.path());
    if (error != null) {
      return new CipReply(request.service(), error, Bytes.EMPTY);
    }
    if (faults.has(Fault.SMALLEST_PATHS_ONLY)
        && !request.path().equals(request.path().smallest())) {
      return request.refuse(GeneralStatus.PATH_SEGMENT_ERROR);
    }
    if (faults.has(Fault.NO_GET_ATTRIBUTES_ALL)
        && request.service() == CipService.GET_ATTRIBUTES_ALL) {
      return request.refuse(GeneralStatus.SERVICE_NOT_SUPPORTED);
    }
    CipReply reply = device.execute(request);
    wrote |= !CipService.isGet(request.service());
    namedUnknownObject |= reply.status().is(GeneralStatus.PATH_DESTINATION_UNKNOWN);
    return reply;
  }
}

package io.nameplate.simulator.adapter;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.GeneralStatus;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The class 3 connections of one adapter. */
final class Connections {
  /** One connection, with its last reply. */
  static final class Open {
    final ForwardOpen request;
    final CipDevice device;
    final long session;
    int sequence = -1;
    Bytes reply = Bytes.EMPTY;
    long lastUsed = System.nanoTime();

    Open(ForwardOpen request, CipDevice device, long session) {
      this.request = request;
      this.device = device;
      this.session = session;
    }
  }

  private static final long LIFETIME_NANOS = TimeUnit.SECONDS.toNanos(32);

  private final Faults faults;
  private final Map<Long, Open> byId = new ConcurrentHashMap<>();
  private long lastId = 0x1000;

  Connections(Faults faults) {
    this.faults = faults;
  }

  int size() {
    return byId.size();
  }

  @Nullable Open find(long id) {
    Open open = byId.get(id);
    if (open != null) {
      open.lastUsed = System.nanoTime();
    }
    return open;
  }

  CipReply open(int service, ForwardOpen request, CipDevice device, long session) {
    byId.values().removeIf(open -> System.nanoTime() - open.lastUsed > LIFETIME_NANOS);
    CipStatus refusal;
    if (byId.values().stream().anyMatch(open -> open.request.triad().equals(request.triad()))) {
      refusal = ExtendedStatus.DUPLICATE_FORWARD_OPEN.status();
    } else if (request.size() > faults.connectionSize) {
      refusal =
          CipStatus.of(
              GeneralStatus.CONNECTION_FAILURE.code(),
              ExtendedStatus.INVALID_CONNECTION_SIZE.code(),
              faults.connectionSize);
    } else if (byId.size() >= faults.connections) {
      refusal = ExtendedStatus.OUT_OF_CONNECTIONS.status();
    } else {
      byId.put(++lastId, new Open(request, device, session));
      return new CipReply(
          service,
          CipStatus.SUCCESS,
          new ForwardOpen.Accepted(lastId, request.replyId(), request.triad()).encode());
    }
    return new CipReply(service, refusal, ForwardOpen.closeReply(request.triad()));
  }

  CipReply close(CipRequest request) {
    ForwardOpen.Triad triad = ForwardOpen.decodeClose(request);
    boolean found =
        byId.values().removeIf(open -> open.request.triad().equals(triad))
            && !faults.has(Fault.FORWARD_CLOSE_FAILS);
    return new CipReply(
        request.service(),
        found ? CipStatus.SUCCESS : ExtendedStatus.CONNECTION_NOT_FOUND.status(),
        ForwardOpen.closeReply(triad));
  }

  void sessionEnded(long session) {
    if (!faults.has(Fault.KEEPS_CONNECTIONS)) {
      byId.values().removeIf(open -> open.session == session);
    }
  }

  void clear() {
    byId.clear();
  }
}

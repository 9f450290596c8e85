package io.nameplate.transport.enip.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Messaging;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.cip.UnconnectedSend;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.enip.session.EnipSession;
import io.nameplate.transport.enip.session.ExplicitConnection;
import io.nameplate.transport.enip.session.SessionRequest;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes one request at a time to one device: bare, along its route or over its connection, and no
 * faster than its rate limit. It ends when the device is lost.
 */
final class CipSender {
  final LinkOptions options;
  final Route route;
  final ExplicitConnection connection;

  private static final CipRequest PROBE = CipRequest.get(CipPath.of(CipClass.IDENTITY, 1, 1));
  private static final int BUFFER_RETRIES = 5;

  /** Doubled for each further try. */
  private static final long BUFFER_WAIT_MILLIS = 50;

  private final EventLoop loop;
  private final EnipSession session;
  private final LinkCounters linkCounters;
  private final Consumer<String> onLost;
  private final int unconnectedLimit;
  private CompletableFuture<?> latest = completedFuture(null);
  private @Nullable SessionRequest heldBack;
  private @Nullable String ended;

  /** Null until the device is identified. */
  private @Nullable OptionalRequests optional;

  private long notBefore = System.nanoTime();

  CipSender(
      EventLoop loop,
      EnipSession session,
      Route route,
      LinkOptions options,
      LinkCounters linkCounters,
      Consumer<String> onLost) {
    this.loop = loop;
    this.session = session;
    this.route = route;
    this.options = options;
    this.linkCounters = linkCounters;
    this.onLost = onLost;
    unconnectedLimit = Frame.MAX_UNCONNECTED - UnconnectedSend.overhead(route);
    connection =
        new ExplicitConnection(
            route, routerTimeout(), options.messaging() != Messaging.UNCONNECTED, this::manage);
  }

  boolean isAlive() {
    return ended == null;
  }

  void identified(OptionalRequests ofDevice) {
    optional = ofDevice;
  }

  /** The largest request that needs no connection. */
  int unconnectedLimit() {
    return unconnectedLimit;
  }

  /** When the rate limit allows the next request. */
  long notBefore() {
    return notBefore;
  }

  /** Reports that the device is gone or is another. */
  void lose(String reason) {
    if (isAlive()) {
      onLost.accept(reason);
    }
  }

  /**
   * Sends nothing more but a Forward_Close; the result completes when the device has been left in
   * peace.
   */
  CompletableFuture<?> end(String reason) {
    ended = reason;
    release();
    return latest.thenCompose(last -> connection.close());
  }

  /**
   * Sends a request at most once: over the connection if that is preferred or needed and can be
   * had, else unconnected.
   */
  CompletableFuture<Outcome> exchange(
      CipRequest request, boolean preferConnection, boolean mayBeIgnored, BooleanSupplier wanted) {
    return exchange(request, preferConnection, mayBeIgnored, wanted, Duration.ZERO);
  }

  /** The same, and waits at least for {@code patience}. */
  CompletableFuture<Outcome> exchange(
      CipRequest request,
      boolean preferConnection,
      boolean mayBeIgnored,
      BooleanSupplier wanted,
      Duration patience) {
    // Set before anything can fail, since end() waits for it.
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    latest = outcome;
    CompletableFuture<Boolean> connected =
        preferConnection || request.size() > unconnectedLimit
            ? connection.open()
            : completedFuture(false);
    connected
        .thenCompose(
            open ->
                send(
                    request,
                    open && request.size() <= connection.limit(),
                    mayBeIgnored,
                    wanted,
                    patience,
                    BUFFER_RETRIES))
        .thenAccept(outcome::complete);
    return outcome;
  }

  /** Completes with whether the connection is open. */
  CompletableFuture<Boolean> openConnection() {
    CompletableFuture<Boolean> opened = connection.open();
    latest = opened;
    return opened;
  }

  CompletableFuture<Outcome> exchange(CipRequest request, boolean preferConnection) {
    return exchange(request, preferConnection, false, () -> true);
  }

  /** The same for a request that the device may ignore. Silence then costs only that request. */
  CompletableFuture<Outcome> exchangeOptional(CipRequest request, boolean preferConnection) {
    return exchange(request, preferConnection, true, () -> true);
  }

  private CompletableFuture<Outcome> send(
      CipRequest request,
      boolean connected,
      boolean mayBeIgnored,
      BooleanSupplier wanted,
      Duration patience,
      int retries) {
    if (ended != null) {
      return completedFuture(new Outcome.Failed(Failure.NOT_CONNECTED, ended));
    }
    if (!connected && request.size() > unconnectedLimit) {
      int limit = Math.max(unconnectedLimit, connection.limit());
      return completedFuture(
          linkCounters.refusal(
              Failure.TOO_LARGE,
              "the request has %d bytes, and the device takes %d"
                  .formatted(request.size(), limit)));
    }
    boolean wrapped = !connected && !route.isDirect();
    // A router gives up after three quarters of our wait.
    Duration least = wrapped ? patience.multipliedBy(4).dividedBy(3) : patience;
    Duration wait = least.compareTo(options.timeout()) > 0 ? least : options.timeout();
    SessionRequest call =
        call(
            connected
                ? connection.envelope(request)
                : new SendData.Unconnected(
                    (wrapped
                            ? new UnconnectedSend(request, route, routerTimeout(wait)).encode()
                            : request)
                        .encode()),
            wait);
    call.replyId = connection.replyId();
    call.wanted = () -> isAlive() && wanted.getAsBoolean();
    call.mayBeIgnored = mayBeIgnored;
    return submit(call, request)
        .thenCompose(
            raw ->
                retries > 0
                        && isRead(request)
                        && !route.isDirect()
                        && raw instanceof Outcome.Answered answered
                        && RouterStatus.lacksBuffers(CipReply.of(answered))
                    ? pause(BUFFER_WAIT_MILLIS << (BUFFER_RETRIES - retries))
                        .thenCompose(
                            waited ->
                                send(
                                    request,
                                    connected,
                                    mayBeIgnored,
                                    wanted,
                                    patience,
                                    retries - 1))
                    : conclude(call, request, raw, !route.isDirect()));
  }

  private CompletableFuture<?> pause(long millis) {
    CompletableFuture<Boolean> over = new CompletableFuture<>();
    loop.schedule(() -> over.complete(true), millis, TimeUnit.MILLISECONDS);
    return over;
  }

  /** Only the link itself sends packets, and they hold only reads. */
  private static boolean isRead(CipRequest request) {
    return CipService.isGet(request.service())
        || request.service() == CipService.MULTIPLE_SERVICE_PACKET;
  }

  /** Forward_Open and Forward_Close hold their route themselves. */
  CompletableFuture<Outcome> manage(CipRequest request) {
    SessionRequest call = call(new SendData.Unconnected(request.encode()), options.timeout());
    call.wanted = () -> isAlive() || request.service() == CipService.FORWARD_CLOSE;
    return request.service() == CipService.FORWARD_CLOSE
        ? sendOptional(call, request)
        : unlessSetAside(
            OptionalRequests.forwardOpen(request.service(), 3), () -> sendOptional(call, request));
  }

  /** Asks what holds the session, which is the router if there is a route. It may never answer. */
  CompletableFuture<Outcome> askNode(CipRequest request, boolean preferConnection) {
    if (route.isDirect()) {
      return unlessSetAside(request, () -> exchange(request, preferConnection, true, () -> true));
    }
    SessionRequest call =
        new SessionRequest(
            new SendData.Unconnected(request.encode()),
            SessionRequest.Target.NODE,
            options.timeout());
    call.wanted = this::isAlive;
    return unlessSetAside(request, () -> sendOptional(call, request));
  }

  private CompletableFuture<Outcome> sendOptional(SessionRequest call, CipRequest request) {
    call.mayBeIgnored = true;
    return submit(call, request).thenCompose(raw -> conclude(call, request, raw, false));
  }

  private CompletableFuture<Outcome> unlessSetAside(
      CipRequest kind, Supplier<CompletableFuture<Outcome>> send) {
    OptionalRequests known = optional;
    if (known == null) {
      return send.get();
    }
    Outcome setAside = known.whileSetAside(kind);
    return setAside != null
        ? completedFuture(setAside)
        : send.get()
            .thenApply(
                outcome -> {
                  known.note(kind, outcome, isAlive());
                  return outcome;
                });
  }

  private SessionRequest call(SendData envelope, Duration wait) {
    SessionRequest.Target behind =
        optional != null && isAlive()
            ? SessionRequest.Target.ROUTED
            : SessionRequest.Target.DOUBTFUL;
    return new SessionRequest(
        envelope, route.isDirect() ? SessionRequest.Target.NODE : behind, wait);
  }

  private CompletableFuture<Outcome> submit(SessionRequest call, CipRequest request) {
    long wait = notBefore - System.nanoTime();
    if (wait > 0 && isAlive()) {
      heldBack = call;
      loop.schedule(this::release, wait, TimeUnit.NANOSECONDS);
    } else {
      session.submit(call);
    }
    return call.outcome.thenApply(
        raw -> {
          if (call.context == 0) {
            return raw; // It never left.
          }
          if (options.requestsPerSecond() > 0) {
            notBefore = call.sentAt + TimeUnit.SECONDS.toNanos(1) / options.requestsPerSecond();
          }
          linkCounters.exchanged(request, raw, System.nanoTime() - call.sentAt);
          return raw;
        });
  }

  private CompletableFuture<Outcome> conclude(
      SessionRequest call, CipRequest request, Outcome raw, boolean routed) {
    if (call.context == 0) {
      return completedFuture(raw);
    }
    boolean silent =
        call.timedOut
            || (routed
                && raw instanceof Outcome.Answered answered
                && CipReply.of(answered).status().is(ExtendedStatus.UNCONNECTED_REQUEST_TIMED_OUT));
    Supplier<Outcome> otherwise =
        () ->
            raw instanceof Outcome.Answered answered
                ? judge(request, answered, routed)
                : failed(call, (Outcome.Failed) raw);
    if (!silent || !call.mayBeIgnored || !isAlive()) {
      return completedFuture(otherwise.get());
    }
    if (call.envelope instanceof SendData.Connected) {
      connection.expire(); // A device is also silent on a connection that it has forgotten.
    }
    // The session has asked a device that has no route, and would have ended otherwise.
    return (route.isDirect() ? completedFuture(true) : answersProbe(call))
        .thenApply(
            isThere ->
                isThere
                    ? linkCounters.refusal(
                        Failure.NO_ANSWER,
                        "no answer within "
                            + call.timeout.toMillis()
                            + " ms to "
                            + request.operation()
                            + ", "
                            + request.subject())
                    : otherwise.get());
  }

  private CompletableFuture<Boolean> answersProbe(SessionRequest unanswered) {
    CipRequest wrapped =
        new UnconnectedSend(PROBE, route, SessionRequest.probeWait(routerTimeout())).encode();
    SessionRequest probe =
        unanswered.probe(
            new SendData.Unconnected(wrapped.encode()), SessionRequest.Target.DOUBTFUL);
    probe.wanted = this::isAlive;
    session.submit(probe);
    return probe.outcome.thenApply(
        outcome ->
            outcome instanceof Outcome.Answered answered
                && CipReply.of(answered).status().isSuccess());
  }

  private void release() {
    SessionRequest call = heldBack;
    heldBack = null;
    if (call != null) {
      session.submit(call);
    }
  }

  private Outcome failed(SessionRequest call, Outcome.Failed failed) {
    if (failed.failure() == Failure.NO_ANSWER) {
      lose(failed.reason());
    } else if (isAlive()) {
      linkCounters.error(failed.reason());
      if (call.envelope instanceof SendData.Connected) {
        connection.expire(); // The device may have forgotten it.
      }
    }
    return failed;
  }

  private Outcome judge(CipRequest request, Outcome.Answered answered, boolean routed) {
    CipReply reply = CipReply.of(answered);
    CipStatus status = reply.status();
    boolean fromRouter = routed && reply.service() == CipService.UNCONNECTED_SEND;
    if (reply.service() != request.service() && !fromRouter) {
      String reason =
          "malformed reply: service 0x%02X in answer to 0x%02X"
              .formatted(reply.service(), request.service());
      if (route.isDirect()) {
        session.fail(reason);
      }
      lose(reason);
      return new Outcome.Failed(Failure.NO_ANSWER, reason);
    }
    if (routed && RouterStatus.lacksBuffers(reply) && !isRead(request)) {
      // The buffer that was lacking may have been the reply's. The device is still there.
      return linkCounters.refusal(Failure.NO_ANSWER, "route " + route + ": " + status);
    }
    if (routed && RouterStatus.isLost(status, fromRouter)) {
      String reason = "route " + route + ": " + status;
      lose(reason);
      return new Outcome.Failed(
          RouterStatus.isUndelivered(status) ? Failure.NOT_CONNECTED : Failure.NO_ANSWER, reason);
    }
    if (routed && RouterStatus.leavesInDoubt(status, fromRouter) && !isRead(request)) {
      return linkCounters.refusal(Failure.NO_ANSWER, "route " + route + ": " + status);
    }
    return fromRouter
        ? new Outcome.Answered(new CipReply(request.service(), status, reply.data()))
        : answered;
  }

  /** Shorter than our own wait, so that a router's report arrives in time. */
  private Duration routerTimeout() {
    return routerTimeout(options.timeout());
  }

  private static Duration routerTimeout(Duration wait) {
    return Duration.ofMillis(wait.toMillis() * 3 / 4);
  }
}

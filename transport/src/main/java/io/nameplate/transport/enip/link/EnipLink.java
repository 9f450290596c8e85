package io.nameplate.transport.enip.link;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.channel.InputListener;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.cyclic.InputConnection;
import io.nameplate.transport.enip.cyclic.InputRequest;
import io.nameplate.transport.enip.session.EnipSession;
import io.nameplate.transport.net.Backoff;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.EventLoops;
import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps up the way to one device: connects, reads its identity, hands out a channel, and starts
 * again when that is lost.
 *
 * <p>Its methods may be called from any thread, and none blocks.
 */
public final class EnipLink implements Link {

  private enum State {
    /**
     * To IDENTIFYING when the session opens. Every state but CLOSED returns here when it is lost.
     */
    NO_SESSION,
    /** To CONNECTED, or to WAITING if the device does not say what it is. */
    IDENTIFYING,
    /** To WAITING if the device vanishes or changes while the session stays. */
    CONNECTED,
    /** To IDENTIFYING when the back-off has passed. */
    WAITING,
    CLOSED
  }

  private static final Logger LOG = LoggerFactory.getLogger(EnipLink.class);
  private static final CipRequest OPEN_INPUTS =
      OptionalRequests.forwardOpen(CipService.FORWARD_OPEN, 1);

  private final EnipNetwork network;
  private final EventLoop loop;
  private final DeviceAddress address;
  private final Route route;
  private final LinkOptions options;
  private final Listener listener;
  private final LinkCounters linkCounters = new LinkCounters();
  private final Backoff backoff = new Backoff();
  private final EnipSession.User user = new SessionUser();
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private final List<InputConnection> inputs = new ArrayList<>(0);
  private volatile boolean closing;
  private volatile @Nullable InetSocketAddress reached;
  private State state = State.NO_SESSION;
  private @Nullable EnipSession session;
  private @Nullable CipSender cipSender;
  private @Nullable CipDeviceChannel deviceChannel;
  private @Nullable DeviceQuirks quirks;
  private @Nullable Future<?> retry;
  private int failedIdentifications;

  /**
   * A class 1 connection outlives its session. Left to time out, it takes up a place in the device,
   * and OpENer then closes the next session too, which has the same handle.
   */
  private @Nullable CipRequest pendingClose;

  EnipLink(
      EnipNetwork network,
      EventLoop loop,
      DeviceAddress address,
      Route route,
      LinkOptions options,
      Listener listener) {
    this.network = network;
    this.loop = loop;
    this.address = address;
    this.route = route;
    this.options = options;
    this.listener = listener;
  }

  @Override
  public @Nullable InetSocketAddress reached() {
    return reached;
  }

  @Override
  public Statistics statistics() {
    return linkCounters.statistics();
  }

  /**
   * The reads and writes that wait for their turn. It stays high on a device that is asked for more
   * than it can give.
   */
  public int backlog() {
    return linkCounters.backlog;
  }

  @Override
  public void record(boolean on) {
    linkCounters.record(on);
  }

  /** Each Multiple Service Packet as its requests, so that one secret does not hide them all. */
  @Override
  public List<Exchange> recent() {
    return linkCounters.recent().stream().flatMap(EnipLink::members).toList();
  }

  private static Stream<Exchange> members(Exchange exchange) {
    CipRequest packet = CipRequest.of(exchange.request());
    if (packet.service() != CipService.MULTIPLE_SERVICE_PACKET
        || !(exchange.outcome() instanceof DeviceChannel.Outcome.Answered answered)) {
      return Stream.of(exchange);
    }
    try {
      List<CipRequest> requests = MultipleServicePacket.requests(packet);
      List<CipReply> replies = MultipleServicePacket.replies(CipReply.of(answered));
      return requests.size() != replies.size()
          ? Stream.of(exchange)
          : IntStream.range(0, requests.size())
              .mapToObj(
                  i ->
                      new Exchange(
                          exchange.time(),
                          exchange.roundTrip(),
                          requests.get(i),
                          new DeviceChannel.Outcome.Answered(replies.get(i))));
    } catch (MalformedException refused) {
      return Stream.of(exchange);
    }
  }

  /**
   * Starts to open a class 1 connection to the device that a channel of this link serves, keyed to
   * that device's product and revision.
   */
  public InputConnection openInput(
      DeviceChannel channel, InputRequest request, InputCounters counters, InputListener events) {
    InputConnection input =
        new InputConnection(loop, network.inputPorts(), request, counters, events);
    EventLoops.tryExecute(
        loop,
        () -> {
          if (!channel.equals(deviceChannel)) {
            input.end("the link is down");
            return;
          }
          OptionalRequests optional =
              new OptionalRequests(requireNonNull(quirks).silentReads, linkCounters);
          DeviceChannel.Outcome.Failed setAside = optional.whileSetAside(OPEN_INPUTS);
          if (setAside != null) {
            input.end("Forward_Open failed: " + setAside.reason());
            return;
          }
          input
              .answer()
              .thenAccept(
                  outcome -> optional.note(OPEN_INPUTS, outcome, channel.equals(deviceChannel)));
          inputs.add(input);
          input
              .released()
              .thenRun(
                  () -> {
                    inputs.remove(input);
                    if (input.unansweredClose() != null) {
                      pendingClose = input.unansweredClose();
                    }
                  });
          input.open(
              new InputConnection.LinkSide(
                  requireNonNull(session).remoteAddress(),
                  route,
                  options.timeout(),
                  requireNonNull(session),
                  linkCounters,
                  requireNonNull(quirks).identity));
        });
    return input;
  }

  /** Fails the requests that have not left. One that has left still gets its answer. */
  @Override
  public void close() {
    closing = true;
    if (!EventLoops.tryExecute(loop, this::release)) {
      released.complete(null);
    }
  }

  /** Completes when the link holds nothing more in the device. */
  CompletableFuture<Void> released() {
    return released;
  }

  void start() {
    if (state != State.CLOSED) {
      session = network.session(address);
      session.join(user);
    }
  }

  private void identify() {
    state = State.IDENTIFYING;
    CipSender attempt =
        new CipSender(
            loop, requireNonNull(session), route, options, linkCounters, this::deviceLost);
    cipSender = attempt;
    // A device may stop serving the whole session over Get_Attributes_All. A routed one needs it,
    // to
    // show cheaply that it is still the same.
    IdentityRequest.read(attempt, !route.isDirect() || failedIdentifications % 3 < 2)
        .thenAccept(
            found -> {
              failedIdentifications = found.isPresent() ? 0 : failedIdentifications + 1;
              if (found.isPresent() && attempt.isAlive()) {
                connected(attempt, found.get());
              }
            });
  }

  private void connected(CipSender attempt, IdentityRequest found) {
    state = State.CONNECTED;
    backoff.worked(System.nanoTime());

    boolean isReconnection = quirks != null;
    if (quirks == null || !quirks.identity.equals(found.identity())) {
      quirks = new DeviceQuirks(found.identity());
      linkCounters.setAside(List.of());
      pendingClose = null;
    }
    attempt.identified(new OptionalRequests(quirks.silentReads, linkCounters));
    if (pendingClose != null) {
      attempt.manage(pendingClose);
      pendingClose = null;
    }
    quirks.demandsConnection |= found.overConnection();
    CipDeviceChannel channel =
        new CipDeviceChannel(loop, attempt, found, quirks, linkCounters, isReconnection);
    deviceChannel = channel;
    channel.proceed();
    tell(() -> listener.connected(found.identity().toDeviceIdentity(), channel));
  }

  private void deviceLost(String reason) {
    if (!loop.isShuttingDown()) {
      down(State.WAITING, reason);
      retry =
          loop.schedule(
              this::identify, backoff.nextMillis(System.nanoTime()), TimeUnit.MILLISECONDS);
    }
  }

  private void down(State next, String reason) {
    linkCounters.error(reason);
    leaveFor(next, reason);
    tell(() -> listener.disconnected(reason));
  }

  private CompletableFuture<?> leaveFor(State next, String reason) {
    state = next;
    if (retry != null) {
      retry.cancel(false);
    }
    CompletableFuture<?> quiet = cipSender == null ? completedFuture(null) : cipSender.end(reason);
    if (deviceChannel != null) {
      deviceChannel.end(reason);
    }
    cipSender = null;
    deviceChannel = null;
    for (InputConnection input : List.copyOf(inputs)) {
      input.end(null);
      quiet = CompletableFuture.allOf(quiet, input.released());
    }
    return quiet;
  }

  private void release() {
    if (state != State.CLOSED) {
      leaveFor(State.CLOSED, "the link was closed")
          .thenRun(
              () -> {
                if (session != null && session.leave(user)) {
                  network.forget(address, session);
                }
                released.complete(null);
              });
    }
  }

  private void tell(Runnable event) {
    try {
      if (!closing) {
        event.run();
      }
    } catch (RuntimeException e) {
      LOG.error("The listener of the link to {} failed", address, e);
    }
  }

  private final class SessionUser implements EnipSession.User {
    @Override
    public void sessionOpened() {
      reached =
          address.hostName() == null
              ? null
              : requireNonNull(session).remoteAddress().socketAddress();
      if (state == State.NO_SESSION) {
        identify();
      }
    }

    @Override
    public void sessionLost(String reason) {
      if (state != State.CLOSED) {
        down(State.NO_SESSION, reason);
      }
    }

    @Override
    public Duration timeout() {
      return options.timeout();
    }
  }
}

package io.nameplate.transport.enip.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.net.Backoff;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.HostNames;
import io.nameplate.transport.net.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The one TCP connection and encapsulation session to an address, kept up for as long as a link
 * uses it.
 *
 * <p>One call is in flight at a time, and beside it at most one to a routed device that may be
 * absent.
 */
public final class EnipSession {
  /** A link, which hears of every opening and of every failure. */
  public interface User {
    void sessionOpened();

    void sessionLost(String reason);

    Duration timeout();
  }

  private enum State {
    /** To REGISTERING when TCP is up. */
    CONNECTING,
    /** To OPEN when the device grants a session. */
    REGISTERING,
    OPEN,
    /** After a failure in any of the above; to CONNECTING when the back-off has passed. */
    WAITING,
    /** The last user has left. */
    CLOSED
  }

  /** Calls that go one after another. */
  private static final class Backlog {
    final Deque<SessionRequest> queue = new ArrayDeque<>(2);
    @Nullable SessionRequest inFlight;
  }

  private static final SendData PING =
      new SendData.Unconnected(CipRequest.get(CipPath.of(CipClass.IDENTITY, 1, 1)).encode());

  private final EventLoop loop;
  private final DeviceAddress address;
  private final HostNames names;
  private final List<User> users = new ArrayList<>(1);
  private final Backoff backoff = new Backoff();
  private final Backlog main = new Backlog();
  private final Backlog doubtful = new Backlog();
  private State state = State.WAITING;
  private @Nullable Channel channel;
  private @Nullable Future<?> timer;
  private String lastFailure = "";
  private long handle;
  private long lastContext;

  public EnipSession(EventLoop loop, DeviceAddress address, HostNames names) {
    this.names = names;
    this.loop = loop;
    this.address = address;
  }

  public void join(User user) {
    users.add(user);
    if (state == State.OPEN) {
      user.sessionOpened();
    } else if (state == State.WAITING && users.size() == 1) {
      connect();
    } else if (state == State.WAITING) {
      user.sessionLost(lastFailure);
    }
  }

  /** Returns whether that was the last user, and the session has closed. */
  public boolean leave(User user) {
    users.remove(user);
    if (users.isEmpty()) {
      // No UnRegisterSession: followed by a close, it leaves some devices with half-closed sockets.
      end(State.CLOSED, "the link was closed");
    }
    return users.isEmpty();
  }

  public void submit(SessionRequest call) {
    if (state != State.OPEN) {
      call.finish(new Outcome.Failed(Failure.NOT_CONNECTED, lastFailure));
      return;
    }
    Backlog backlog = call.target == SessionRequest.Target.DOUBTFUL ? doubtful : main;
    backlog.queue.add(call);
    advance(backlog);
  }

  /** The address of ours that the device sees, while the session is open. */
  public InetAddress localAddress() {
    return ((InetSocketAddress) requireNonNull(channel).localAddress()).getAddress();
  }

  /** The address that was reached, while the session is open. */
  public DeviceAddress remoteAddress() {
    return DeviceAddress.of((InetSocketAddress) requireNonNull(channel).remoteAddress());
  }

  /** Drops the TCP connection, and with it every reply that is still to come. */
  public void fail(String reason) {
    if (state != State.WAITING && state != State.CLOSED) {
      end(State.WAITING, reason);
    }
  }

  @SuppressWarnings("ReferenceEquality") // the timer tells one attempt from the next
  private void connect() {
    Duration timeout =
        users.stream().map(User::timeout).max(Comparator.naturalOrder()).orElseThrow();
    enter(
        State.CONNECTING,
        timeout.toMillis(),
        () -> fail("no TCP connection within " + timeout.toMillis() + " ms"));
    if (address.hostName() == null) {
      connect(address, timeout);
      return;
    }
    // Anew each time, since the device may have been given another address.
    Future<?> attempt = timer;
    names
        .resolve(address)
        .whenComplete(
            (found, failure) ->
                EventLoops.tryExecute(
                    loop,
                    () -> {
                      if (timer == attempt && failure == null) {
                        connect(found, timeout);
                      } else if (timer == attempt) {
                        fail(
                            String.valueOf(
                                requireNonNullElse(failure.getCause(), failure).getMessage()));
                      }
                    }));
  }

  private void connect(DeviceAddress found, Duration timeout) {
    ChannelFuture attempt = FrameSockets.connect(loop, found, new Receiver());
    channel = attempt.channel();
    Sockets.whenDone(
        attempt,
        done -> {
          if (!attempt.channel().equals(channel)) {
            return;
          }
          if (done.isSuccess()) {
            enter(
                State.REGISTERING,
                timeout.toMillis(),
                () -> fail("no answer to RegisterSession within " + timeout.toMillis() + " ms"));
            attempt
                .channel()
                .writeAndFlush(
                    new Frame(Frame.REGISTER_SESSION, 0, 0, ++lastContext, Frame.VERSION_1));
          } else {
            fail(Sockets.describe(done.cause()));
          }
        });
  }

  private void enter(State next) {
    state = next;
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  private void enter(State next, long millis, Runnable afterwards) {
    enter(next);
    timer = loop.schedule(afterwards, millis, TimeUnit.MILLISECONDS);
  }

  private void end(State next, String reason) {
    lastFailure = reason;
    if (next == State.WAITING && !loop.isShuttingDown()) {
      enter(next, backoff.nextMillis(System.nanoTime()), this::connect);
    } else {
      enter(next);
    }
    Channel old = channel;
    channel = null;
    if (old != null && old.isRegistered()) {
      old.close();
    }
    List.copyOf(users).forEach(user -> user.sessionLost(reason));
    for (Backlog backlog : List.of(main, doubtful)) {
      SessionRequest sent = backlog.inFlight;
      backlog.inFlight = null;
      if (sent != null) {
        sent.finish(new Outcome.Failed(Failure.NO_ANSWER, reason));
      }
      while (!backlog.queue.isEmpty()) {
        backlog.queue.remove().finish(new Outcome.Failed(Failure.NOT_CONNECTED, reason));
      }
    }
  }

  private void advance(Backlog backlog) {
    while (state == State.OPEN && backlog.inFlight == null && !backlog.queue.isEmpty()) {
      SessionRequest call = backlog.queue.remove();
      if (!call.wanted.getAsBoolean()) {
        call.finish(new Outcome.Failed(Failure.NOT_CONNECTED, "the link went down"));
        continue;
      }
      // A router may serve one request at a time, so the wait starts when the other one's ends.
      SessionRequest other = (backlog == main ? doubtful : main).inFlight;
      backlog.inFlight = call;
      call.context = ++lastContext;
      call.sentAt = System.nanoTime();
      long timeout = call.timeout.toNanos();
      long wait =
          timeout
              + (other == null
                  ? 0
                  : Math.max(0, Math.min(other.timeout.toNanos(), other.deadline - call.sentAt)));
      call.deadline = call.sentAt + wait;
      call.timer = loop.schedule(() -> overdue(backlog, call), wait, TimeUnit.NANOSECONDS);
      requireNonNull(channel)
          .writeAndFlush(
              new Frame(call.envelope.command(), handle, 0, call.context, call.envelope.encode()));
    }
  }

  /**
   * If we were held up ourselves, by a collection say, the reply may lie unread in the socket. So
   * the time by which this comes late is granted once more.
   */
  private void overdue(Backlog backlog, SessionRequest call) {
    long late = System.nanoTime() - call.deadline;
    call.timer =
        loop.schedule(
            () -> timedOut(backlog, call),
            Math.max(1, Math.min(late, call.timeout.toNanos())),
            TimeUnit.NANOSECONDS);
  }

  private void timedOut(Backlog backlog, SessionRequest call) {
    String reason = "no answer within " + call.reportedWait.toMillis() + " ms";
    call.timedOut = true;
    if (call.target == SessionRequest.Target.NODE && !call.mayBeIgnored) {
      fail(reason);
      return;
    }
    if (call.target == SessionRequest.Target.NODE) {
      // Its sender hears of it only when it is known whether the session goes on.
      SessionRequest probe = call.probe(PING, SessionRequest.Target.NODE);
      probe.outcome.thenRun(() -> call.finish(new Outcome.Failed(Failure.NO_ANSWER, reason)));
      main.queue.addFirst(probe);
      main.inFlight = null;
      advance(main);
      return;
    }
    // Ask the router itself, or each device behind a dead one would have to time out in its turn.
    main.queue.addFirst(new SessionRequest(PING, SessionRequest.Target.NODE, call.routerWait));
    backlog.inFlight = null;
    call.finish(new Outcome.Failed(Failure.NO_ANSWER, reason));
    advance(main);
    advance(doubtful);
  }

  private void registered(Frame frame) {
    if (frame.command() != Frame.REGISTER_SESSION) {
      throw new MalformedException(
          "command 0x%04X in answer to RegisterSession".formatted(frame.command()));
    }
    if (frame.status() != 0) {
      fail("the device refused a session: " + frame.statusText());
      return;
    }
    handle = frame.session();
    enter(State.OPEN);
    for (User user : List.copyOf(users)) {
      if (state == State.OPEN) {
        user.sessionOpened();
      }
    }
  }

  /** A frame that answers no call in flight is late or unasked for, and is dropped. */
  private void answered(Frame frame) {
    if (frame.command() != Frame.SEND_RR_DATA && frame.command() != Frame.SEND_UNIT_DATA) {
      return;
    }
    SendData reply = frame.status() == 0 ? SendData.decode(frame) : null;
    Backlog backlog =
        main.inFlight != null && main.inFlight.isAnsweredBy(frame, reply) ? main : doubtful;
    SessionRequest call = backlog.inFlight;
    if (call == null || !call.isAnsweredBy(frame, reply)) {
      return;
    }
    Outcome outcome =
        reply == null
            ? new Outcome.Failed(Failure.REFUSED, frame.statusText())
            : new Outcome.Answered(CipReply.decode(reply.message()));
    backlog.inFlight = null;
    call.reply = reply;
    backoff.worked(call.sentAt);
    if (frame.status() == Frame.INVALID_SESSION) {
      fail("the device has forgotten the session");
    }
    call.finish(outcome);
    advance(backlog);
  }

  /** Passes on what the present TCP connection receives; an earlier one is not heard. */
  private final class Receiver extends SimpleChannelInboundHandler<Frame> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, Frame frame) {
      if (context.channel().equals(channel) && frame.command() != Frame.NOP) {
        if (state == State.OPEN) {
          answered(frame);
        } else {
          registered(frame);
        }
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (context.channel().equals(channel)) {
        fail("the device closed the connection");
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (context.channel().equals(channel)) {
        fail(Sockets.describe(cause));
      }
    }
  }
}

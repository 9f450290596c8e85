package io.nameplate.transport.enip.cyclic;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.channel.InputListener;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.CommonPacket;
import io.nameplate.transport.enip.IoPacket;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.enip.SocketItem;
import io.nameplate.transport.enip.session.EnipSession;
import io.nameplate.transport.enip.session.ExplicitConnection;
import io.nameplate.transport.enip.session.SessionRequest;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.Sockets;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One class 1 connection that takes a device's inputs, from its Forward_Open to its Forward_Close.
 * It is not opened again, and it ends with the channel that it was opened for.
 */
public final class InputConnection implements AutoCloseable {

  /** The link's side: the device, and the session that reaches it. */
  public record LinkSide(
      DeviceAddress address,
      Route route,
      Duration timeout,
      EnipSession session,
      LinkCounters linkCounters,
      CipIdentity identity) {}

  /** CIP lets a connection take this long to start, whatever its interval. */
  private static final long FIRST_PACKET_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final EventLoop loop;
  private final InputPorts ports;
  private final InputRequest request;
  private final InputListener listener;
  private final InputReceiver receiver;
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private final CompletableFuture<Outcome> answer = new CompletableFuture<>();

  /** Completes, once the device has answered, with what undoes the request. */
  private CompletableFuture<Supplier<CompletableFuture<?>>> asked =
      completedFuture(InputConnection::nothing);

  private volatile boolean over;
  private @Nullable CipRequest unansweredClose;

  public InputConnection(
      EventLoop loop,
      InputPorts ports,
      InputRequest request,
      InputCounters counters,
      InputListener listener) {
    this.loop = loop;
    this.ports = ports;
    this.request = request;
    this.listener = listener;
    receiver = new InputReceiver(ports, new InputFilter(request, counters), listener, this::fail);
  }

  /** Stops the data, and tells the device. */
  @Override
  public void close() {
    EventLoops.tryExecute(loop, () -> end(null));
  }

  /** Completes when the device has been told of the end, or cannot be. */
  public CompletableFuture<Void> released() {
    return released;
  }

  /** Once it is released: the Forward_Close, if the device may still hold the connection. */
  public @Nullable CipRequest unansweredClose() {
    return unansweredClose;
  }

  /** The outcome of the Forward_Open, if it comes to one. */
  public CompletableFuture<Outcome> answer() {
    return answer;
  }

  public void open(LinkSide link) {
    InetAddress local = link.session().localAddress();
    onPorts(
        () -> {
          int port = receiver.prepare(local);
          EventLoops.tryExecute(loop, () -> ask(link, local, port));
        });
  }

  /** Runs on the link's loop. With no reason the listener is not told. */
  public void end(@Nullable String reason) {
    if (!over) {
      over = true;
      EventLoops.tryExecute(ports.loop, receiver::stop);
      asked.thenCompose(undo -> undo.get().thenRun(() -> released.complete(null)));
      if (reason != null) {
        listener.ended(reason);
      }
    }
  }

  private void ask(LinkSide link, InetAddress local, int port) {
    if (over) {
      return;
    }
    IoForwardOpen open =
        request.forwardOpen(
            ExplicitConnection.newTriad(),
            ThreadLocalRandom.current().nextLong(1, 1L << 32),
            link.route(),
            Duration.ofMillis(link.timeout().toMillis() * 3 / 4),
            IoForwardOpen.Key.of(link.identity()));
    List<CommonPacket.Item> sockets =
        request.multicast() || port == IoPacket.PORT
            ? List.of()
            : List.of(new SocketItem(SocketItem.INPUT, 0, port).encode());
    CompletableFuture<Supplier<CompletableFuture<?>>> answered = new CompletableFuture<>();
    asked = answered;
    send(link, open.encode(), sockets, () -> !over)
        .thenAccept(
            call -> {
              Outcome outcome = call.outcome.join();
              answer.complete(outcome);
              CipReply reply =
                  outcome instanceof Outcome.Answered given ? CipReply.of(given) : null;
              // With no answer the device may hold the connection all the same.
              boolean held = reply == null ? call.context != 0 : reply.status().isSuccess();
              answered.complete(
                  held ? () -> sendClose(link, open.encodeClose()) : InputConnection::nothing);
              if (reply == null) {
                end("Forward_Open failed: " + ((Outcome.Failed) outcome).reason());
              } else if (!held) {
                end(InputRefusals.explain(reply.status()));
              } else {
                onPorts(
                    () ->
                        receiver.start(
                            local,
                            grant(
                                link,
                                open,
                                reply,
                                (SendData.Unconnected) requireNonNull(call.reply))));
              }
            });
  }

  private CompletableFuture<?> sendClose(LinkSide link, CipRequest close) {
    return send(link, close, List.of(), () -> true)
        .thenAccept(
            call -> unansweredClose = call.outcome.join() instanceof Outcome.Failed ? close : null);
  }

  static InputReceiver.Grant grant(
      LinkSide link, IoForwardOpen open, CipReply reply, SendData.Unconnected envelope) {
    IoForwardOpen.Accepted accepted = IoForwardOpen.Accepted.decode(reply.data());
    if (!accepted.triad().equals(open.triad())) {
      throw new MalformedException("it names another connection");
    }
    for (long micros : List.of(accepted.outputInterval(), accepted.inputInterval())) {
      // A device may round an interval, but these would flood the network or let values go stale.
      if (1000 * micros < CyclicSettings.MIN_RPI.toNanos() / 2
          || 1000 * micros > 2 * CyclicSettings.MAX_RPI.toNanos()) {
        throw new MalformedException("a packet interval of " + micros + " microseconds");
      }
    }
    InetSocketAddress group =
        !open.input().multicast()
            ? null
            : SocketItem.in(envelope, SocketItem.INPUT)
                .map(item -> new DeviceAddress(item.ip(), portOf(item)).socketAddress())
                .filter(address -> address.getAddress().isMulticastAddress())
                .orElseThrow(() -> new MalformedException("it names no multicast group"));
    // Heartbeats go to the device's own address, whichever the reply names.
    int port =
        SocketItem.in(envelope, SocketItem.OUTPUT)
            .map(InputConnection::portOf)
            .orElse(IoPacket.PORT);
    long silence =
        InputRequest.silence(Duration.ofNanos(1000 * accepted.inputInterval())).toNanos();
    return new InputReceiver.Grant(
        accepted,
        new DeviceAddress(link.address().ip(), port).socketAddress(),
        group,
        Math.max(FIRST_PACKET_NANOS, silence + link.timeout().toNanos()),
        silence);
  }

  private static int portOf(SocketItem item) {
    return item.port() == 0 ? IoPacket.PORT : item.port();
  }

  private static CompletableFuture<SessionRequest> send(
      LinkSide link, CipRequest message, List<CommonPacket.Item> sockets, BooleanSupplier wanted) {
    SessionRequest call =
        new SessionRequest(
            new SendData.Unconnected(message.encode(), sockets),
            link.route().isDirect() ? SessionRequest.Target.NODE : SessionRequest.Target.DOUBTFUL,
            link.timeout());
    call.wanted = wanted;
    call.mayBeIgnored = true;
    link.session().submit(call);
    return call.outcome.thenApply(
        outcome -> {
          if (call.context != 0) {
            link.linkCounters().exchanged(message, outcome, System.nanoTime() - call.sentAt);
          }
          return call;
        });
  }

  private static CompletableFuture<?> nothing() {
    return completedFuture(null);
  }

  private interface Step {
    void run() throws IOException;
  }

  private void onPorts(Step step) {
    EventLoops.tryExecute(
        ports.loop,
        () -> {
          try {
            if (!over) {
              step.run();
            }
          } catch (IOException e) {
            fail("no UDP socket for cyclic data: " + Sockets.describe(e));
          } catch (MalformedException e) {
            fail("malformed reply to Forward_Open: " + e.getMessage());
          }
        });
  }

  private void fail(String reason) {
    EventLoops.tryExecute(loop, () -> end(reason));
  }
}

package io.nameplate.transport.profinet.link;

import static java.util.Objects.requireNonNull;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.net.Sockets;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.RpcPacket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One RPC activity with one device, and so one call at a time. A reply counts only if it has the
 * device's IP address, this activity and the call's sequence number. Used only on the event loop.
 */
final class RpcCaller {
  /** The most that the fragments of one reply may hold. */
  private static final int MAX_MESSAGE = 2 * IoCall.MAX_READ;

  private static final int MAX_FRAGMENTS = 1024;

  /** If a deadline passes this late, Nameplate itself was held up, and the reply may be waiting. */
  private static final long LATE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final RpcSocket socket;
  private final InetSocketAddress device;
  private final UUID activity = UUID.randomUUID();
  private final long spacingNanos;
  private long nextSequence;
  private long nextStart = System.nanoTime();
  private @Nullable Call running;
  private boolean wasRepeated;

  RpcCaller(RpcSocket socket, InetSocketAddress device, int requestsPerSecond) {
    this.socket = socket;
    this.device = device;
    this.spacingNanos =
        requestsPerSecond == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / requestsPerSecond;
    socket.listen(activity, this);
  }

  /**
   * Fails with a {@link CallException}. Only a {@code repeatable} request is sent again while no
   * answer comes.
   */
  CompletableFuture<RpcPacket> call(
      RpcPacket.Procedure procedure, Bytes body, boolean repeatable, Duration timeout) {
    if (running != null) {
      throw new IllegalStateException("a call is in flight");
    }
    Call call = new Call(procedure, body, repeatable, timeout);
    running = call;
    long now = System.nanoTime();
    long wait = Math.max(0, nextStart - now);
    nextStart = now + wait + spacingNanos;
    if (wait == 0) {
      call.start();
    } else {
      call.after(wait, call::start);
    }
    return call.reply;
  }

  /** Whether the latest call left more than once, so that the device may have run it twice. */
  boolean wasRepeated() {
    return wasRepeated;
  }

  void close() {
    socket.forget(activity);
  }

  void received(RpcPacket packet, InetSocketAddress sender) {
    Call call = running;
    if (call != null
        && packet.sequence() == call.sequence
        && sender.getAddress().equals(device.getAddress())) {
      call.received(packet, sender);
    }
  }

  private final class Call {
    final CompletableFuture<RpcPacket> reply = new CompletableFuture<>();
    private final RpcPacket.Procedure procedure;
    private final Bytes body;
    private final boolean repeatable;
    private final Duration timeout;
    private final SortedMap<Integer, Bytes> fragments = new TreeMap<>();
    private long sequence = -1;
    private int transmissions;
    private int fragmentCount = -1;
    private long deadline;
    private long pause;
    private @Nullable Future<?> timer;

    Call(RpcPacket.Procedure procedure, Bytes body, boolean repeatable, Duration timeout) {
      this.procedure = procedure;
      this.body = body;
      this.repeatable = repeatable;
      this.timeout = timeout;
    }

    void start() {
      wasRepeated = false;
      deadline = System.nanoTime() + timeout.toNanos();
      pause = timeout.toNanos() / (repeatable ? 8 : 1);
      sendAsNew();
    }

    private void sendAsNew() {
      sequence = nextSequence++;
      transmissions = 0;
      fragmentCount = -1;
      fragments.clear();
      send();
    }

    private void send() {
      transmissions++;
      after(Math.min(pause, deadline - System.nanoTime()), this::unanswered);
      socket.send(
          RpcPacket.request(procedure, activity, sequence, body),
          device,
          cause -> fail(new CallException(Failure.NOT_CONNECTED, Sockets.describe(cause))));
    }

    private void unanswered() {
      long over = System.nanoTime() - deadline;
      if (over < 0 && repeatable) {
        wasRepeated = true;
        pause *= 2;
        if (fragments.isEmpty()) {
          send();
        } else {
          sendAsNew();
        }
      } else {
        after(over > LATE_NANOS ? LATE_NANOS : 0, () -> fail(CallException.silence(timeout)));
      }
    }

    void received(RpcPacket packet, InetSocketAddress sender) {
      if (packet.type() == RpcPacket.REJECT || packet.type() == RpcPacket.FAULT) {
        long status = packet.body().size() < 4 ? 0 : packet.reader().u32();
        // A fault may come after the call has had its effect.
        fail(
            new CallException(
                packet.type() == RpcPacket.REJECT ? Failure.REFUSED : Failure.NO_ANSWER,
                "the device rejected the call (0x%08X)".formatted(status)));
      } else if (packet.type() == RpcPacket.RESPONSE && packet.has(RpcPacket.FRAGMENT)) {
        collect(packet, sender);
      } else if (packet.type() == RpcPacket.RESPONSE) {
        end();
        reply.complete(packet);
      }
    }

    private void collect(RpcPacket fragment, InetSocketAddress sender) {
      if (transmissions > 1) {
        // The device may have run it twice, and fragments of two answers would give a torn value.
        sendAsNew();
        return;
      }
      fragments.putIfAbsent(fragment.fragment(), fragment.body());
      if (fragment.has(RpcPacket.LAST_FRAGMENT)) {
        fragmentCount = fragment.fragment() + 1;
      }
      if (fragments.lastKey() >= MAX_FRAGMENTS
          || fragments.values().stream().mapToInt(Bytes::size).sum() > MAX_MESSAGE) {
        fail(
            new CallException(
                Failure.NO_ANSWER,
                "the reply is longer than the limit of " + MAX_MESSAGE + " bytes"));
        return;
      }
      int inOrder = 0;
      while (fragments.containsKey(inOrder)) {
        inOrder++;
      }
      if (!fragment.has(RpcPacket.NO_ACK)) {
        socket.send(fragment.acknowledgement(inOrder - 1, MAX_MESSAGE), sender, lost -> {});
      }
      if (inOrder == fragmentCount) {
        ByteWriter joined = new ByteWriter();
        fragments.headMap(fragmentCount).values().forEach(joined::bytes);
        end();
        reply.complete(fragment.whole(joined.toBytes()));
      } else {
        after(Math.min(pause, deadline - System.nanoTime()), this::unanswered);
      }
    }

    void after(long nanos, Runnable action) {
      if (timer != null) {
        timer.cancel(false);
      }
      timer = socket.loop().schedule(action, nanos, TimeUnit.NANOSECONDS);
    }

    private void fail(CallException why) {
      if (!reply.isDone()) {
        end();
        reply.completeExceptionally(why);
      }
    }

    private void end() {
      requireNonNull(timer).cancel(false);
      running = null;
    }
  }
}

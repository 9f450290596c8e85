package io.nameplate.transport.enip.cyclic;

import static java.util.Objects.requireNonNull;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.InputListener;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.enip.IoPacket;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The UDP side of one input connection: its packets, its heartbeats and its watchdog. It runs on
 * the loop of the {@link InputPorts}.
 */
final class InputReceiver {
  private final InputPorts ports;
  private final InputListener listener;
  private final InputFilter filter;
  private final Consumer<String> onSilence;

  /** Empty once it has stopped. */
  private final Deque<Runnable> undo = new ArrayDeque<>();

  private @Nullable InetAddress device;
  private boolean heard;
  private boolean overdue;
  private long lastHeard;
  private long beats;

  /**
   * What the device granted.
   *
   * @param group null for a point-to-point connection
   * @param firstWait how long the first packet may take, in nanoseconds
   * @param silence how long any other may
   */
  record Grant(
      IoForwardOpen.Accepted accepted,
      InetSocketAddress target,
      @Nullable InetSocketAddress group,
      long firstWait,
      long silence) {}

  InputReceiver(
      InputPorts ports, InputFilter filter, InputListener listener, Consumer<String> onSilence) {
    this.ports = ports;
    this.filter = filter;
    this.listener = listener;
    this.onSilence = onSilence;
  }

  /** Opens the socket before the device is asked, and gives its port. */
  int prepare(InetAddress local) throws IOException {
    return held(ports.unicast(local)).number();
  }

  void start(InetAddress local, Grant grant) throws IOException {
    InputPorts.Port own = held(ports.unicast(local));
    InputPorts.Port from =
        grant.group() == null ? own : held(ports.multicast(local, grant.group()));
    long id = grant.accepted().inputId();
    device = grant.target().getAddress();
    from.listen(id, this);
    undo.push(() -> from.ignore(id, this));
    lastHeard = System.nanoTime();
    listener.opened(Duration.ofNanos(1000 * grant.accepted().inputInterval()));

    Runnable beat =
        () ->
            own.send(
                new IoPacket(grant.accepted().outputId(), ++beats, (int) beats, Bytes.EMPTY),
                grant.target());
    beat.run();
    every(1000 * grant.accepted().outputInterval(), beat);
    every(grant.silence() / 8, () -> watch(grant, from));
  }

  void received(InetAddress source, IoPacket packet) {
    InputFilter.Taken taken = filter.take(requireNonNull(device), source, packet);
    if (taken != null) {
      heard = true;
      lastHeard = System.nanoTime();
      listener.received(taken.data(), taken.run());
    }
  }

  void stop() {
    while (!undo.isEmpty()) {
      undo.pop().run();
    }
  }

  /**
   * It takes two looks, since after a pause of our own the packets may lie unread in the socket.
   */
  private void watch(Grant grant, InputPorts.Port port) {
    long allowed = heard ? grant.silence() : grant.firstWait();
    boolean before = overdue;
    overdue = System.nanoTime() - lastHeard > allowed;
    if (overdue && before) {
      stop();
      String silence = "no cyclic data for " + TimeUnit.NANOSECONDS.toMillis(allowed) + " ms";
      onSilence.accept(
          !filter.lastRejection().isEmpty()
              ? silence + "; the last packet that was rejected " + filter.lastRejection()
              : heard ? silence : silence + " after the device accepted; " + port.likelyObstacle());
    }
  }

  /** Tasks of one period fall due together, so that one waking of the thread serves all devices. */
  private void every(long period, Runnable task) {
    // Not at a fixed rate, which would make up for a pause with a burst.
    ports.loop.schedule(
        () -> {
          if (!undo.isEmpty()) {
            every(period, task);
            task.run();
          }
        },
        period - Math.floorMod(System.nanoTime(), period),
        TimeUnit.NANOSECONDS);
  }

  private InputPorts.Port held(InputPorts.Port port) {
    undo.push(port::release);
    return port;
  }
}

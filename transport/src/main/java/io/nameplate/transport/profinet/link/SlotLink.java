package io.nameplate.transport.profinet.link;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.SilentReads;
import io.nameplate.transport.net.Backoff;
import io.nameplate.transport.net.EventLoops;
import io.netty.channel.EventLoop;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the links to a station and to a module have in common: they identify it, and watch it. */
abstract sealed class SlotLink implements Link permits StationLink, ModuleLink {
  final EventLoop loop;
  final LinkOptions options;
  final LinkCounters counters = new LinkCounters();
  private final Listener listener;
  private final Backoff backoff = new Backoff();
  private SilentReads silent = new SilentReads(System::nanoTime);
  private @Nullable DeviceIdentity last;
  private @Nullable SlotChannel channel;
  private @Nullable Future<?> timer;
  private volatile boolean closed;

  SlotLink(EventLoop loop, LinkOptions options, Listener listener) {
    this.loop = loop;
    this.options = options;
    this.listener = listener;
  }

  /** Makes one attempt, which ends in {@link #connected} or {@link #lost}. */
  abstract void connect();

  abstract void stop();

  @Override
  public Statistics statistics() {
    return counters.statistics();
  }

  @Override
  public void record(boolean on) {
    counters.record(on);
  }

  @Override
  public List<Exchange> recent() {
    return counters.recent();
  }

  @Override
  public void close() {
    closed = true;
    EventLoops.tryExecute(
        loop,
        () -> {
          endChannel("the link was closed");
          stop();
        });
  }

  boolean isClosed() {
    return closed;
  }

  @Nullable SlotChannel channel() {
    return channel;
  }

  void connected(StationSession session, StationSurvey.Identified found) {
    if (closed) {
      return;
    }
    if (!found.identity().equals(last)) {
      silent = new SilentReads(System::nanoTime);
      counters.setAside(List.of());
    }
    last = found.identity();
    backoff.worked(System.nanoTime());
    SlotChannel opened = new SlotChannel(session, found, counters, silent, this::lost);
    channel = opened;
    checkLater(opened);
    listener.connected(found.identity(), opened);
  }

  void lost(String reason) {
    endChannel(reason);
    if (!closed && !loop.isShuttingDown()) {
      counters.error(reason);
      timer =
          loop.schedule(
              this::connect, backoff.nextMillis(System.nanoTime()), TimeUnit.MILLISECONDS);
      listener.disconnected(reason);
    }
  }

  private void checkLater(SlotChannel watched) {
    long pause = options.keepAlive().toNanos();
    timer =
        loop.schedule(
            () ->
                watched
                    .check(options.keepAlive().dividedBy(2))
                    .whenComplete(
                        (same, failure) -> {
                          if (watched.equals(channel)) {
                            checkLater(watched);
                          }
                        }),
            ThreadLocalRandom.current().nextLong(pause / 2, pause + 1),
            TimeUnit.NANOSECONDS);
  }

  private void endChannel(String reason) {
    if (channel != null) {
      channel.end(reason);
      channel = null;
    }
    if (timer != null) {
      timer.cancel(false);
    }
  }
}

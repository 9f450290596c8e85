package io.nameplate.transport.net;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.SilentReads;
import io.netty.channel.EventLoop;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A link on one thread that connects again, after a back-off, whenever it is lost. */
public abstract class RetryingLink implements Link {
  protected final EventLoop loop;
  protected final LinkOptions options;
  protected final LinkCounters counters = new LinkCounters();

  private final Listener listener;
  private final Backoff backoff = new Backoff();
  private SilentReads silent = new SilentReads(System::nanoTime);
  private @Nullable DeviceIdentity last;
  private @Nullable Future<?> timer;
  private volatile boolean closed;

  protected RetryingLink(EventLoop loop, LinkOptions options, Listener listener) {
    this.loop = loop;
    this.options = options;
    this.listener = listener;
  }

  /** Makes one attempt, which ends in {@link #announce} or {@link #lost}. */
  protected abstract void connect();

  protected abstract void endChannel(String reason);

  /** The link was closed, and its channel has ended. */
  protected abstract void stop();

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
          end("the link was closed");
          stop();
        });
  }

  public boolean isClosed() {
    return closed;
  }

  public void lost(String reason) {
    end(reason);
    if (!closed && !loop.isShuttingDown()) {
      counters.error(reason);
      later(this::connect, TimeUnit.MILLISECONDS.toNanos(backoff.nextMillis(System.nanoTime())));
      listener.disconnected(reason);
    }
  }

  /** They are kept for as long as the same device comes back. */
  protected SilentReads silentReadsOf(DeviceIdentity identity) {
    if (!identity.equals(last)) {
      silent = new SilentReads(System::nanoTime);
      counters.setAside(List.of());
    }
    last = identity;
    return silent;
  }

  protected void announce(DeviceIdentity identity, DeviceChannel channel) {
    backoff.worked(System.nanoTime());
    listener.connected(identity, channel);
  }

  /** The link's one timer, which ends with its channel. */
  protected void later(Runnable task, long nanos) {
    if (!loop.isShuttingDown()) {
      timer = loop.schedule(task, nanos, TimeUnit.NANOSECONDS);
    }
  }

  private void end(String reason) {
    endChannel(reason);
    if (timer != null) {
      timer.cancel(false);
    }
  }
}

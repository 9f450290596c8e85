package io.nameplate.transport.profinet.link;

import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.RetryingLink;
import io.netty.channel.EventLoop;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** What the links to a station and to a module have in common: they identify it, and watch it. */
abstract sealed class SlotLink extends RetryingLink permits StationLink, ModuleLink {
  private @Nullable SlotChannel channel;

  SlotLink(EventLoop loop, LinkOptions options, Listener listener) {
    super(loop, options, listener);
  }

  @Override
  protected abstract void connect();

  @Nullable SlotChannel channel() {
    return channel;
  }

  void connected(StationSession session, StationSurvey.Identified found) {
    if (isClosed()) {
      return;
    }
    SlotChannel opened =
        new SlotChannel(session, found, counters, silentReadsOf(found.identity()), this::lost);
    channel = opened;
    checkLater(opened);
    announce(found.identity(), opened);
  }

  @Override
  protected void endChannel(String reason) {
    if (channel != null) {
      channel.end(reason);
      channel = null;
    }
  }

  private void checkLater(SlotChannel watched) {
    long pause = options.keepAlive().toNanos();
    later(
        () ->
            watched
                .check(options.keepAlive().dividedBy(2))
                .whenComplete(
                    (same, failure) -> {
                      if (watched.equals(channel)) {
                        checkLater(watched);
                      }
                    }),
        ThreadLocalRandom.current().nextLong(pause / 2, pause + 1));
  }
}

package io.nameplate.transport.iolink.link;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.RetryingLink;
import org.jspecify.annotations.Nullable;

/**
 * The link to whatever sensor is on one port. Each sensor that it finds gets a channel of its own.
 */
final class SensorLink extends RetryingLink {
  private final IoLinkMaster master;
  private final int port;
  private @Nullable SensorChannel channel;

  /** Counts the channels that have ended, whose requests must not leave any more. */
  private int ended;

  SensorLink(IoLinkMaster master, int port, LinkOptions options, Listener listener) {
    super(master.loop, options, listener);
    this.master = master;
    this.port = port;
  }

  boolean isConnected() {
    return channel != null;
  }

  @Override
  protected void connect() {
    int attempt = ended;
    SensorPort asked =
        new SensorPort(
            master, port, options.timeout(), counters, () -> attempt == ended && !isClosed());
    SensorSurvey survey = new SensorSurvey(asked);
    survey
        .identify()
        .thenAccept(
            result -> {
              if (!result.isDone()) {
                lost(result.status().text());
              } else if (!isClosed()) {
                DeviceIdentity identity = survey.identity();
                SensorWatch watch = new SensorWatch(survey, master.links::size, this::lost);
                SensorChannel opened = new SensorChannel(asked, watch, silentReadsOf(identity));
                channel = opened;
                watchIdle(opened, watch);
                announce(identity, opened);
              }
            });
  }

  @Override
  protected void endChannel(String reason) {
    ended++;
    if (channel != null) {
      channel.end(reason);
      channel = null;
    }
  }

  @Override
  protected void stop() {
    master.links.remove(port, this);
  }

  private void watchIdle(SensorChannel watched, SensorWatch watch) {
    later(
        () ->
            watch
                .whileIdle()
                .thenRun(
                    () -> {
                      if (watched.equals(channel)) {
                        watchIdle(watched, watch);
                      }
                    }),
        watch.untilIdleCheck());
  }
}

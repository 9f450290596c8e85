package io.nameplate.transport.profinet.link;

import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.LinkOptions;

/** The link to the module in one slot, within one session with its station. */
final class ModuleLink extends SlotLink {
  private final StationSession session;
  private final int slot;
  private final Runnable watcher = this::stationChanged;

  ModuleLink(StationSession session, int slot, LinkOptions options, Listener listener) {
    super(session.loop(), options, listener);
    this.session = session;
    this.slot = slot;
  }

  void start() {
    if (!isClosed()) {
      session.watch(watcher);
      connect();
    }
  }

  @Override
  protected void connect() {
    session
        .submit(Priority.USER, counters, () -> session.survey().identifyModule(slot))
        .whenComplete(
            (found, failure) -> {
              if (failure == null) {
                connected(session, found);
                stationChanged();
              } else {
                lost(CallException.of(failure).reason());
              }
            });
  }

  @Override
  protected void stop() {
    session.unwatch(watcher);
  }

  private void stationChanged() {
    SlotChannel channel = channel();
    String reason = session.endedBy();
    if (channel != null && (reason != null || !channel.isAsPlugged())) {
      lost(reason != null ? reason : "what is plugged into slot " + slot + " has changed");
    }
  }
}

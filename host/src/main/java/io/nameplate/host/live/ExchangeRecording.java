package io.nameplate.host.live;

import io.nameplate.transport.channel.Link;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Has a link record its exchanges for as long as somebody keeps asking for them. */
final class ExchangeRecording {
  private volatile boolean watched;

  List<Link.Exchange> recent(@Nullable Link open) {
    if (open == null) {
      return List.of();
    }
    watched = true;
    open.record(true);
    return open.recent();
  }

  void expire(@Nullable Link open) {
    if (open != null && !watched) {
      open.record(false);
    }
    watched = false;
  }
}

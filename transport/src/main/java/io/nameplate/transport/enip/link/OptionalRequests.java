package io.nameplate.transport.enip.link;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.SilentReads;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.UnconnectedSend;
import org.jspecify.annotations.Nullable;

/**
 * The link's own requests that it can do without. One that the device ignores or hangs up on is set
 * aside as a read is, or it would end each new session too.
 */
final class OptionalRequests {
  private final SilentReads silent;
  private final LinkCounters counters;

  OptionalRequests(SilentReads silent, LinkCounters counters) {
    this.silent = silent;
    this.counters = counters;
  }

  /** Stands for each Forward_Open of one form and transport class, whose data always differs. */
  static CipRequest forwardOpen(int service, int transportClass) {
    return new CipRequest(
        service, UnconnectedSend.PATH, new ByteWriter().u8(transportClass).toBytes());
  }

  /** What it gives without being sent; null unless it is set aside now. */
  Outcome.@Nullable Failed whileSetAside(CipRequest request) {
    return silent.whileSetAside(request);
  }

  void note(CipRequest request, Outcome outcome, boolean linkIsUp) {
    if (outcome instanceof Outcome.Answered) {
      silent.answered(request);
    } else if (((Outcome.Failed) outcome).failure() == Failure.NO_ANSWER) {
      silent.unanswered(request, linkIsUp);
    }
    counters.setAside(silent.names());
  }
}

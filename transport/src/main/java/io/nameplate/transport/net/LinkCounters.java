package io.nameplate.transport.net;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.CipRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a link has done. Written by its thread, read by any. */
final class LinkCounters {
  private static final int RECENT = 64;

  volatile int backlog;
  private long requests;
  private long errors;
  private long roundTripNanos;
  private String lastError = "";
  private @Nullable Deque<EnipLink.Exchange> recent;

  synchronized void exchanged(CipRequest request, CipChannel.Outcome outcome, long nanos) {
    requests++;
    if (outcome instanceof CipChannel.Outcome.Answered) {
      roundTripNanos = roundTripNanos == 0 ? nanos : roundTripNanos + (nanos - roundTripNanos) / 8;
    }
    if (recent != null) {
      if (recent.size() == RECENT) {
        recent.removeFirst();
      }
      recent.addLast(
          new EnipLink.Exchange(
              Instant.now().minusNanos(nanos), Duration.ofNanos(nanos), request, outcome));
    }
  }

  synchronized void error(String reason) {
    errors++;
    lastError = reason;
  }

  /** Counts a failure that leaves the link up. */
  CipChannel.Outcome refusal(CipChannel.Failure failure, String reason) {
    error(reason);
    return new CipChannel.Outcome.Failed(failure, reason);
  }

  synchronized EnipLink.Statistics statistics() {
    return new EnipLink.Statistics(requests, errors, Duration.ofNanos(roundTripNanos), lastError);
  }

  synchronized void record(boolean on) {
    recent = on ? requireNonNullElse(recent, new ArrayDeque<>()) : null;
  }

  synchronized List<EnipLink.Exchange> recent() {
    return recent == null ? List.of() : List.copyOf(recent);
  }
}

package io.nameplate.transport.channel;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a link has done. Written by its thread, read by any. */
public final class LinkCounters {
  private static final int RECENT = 64;

  public volatile int backlog;
  private long requests;
  private long errors;
  private long roundTripNanos;
  private String lastError = "";
  private List<String> setAside = List.of();
  private @Nullable Deque<Link.Exchange> recent;

  public synchronized void exchanged(Request request, DeviceChannel.Outcome outcome, long nanos) {
    requests++;
    if (outcome instanceof DeviceChannel.Outcome.Answered) {
      roundTripNanos = roundTripNanos == 0 ? nanos : roundTripNanos + (nanos - roundTripNanos) / 8;
    }
    if (recent != null) {
      if (recent.size() == RECENT) {
        recent.removeFirst();
      }
      recent.addLast(
          new Link.Exchange(
              Instant.now().minusNanos(nanos), Duration.ofNanos(nanos), request, outcome));
    }
  }

  public synchronized void error(String reason) {
    errors++;
    lastError = reason;
  }

  /** Counts a failure that leaves the link up. */
  public DeviceChannel.Outcome refusal(DeviceChannel.Failure failure, String reason) {
    error(reason);
    return new DeviceChannel.Outcome.Failed(failure, reason);
  }

  public synchronized Link.Statistics statistics() {
    return new Link.Statistics(
        requests, errors, Duration.ofNanos(roundTripNanos), lastError, setAside);
  }

  public synchronized void setAside(List<String> reads) {
    setAside = List.copyOf(reads);
  }

  public synchronized void record(boolean on) {
    recent = on ? requireNonNullElse(recent, new ArrayDeque<>()) : null;
  }

  public synchronized List<Link.Exchange> recent() {
    return recent == null ? List.of() : List.copyOf(recent);
  }
}

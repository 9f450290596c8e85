package io.nameplate.server.history;

import io.nameplate.host.care.Attention;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.PrivateFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts what goes wrong with the history, and keeps the matters that say so. */
final class HistoryFaults {
  private static final Logger log = LoggerFactory.getLogger(HistoryFaults.class);

  /** How long a matter outlasts a fault that has no end of its own. */
  private static final Duration SHOWN = Duration.ofMinutes(10);

  final AtomicLong failedCommits = new AtomicLong();
  final AtomicLong refusedQueries = new AtomicLong();

  private final Attention attention;
  private final Path file;
  private final Map<String, Long> lastSeen = new ConcurrentHashMap<>();
  private volatile boolean failing;
  private long dropped;

  HistoryFaults(Attention attention, Path file) {
    this.attention = attention;
    this.file = file;
  }

  boolean isFailing() {
    return failing;
  }

  void notOpened(Exception cause) {
    if (!failing) {
      log.error("No values are recorded: {}: {}", file, PrivateFiles.cause(cause));
    }
    failing = true;
    report(
        "file",
        Matter.Severity.FAILURE,
        "No values are recorded, since " + file + " cannot be used: " + PrivateFiles.cause(cause),
        "Correct this or move the file away. Recording then begins by itself.");
  }

  void setAside(Path aside, Exception cause) {
    log.warn("{} is damaged, and was moved to {}: {}", file, aside, cause.getMessage());
    report(
        "damage",
        Matter.Severity.WARNING,
        "The history was damaged, and starts anew. The old file is " + aside,
        "Check the disk. Delete the old file if nobody needs it.");
  }

  void notSaved(Exception cause) {
    failedCommits.incrementAndGet();
    if (!failing) {
      log.error("Recorded values cannot be written to {}: {}", file, cause.getMessage());
    }
    failing = true;
    report(
        "file",
        Matter.Severity.FAILURE,
        "Recorded values cannot be written to " + file + ": " + cause.getMessage(),
        "Free space on the disk, or lower history.size. If the file is damaged, stop the server and move it away.");
  }

  void saved() {
    if (failing) {
      log.info("Recorded values are written again");
    }
    failing = false;
    attention.reportServer("history file", null);
  }

  void refused(QueryRefused cause) {
    refusedQueries.incrementAndGet();
    lastSeen.put("queries", System.nanoTime());
    boolean unreadable = cause.reason() == QueryRefused.Reason.UNREADABLE;
    report(
        "queries",
        unreadable ? Matter.Severity.WARNING : Matter.Severity.NOTE,
        "A query of the history was refused: " + cause.getMessage(),
        unreadable
            ? "Check the disk. If the file is damaged, stop the server and move it away."
            : "Have the client ask for less at a time.");
  }

  /** For the writer's thread, after each commit. */
  void review(SampleQueue queue) {
    if (queue.dropped() > dropped) {
      dropped = queue.dropped();
      lastSeen.put("samples", System.nanoTime());
      report(
          "samples",
          Matter.Severity.WARNING,
          "Samples were dropped, since the disk did not take them in time. The history is Bad there.",
          "Check the disk, or record fewer values or less often.");
    }
    if (queue.isClockBehind()) {
      report(
          "clock",
          Matter.Severity.WARNING,
          "The clock is behind the history, which goes up to "
              + Instant.ofEpochMilli(queue.now())
              + ". Until then, changes are recorded at that time, as Uncertain.",
          "Set the clock. If it is right now and was far ahead, stop the server and move "
              + file
              + " away.");
    } else {
      attention.reportServer("history clock", null);
    }
    expire();
  }

  void expire() {
    lastSeen.forEach(
        (subject, time) -> {
          if (System.nanoTime() - time > SHOWN.toNanos() && lastSeen.remove(subject, time)) {
            attention.reportServer("history " + subject, null);
          }
        });
  }

  private void report(String subject, Matter.Severity severity, String text, String advice) {
    attention.reportServer("history " + subject, new Attention.Finding(severity, text, advice));
  }
}

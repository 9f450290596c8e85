package io.nameplate.server.history;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads recorded values on a connection of its own, within limits of rows and time. It holds no
 * transaction between blocks, so the writer never waits for it. Reading throws {@link
 * QueryRefused}.
 */
public final class HistoryQuery implements AutoCloseable {
  static final long MAX_ROWS = 20_000_000;
  private static final Duration MAX_TIME = Duration.ofSeconds(10);

  private static final Logger log = LoggerFactory.getLogger(HistoryQuery.class);

  private final Path path;
  private final SampleQueue queue;
  private final long maxRows;
  private final long began = System.nanoTime();
  private @Nullable HistoryFile file;
  private long rows;

  HistoryQuery(Path path, SampleQueue queue, long maxRows) {
    this.maxRows = maxRows;
    this.path = path;
    this.queue = queue;
  }

  /** The end of the data: the newest value of a series holds until this time. */
  public long now() {
    return queue.now();
  }

  /** The values at and after a time, the oldest first. */
  public Iterator<PastValue> forward(RecordedSeries series, long from) {
    return new Cursor(series, from, true);
  }

  /** The values at and before a time, the newest first. */
  public Iterator<PastValue> backward(RecordedSeries series, long from) {
    return new Cursor(series, from, false);
  }

  /** The value that held at a time, and all after it. */
  public Iterator<PastValue> holdingFrom(RecordedSeries series, long from) {
    Iterator<PastValue> before = backward(series, from);
    return forward(series, before.hasNext() ? before.next().time() : from);
  }

  /** Throws if work that began at this {@link System#nanoTime} has had its time. */
  public static void checkTime(long began) {
    if (System.nanoTime() - began > MAX_TIME.toNanos() || Thread.currentThread().isInterrupted()) {
      throw tooLarge();
    }
  }

  private static QueryRefused tooLarge() {
    return new QueryRefused(
        QueryRefused.Reason.TOO_LARGE,
        "a query reads at most %d million values, for at most %d seconds; ask for a shorter time"
            .formatted(MAX_ROWS / 1_000_000, MAX_TIME.toSeconds()));
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (SQLException failure) {
      log.debug("closing a reader of the history", failure);
    }
  }

  private HistoryFile file() throws SQLException {
    if (file == null) {
      file = new HistoryFile(path, true);
    }
    return file;
  }

  private final class Cursor implements Iterator<PastValue> {
    private final RecordedSeries series;
    private final boolean forward;
    private final Deque<SampleBlock> blocks = new ArrayDeque<>();
    private final Deque<PastValue> ready = new ArrayDeque<>();

    /** The first time that has not been looked at. */
    private long position;

    private boolean started;
    private boolean ended;

    Cursor(RecordedSeries series, long from, boolean forward) {
      this.series = series;
      this.position = from;
      this.forward = forward;
    }

    @Override
    public boolean hasNext() {
      while (ready.isEmpty() && !ended) {
        checkTime(began);
        if (rows > maxRows) {
          throw tooLarge();
        }
        try {
          if (!blocks.isEmpty()) {
            List<PastValue> values = SampleCodec.decode(blocks.remove(), queue::meaning);
            rows += values.size();
            for (int i = 0; i < values.size(); i++) {
              offer(values.get(forward ? i : values.size() - 1 - i));
            }
          } else if (forward) {
            fetchLater();
          } else {
            fetchEarlier();
          }
        } catch (SQLException | IndexOutOfBoundsException failure) {
          throw new QueryRefused(
              QueryRefused.Reason.UNREADABLE,
              "the history cannot be read: " + failure.getMessage());
        }
      }
      return !ready.isEmpty();
    }

    @Override
    public PastValue next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return ready.remove();
    }

    private void offer(PastValue value) {
      if (forward ? value.time() >= position : value.time() <= position) {
        ready.add(value);
        position = value.time() + (forward ? 1 : -1);
        started = true;
      }
    }

    /** Values move from memory to the file and then out of it, so this looks in that order. */
    private void fetchLater() throws SQLException {
      List<SampleBlock> unfiled = series.unfiled();
      blocks.addAll(file().from(series, position));
      if (blocks.isEmpty()) {
        unfiled.stream().filter(block -> block.last() >= position).forEach(blocks::add);
      }
      PastValue kept = series.kept;
      if (kept != null) {
        if (started && kept.time() > position) {
          offer(new PastValue(position, PastValue.LOST, kept.meaning(), null));
        }
        offer(kept);
      }
      ended = blocks.isEmpty();
    }

    private void fetchEarlier() throws SQLException {
      series.unfiled().stream().filter(block -> block.first() <= position).forEach(blocks::push);
      if (blocks.isEmpty()) {
        file().until(series, position).stream()
            .filter(block -> block.first() <= position)
            .forEach(blocks::add);
      }
      ended = blocks.isEmpty();
      PastValue kept = series.kept;
      if (ended && kept != null) {
        offer(kept);
      }
    }
  }
}

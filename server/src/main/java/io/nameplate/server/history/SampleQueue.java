package io.nameplate.server.history;

import io.nameplate.transport.Bytes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.jspecify.annotations.Nullable;

/**
 * Takes changes from any thread without waiting for the disk. It is bounded in bytes: when it is
 * full, each series that changes gets one Bad value and no more.
 */
final class SampleQueue {
  /** A clock that is stepped back by less is only being corrected. In milliseconds. */
  private static final long CLOCK_SLACK = 2000;

  private final long capacity;
  private final InstantSource clock;
  private final Map<RecordedSeries.Name, RecordedSeries> byName = new ConcurrentHashMap<>();
  private final List<RecordedSeries> series = new ArrayList<>();
  private final List<ValueMeaning> meanings = new CopyOnWriteArrayList<>();
  private final Map<ValueMeaning, Integer> meaningIds = new HashMap<>();
  private final ByteBuffer seriesId = ByteBuffer.allocate(5);
  private ByteArrayOutputStream unsaved = new ByteArrayOutputStream();
  private int savedSeries;
  private int savedMeanings;

  /** The bytes of all values that are not yet in blocks of the file. */
  private long held;

  /** The latest time that the clock has shown. */
  private long latest;

  private long accepted;
  private long dropped;

  /**
   * What the next commit holds.
   *
   * @param time until when it is complete
   * @param meanings all of them, of which the file has the first {@code savedMeanings}
   * @param blocks all values that are in no block of the file yet, if those were asked for
   */
  record Batch(
      long time,
      List<RecordedSeries> newSeries,
      List<ValueMeaning> meanings,
      int savedMeanings,
      Bytes entries,
      List<Map.Entry<RecordedSeries, SampleBlock>> blocks,
      long held) {}

  SampleQueue(long capacity, InstantSource clock) {
    this.capacity = capacity;
    this.clock = clock;
  }

  @Nullable RecordedSeries find(RecordedSeries.Name name) {
    return byName.get(name);
  }

  synchronized RecordedSeries series(RecordedSeries.Name name) {
    RecordedSeries known = byName.get(name);
    if (known == null) {
      known = new RecordedSeries(series.size(), name);
      series.add(known);
      byName.put(name, known);
    }
    return known;
  }

  synchronized RecordedSeries series(int id) {
    return series.get(id);
  }

  ValueMeaning meaning(int id) {
    return meanings.get(id);
  }

  synchronized int idOf(ValueMeaning meaning) {
    return meaningIds.computeIfAbsent(
        meaning,
        added -> {
          meanings.add(added);
          return meanings.size() - 1;
        });
  }

  /** Says that the file has all series and meanings so far, and is complete until this time. */
  synchronized void loaded(long heartbeat) {
    savedSeries = series.size();
    savedMeanings = meanings.size();
    latest = heartbeat;
    // Now, so that the first commit has it: what is kept of a damaged block names it.
    idOf(ValueMeaning.NONE);
  }

  /** Takes back the values of a stored batch, but for those that are in a block already. */
  synchronized void replay(byte[] entries) {
    for (ByteBuffer in = ByteBuffer.wrap(entries); in.hasRemaining(); ) {
      RecordedSeries of = series.get((int) SampleCodec.number(in));
      int start = in.position();
      PastValue sample = SampleCodec.decode(in, this::meaning);
      PastValue last = of.last;
      if (last == null || sample.time() > last.time()) {
        of.append(sample, Arrays.copyOfRange(entries, start, in.position()));
      }
    }
    held += entries.length;
  }

  /** Stores a sample if it differs from the one before. A Bad one keeps the meaning so far. */
  void add(RecordedSeries to, PastValue sample) {
    PastValue seen = to.last;
    if (seen != null && isSame(seen, sample)) {
      return;
    }
    synchronized (this) {
      PastValue last = to.last;
      PastValue stored = sample;
      if (held >= capacity) {
        dropped++;
        stored = new PastValue(sample.time(), PastValue.LOST, sample.meaning(), null);
      }
      if (isClockBehind()) {
        // What was recorded stays as it is, so this gets a time that is not its own.
        stored =
            new PastValue(
                latest,
                stored.isGood() ? StatusCodes.Uncertain : stored.status(),
                stored.meaning(),
                stored.value());
      }
      if (last == null || !isSame(last, stored)) {
        append(to, stored);
      }
    }
  }

  /** Ends the value of every series at this time. */
  synchronized void endAll(long time) {
    for (RecordedSeries each : series) {
      PastValue last = each.last;
      if (last != null && !last.isBad()) {
        append(each, new PastValue(time, PastValue.NOT_RECORDED, last.meaning(), null));
      }
    }
  }

  synchronized boolean isClockBehind() {
    return now() - clock.millis() > CLOCK_SLACK;
  }

  /** The clock's time, except that it never goes back. */
  synchronized long now() {
    latest = Math.max(latest, clock.millis());
    return latest;
  }

  synchronized Batch batch(boolean withBlocks) {
    List<Map.Entry<RecordedSeries, SampleBlock>> blocks = new ArrayList<>();
    for (RecordedSeries each : withBlocks ? series : List.<RecordedSeries>of()) {
      each.closeBlock();
      each.unfiled().forEach(block -> blocks.add(Map.entry(each, block)));
    }
    return new Batch(
        now(),
        List.copyOf(series.subList(savedSeries, series.size())),
        List.copyOf(meanings),
        savedMeanings,
        Bytes.copyOf(unsaved.toByteArray()),
        blocks,
        held);
  }

  synchronized void saved(Batch batch) {
    savedSeries += batch.newSeries().size();
    savedMeanings = batch.meanings().size();
    byte[] all = unsaved.toByteArray();
    unsaved = new ByteArrayOutputStream();
    unsaved.write(all, batch.entries().size(), all.length - batch.entries().size());
  }

  synchronized void filed(Batch batch) {
    held -= batch.held();
  }

  synchronized long held() {
    return held;
  }

  synchronized long accepted() {
    return accepted;
  }

  synchronized long dropped() {
    return dropped;
  }

  private static boolean isSame(PastValue stored, PastValue sample) {
    return Objects.equals(stored.value(), sample.value())
        && (stored.status() & ~PastValue.SEMANTICS_CHANGED) == sample.status()
        && (sample.isBad() || stored.meaning().equals(sample.meaning()));
  }

  private void append(RecordedSeries to, PastValue sample) {
    PastValue last = to.last;
    ValueMeaning before = to.meaning();
    ValueMeaning meaning = sample.isBad() ? before : sample.meaning();
    boolean changed = !meaning.equals(before) && !before.equals(ValueMeaning.NONE);
    PastValue stored =
        new PastValue(
            Math.max(sample.time(), last == null ? 0 : last.time() + 1),
            sample.status() | (changed ? PastValue.SEMANTICS_CHANGED : 0),
            meaning,
            sample.value());
    byte[] encoded = SampleCodec.encode(stored, idOf(meaning));
    SampleCodec.putNumber(seriesId.clear(), to.id);
    unsaved.write(seriesId.array(), 0, seriesId.position());
    unsaved.writeBytes(encoded);
    held += seriesId.position() + encoded.length;
    accepted++;
    to.append(stored, encoded);
  }
}

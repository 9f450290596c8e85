package io.nameplate.benchmarks;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.server.config.HistoryLimits;
import io.nameplate.server.history.HistoryQuery;
import io.nameplate.server.history.HistoryStore;
import io.nameplate.server.history.PastValue;
import io.nameplate.server.history.RecordedSeries;
import io.nameplate.server.history.ValueMeaning;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The row that reads an hour of one value from a small store and from one ten times as large. */
final class HistoryReads {
  /** The property makes a trial run short. */
  private static final long SMALL = Long.getLong("nameplate.benchmark.samples", 5_000_000);

  private static final int SERIES = (int) Math.max(1, SMALL / 10_000);
  private static final int HOUR = 3600;
  private static final int READS = 2000;
  private static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  private static final ValueMeaning FLOW = new ValueMeaning(DataType.FLOAT, "kg/h", "", "");

  private HistoryReads() {}

  static ResultRow measure(BenchmarkSetup setup) throws IOException, SQLException {
    long seconds = SMALL / SERIES;
    try (HistoryStore small = fill(setup.newPath("small.db"), seconds);
        HistoryStore large = fill(setup.newPath("large.db"), 10 * seconds)) {
      double[][] millis = new double[2][READS];
      Random random = new Random(1);
      // In turns, so that both meet the same compiler and the same load.
      for (int i = 0; i < READS; i++) {
        millis[0][i] = read(small, seconds, random);
        millis[1][i] = read(large, 10 * seconds, random);
      }
      Stream.of(millis).forEach(Arrays::sort);
      double ratio = millis[1][READS / 2] / millis[0][READS / 2];
      return new ResultRow(
          "An hour of one value, 3,600 samples, read from the history's store",
          ResultRow.text(
              "%.2f ms from %,d samples (%d MB)",
              millis[1][READS / 2], 10 * SMALL, large.bytes() / 1_000_000),
          ResultRow.text("%.2f ms from %,d", millis[0][READS / 2], SMALL),
          "at most twice the time",
          ResultRow.judged(ratio <= 2, "%.2f times", ratio));
    }
  }

  /** Every series changes each second. The store is opened anew, so that reads go to the file. */
  private static HistoryStore fill(Path file, long seconds) throws IOException, SQLException {
    AtomicLong now = new AtomicLong(START);
    InstantSource clock = () -> Instant.ofEpochMilli(now.get());
    try (HistoryStore store = HistoryStore.open(file, HistoryLimits.DEFAULT, clock)) {
      List<RecordedSeries> all =
          IntStream.range(0, SERIES).mapToObj(i -> store.series("FT" + i, "flow")).toList();
      for (long second = 0; second < seconds; second++) {
        PastValue sample =
            new PastValue(now.getAndAdd(1000), 0, FLOW, new Value.Real((double) second));
        all.forEach(series -> store.add(series, sample));
        if (second % 100 == 0) {
          store.save();
        }
      }
    }
    HistoryStore store = HistoryStore.open(file, HistoryLimits.DEFAULT, clock);
    store.save();
    return store;
  }

  private static double read(HistoryStore store, long seconds, Random random) throws IOException {
    RecordedSeries series = store.series("FT" + random.nextInt(SERIES), "flow");
    long first = random.nextLong(seconds - HOUR);
    long began = System.nanoTime();
    try (HistoryQuery query = store.query()) {
      Iterator<PastValue> values = query.forward(series, START + 1000 * first);
      for (long second = first; second < first + HOUR; second++) {
        if (values.next().number().orElse(-1) != (double) second) {
          throw new IOException("the store gave a wrong value for second " + second);
        }
      }
    }
    return (System.nanoTime() - began) / 1e6;
  }
}

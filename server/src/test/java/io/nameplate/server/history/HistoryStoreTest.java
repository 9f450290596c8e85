package io.nameplate.server.history;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.DiskSpace;
import io.nameplate.server.config.PlantPolicy.HistoryLimits;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryStoreTest {
  private static final ValueMeaning BAR = new ValueMeaning(DataType.DOUBLE, "bar", "", "");
  private static final HistoryLimits SMALL = new HistoryLimits(Duration.ofDays(1), 1_000_000);

  @TempDir Path folder;
  private long now = 1000;
  private long free = 1_000_000_000;
  private HistoryStore store;

  @BeforeEach
  void open() throws Exception {
    store = open("a.db", SMALL);
  }

  @AfterEach
  void close() throws SQLException {
    store.close();
  }

  @Test
  void everyKindOfValueComesBackAsItWasAndOnlyChangesAreKept() throws Exception {
    List<Value> values =
        List.of(
            new Value.Real(0.1),
            new Value.Real(0.1f),
            new Value.Real(Double.NaN),
            Value.of(Long.MIN_VALUE),
            Value.of(-1),
            new Value.Int(new BigInteger("18446744073709551615")),
            new Value.Bool(true),
            new Value.Bool(false),
            new Value.Text("a,ü"),
            new Value.Array(List.of(Value.of(1), Value.of(2))));
    for (Value each : values) {
      add("p", each);
      add("p", each);
    }
    store.close();
    store = open("a.db", SMALL);
    store.save();
    assertThat(all("p", true))
        .filteredOn(PastValue::isGood)
        .extracting(PastValue::value)
        .isEqualTo(values);
  }

  @Test
  void aStopIsBadFromItsTimeAndAKillFromTheLastCommit() throws Exception {
    add("p", Value.of(1));
    now = 5000;
    store.save();
    now = 6000;
    add("p", Value.of(2));
    Files.copy(folder.resolve("a.db"), folder.resolve("killed.db"));
    Files.copy(folder.resolve("a.db-wal"), folder.resolve("killed.db-wal"));
    now = 7000;
    store.close();
    now = 9000;
    store = open("a.db", SMALL);
    assertThat(text("p")).isEqualTo("1000=1 6000=2 7000=Bad");
    store.close();
    store = open("killed.db", SMALL);
    assertThat(text("p")).isEqualTo("1000=1 5000=Bad");
  }

  @Test
  void theSizeBoundsTheFileAndItsLogAndLeavesWhatHeldAtTheCut() throws Exception {
    add("still", Value.of(7));
    for (int i = 0; i < 150_000; i++) {
      add("p", new Value.Real(i + 0.1));
      if (i % 1500 == 0) {
        store.save();
        assertThat(store.bytes()).isLessThanOrEqualTo(SMALL.bytes());
      }
    }
    List<PastValue> left = all("p", true);
    assertThat(left.size()).isBetween(20_000, 80_000);
    assertThat(left.get(0).value()).isEqualTo(new Value.Real(150_000 - left.size() + 0.1));
    assertThat(all("p", false)).hasSameSizeAs(left).endsWith(left.get(0));
    assertThat(text("still")).isEqualTo("1000=7");
  }

  @Test
  void aLoweredSizeShrinksTheFile() throws Exception {
    store.close();
    store = open("a.db", HistoryLimits.DEFAULT);
    IntStream.range(0, 120_000).forEach(i -> add("p", new Value.Real(i + 0.1)));
    now += Duration.ofHours(1).toMillis();
    store.save();
    store.close();
    assertThat(store.bytes()).isGreaterThan(SMALL.bytes());
    store = open("a.db", SMALL);
    for (int i = 0; i < 20; i++) {
      store.save();
    }
    assertThat(store.bytes()).isLessThanOrEqualTo(SMALL.bytes());
  }

  @Test
  void oldValuesGoButForTheLast() throws Exception {
    add("p", Value.of(1));
    add("p", Value.of(2));
    now = 4_000_000;
    store.save();
    now = 90_000_000;
    store.save();
    assertThat(text("p")).isEqualTo("1000=1 1001=2");
    now = 91_000_000;
    store.save();
    store.close();
    store = open("a.db", SMALL);
    assertThat(text("p")).isEqualTo("1001=2 91000000=Bad");
  }

  @Test
  void whileTheFileTakesNothingTheQueueFillsAndThenLeavesOneGap() throws Exception {
    change(
        "CREATE TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'disk is full'); END");
    IntStream.range(0, 30_000).forEach(i -> add("p", Value.of(i)));
    assertThatThrownBy(store::save).hasMessageContaining("disk is full");
    change("DROP TRIGGER full");
    store.save();
    add("p", Value.of(29_999));
    int taken = 30_000 - (int) store.queue().dropped();
    assertThat(taken).isBetween(10_000, 20_000);
    assertThat(all("p", true)).hasSize(taken + 2);
    assertThat(text("p")).endsWith("=%d %d=Bad 31000=29999".formatted(taken - 1, 1000 + taken));
  }

  @Test
  void theLastTenthOfTheDiskIsLeftAloneAndValuesWaitForRoom() throws Exception {
    IntStream.range(0, 5000).forEach(i -> add("p", Value.of(i)));
    long before = store.bytes();
    free = 100_010_000;
    assertThatThrownBy(store::save).hasMessageContaining("kept for the audit trail");
    assertThat(store.bytes()).isLessThanOrEqualTo(before);
    free = 101_000_000;
    store.save();
    store.close();
    store = open("a.db", SMALL);
    assertThat(all("p", true)).filteredOn(PastValue::isGood).hasSize(5000);
  }

  @Test
  void onAShortDiskTheRoomOfOldValuesIsGivenBack() throws Exception {
    for (int i = 1; i <= 30_000; i++) {
      add("p", new Value.Real(i + 0.1));
      if (i % 2500 == 0) {
        store.save();
      }
    }
    assertThat(store.bytes()).isGreaterThan(400_000);
    now += Duration.ofDays(2).toMillis();
    free = 0;
    for (int i = 0; i < 10; i++) {
      assertThatThrownBy(store::save).hasMessageContaining("nearly full");
    }
    assertThat(store.bytes()).isLessThan(100_000);
    free = 1_000_000_000;
  }

  @Test
  void aQueryEndsAtItsLimitOfValuesOrOfTime() {
    IntStream.range(0, 5000).forEach(i -> add("p", Value.of(i)));
    RecordedSeries series = store.series("D", "p");
    List<PastValue> read = new ArrayList<>();
    try (HistoryQuery query = new HistoryQuery(folder.resolve("a.db"), store.queue(), 1000)) {
      assertThatThrownBy(() -> query.forward(series, 0).forEachRemaining(read::add))
          .isInstanceOfSatisfying(
              QueryRefused.class,
              refused -> assertThat(refused.reason()).isEqualTo(QueryRefused.Reason.TOO_LARGE));
    }
    assertThat(read.size()).isBetween(1000, 2000);
    assertThatThrownBy(
            () -> HistoryQuery.checkTime(System.nanoTime() - Duration.ofSeconds(11).toNanos()))
        .hasMessageContaining("at most 10 seconds");
  }

  @Test
  void aClockSetBackKeepsThePastAndMarksWhatHasNoTrueTime() {
    now = 60_000;
    add("p", Value.of(1));
    now = 10_000;
    add("p", Value.of(2));
    add("p", Value.of(2));
    now = 70_000;
    add("p", Value.of(2));
    assertThat(text("p")).isEqualTo("60000=1 60001=2? 70000=2");
  }

  @Test
  void aChangedByteGivesAGapAndNoValue() throws Exception {
    add("p", Value.of(1));
    now = 4_000_000;
    store.save();
    change("UPDATE block SET data = substr(data, 1, length(data) - 1) || x'04'");
    assertThat(text("p")).isEqualTo("1000=Bad");
  }

  @Test
  void aNewerFileIsLeftAlone() throws Exception {
    change("PRAGMA user_version = 2");
    assertThatThrownBy(() -> open("a.db", SMALL))
        .hasMessageContaining("newer release")
        .matches(failure -> !HistoryFile.isDamage((Exception) failure));
  }

  private HistoryStore open(String name, HistoryLimits limits) throws Exception {
    return HistoryStore.open(
        folder.resolve(name),
        limits,
        () -> Instant.ofEpochMilli(now),
        () -> new DiskSpace(1_000_000_000, free));
  }

  private void add(String name, Value value) {
    store.add(store.series("D", name), new PastValue(now, 0, BAR, value));
    now++;
  }

  private List<PastValue> all(String name, boolean forward) {
    List<PastValue> all = new ArrayList<>();
    try (HistoryQuery query = store.query()) {
      RecordedSeries series = store.series("D", name);
      (forward ? query.forward(series, 0) : query.backward(series, now)).forEachRemaining(all::add);
    }
    return all;
  }

  private String text(String name) {
    return all(name, true).stream()
        .map(
            each ->
                each.time()
                    + "="
                    + (each.isBad()
                        ? "Bad"
                        : (long) each.number().orElseThrow() + (each.isGood() ? "" : "?")))
        .collect(joining(" "));
  }

  private void change(String text) throws SQLException {
    try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("a.db"));
        Statement statement = other.createStatement()) {
      statement.execute(text);
    }
  }
}

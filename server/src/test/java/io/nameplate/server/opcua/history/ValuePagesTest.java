package io.nameplate.server.opcua.history;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.server.config.HistoryLimits;
import io.nameplate.server.history.HistoryQuery;
import io.nameplate.server.history.HistoryStore;
import io.nameplate.server.history.PastValue;
import io.nameplate.server.history.ValueMeaning;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The expected values are worked by hand from OPC 10000-11 and -13. Times are in seconds, and the
 * data ends at 100. After a value, ? is Uncertain, and c, i, p and m are the bits Calculated,
 * Interpolated, Partial and MultiValue.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ValuePagesTest {
  private static final long ZERO = 1_700_000_000_000L;

  private HistoryStore store;
  private HistoryQuery query;

  @BeforeAll
  void record(@TempDir Path folder) throws Exception {
    store =
        HistoryStore.open(
            folder.resolve("history.db"),
            HistoryLimits.DEFAULT,
            () -> Instant.ofEpochMilli(ZERO + 100_000));
    add("p", "bar", "10=10 20=20 25=40 30=20 40=Bad 50=60");
    store.save();
    add("p", "bar", "60=90? 70=30");
    add("changed", "m", "10=5");
    add("changed", "cm", "20=500");
    query = store.query();
  }

  @AfterAll
  void close() throws SQLException {
    query.close();
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      20 | 30 | 0 | false | 20=20 25=40
      30 | 20 | 0 | false | 30=20 25=40
      20 | 30 | 0 | true  | 20=20 25=40 30=20
      21 | 29 | 0 | true  | 20=20 25=40 30=20
      29 | 21 | 0 | true  | 30=20 25=40 20=20
      21 | 22 | 0 | false | ''
      20 | 20 | 0 | false | 20=20
      20 | 20 | 0 | true  | 20=20 25=40
      21 | 21 | 0 | true  | 20=20 25=40
      5  | 15 | 0 | true  | 5=Bad_BoundNotFound 10=10 20=20
      65 | 80 | 1 | true  | 60=90? / 70=30 / 80=Bad_BoundNotFound
      10 | 50 | 2 | false | 10=10 20=20 / 25=40 30=20 / 40=Bad_NoCommunication
      10 | 30 | 3 | false | 10=10 20=20 25=40
      20 |    | 2 | false | 20=20 25=40
         | 25 | 2 | false | 25=40 20=20
         | 15 | 9 | true  | 20=20 10=10 9=Bad_BoundNotFound
      70 |    | 9 | true  | 70=30 71=Bad_BoundNotFound
      """)
  void raw(Integer start, Integer end, int count, boolean bounds, String expected)
      throws UaException {
    assertThat(
            read(
                "p",
                RawPages.of(
                    new ReadRawModifiedDetails(false, at(start), at(end), uint(count), bounds)),
                100))
        .isEqualTo(expected);
  }

  // TimeAverage from 20 to 30 is (30 * 5 + 30 * 5) / 10. From 30 the line goes past the Bad value,
  // from 20 to 60 at 50; and from there past the Uncertain one, to 30 at 70.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      INTERPOLATIVE  | 5  | 65  | 10 | 5=Bad_NoData 15=10i 25=40 35=20i 45=20?i 55=60i
      INTERPOLATIVE  | 65 | 125 | 20 | 65=60?i 85=30i 105=30?i
      AVERAGE        | 0  | 100 | 20 | 0=10c 20=26.667c 40=60?c 60=30?c 80=Bad_NoData
      AVERAGE        | 30 | 10  | 10 | 30=30c 20=20c
      TIME_AVERAGE   | 0  | 20  | 0  | 0=15?cp
      TIME_AVERAGE   | 10 | 80  | 10 | 10=15c 20=30c 30=30?c 40=50?c 50=52.5?c 60=37.5?c 70=30c
      TIME_AVERAGE   | 12 | 18  | 4  | 12=14c 16=17cp
      TIME_AVERAGE_2 | 10 | 70  | 20 | 10=20c 30=20?c 50=60?c
      TIME_AVERAGE_2 | 40 | 120 | 10 | 40=Bad_NoData 50=60c 60=Bad_NoData 70=30c 80=30c 90=30c 100=Bad_NoData 110=Bad_NoData
      MINIMUM        | 0  | 100 | 20 | 0=10cp 20=20m 40=60?c 60=30?c 80=Bad_NoData
      MAXIMUM        | 20 | 55  | 15 | 20=40c 35=Bad_NoData 50=60p
      MAXIMUM        | 25 | 10  | 0  | 25=40
      COUNT          | 0  | 120 | 10 | 0=Bad_NoData 10=1c 20=2c 30=1c 40=Badc 50=1c 60=Badc 70=1c 80=0c 90=0c 100=0cp 110=Bad_NoData
      COUNT          | 10 | 50  | 0  | 10=4?c
      """)
  void aggregates(Aggregate aggregate, int start, int end, int interval, String expected)
      throws UaException {
    ValuePages pages = processed(aggregate, start, end, interval, null);
    assertThat(read("p", pages, 100)).isEqualTo(expected);
    assertThat(read("p", pages, 1).replace(" /", ""))
        .as("a page for each interval")
        .isEqualTo(expected);
  }

  @Test
  void theConfigurationDecidesTheStatus() throws UaException {
    // Four of the five values are Good.
    assertThat(read("p", processed(Aggregate.AVERAGE, 10, 50, 0, rules(true, 100, 80)), 9))
        .isEqualTo("10=22.5c");
    assertThat(read("p", processed(Aggregate.AVERAGE, 10, 50, 0, rules(true, 20, 90)), 9))
        .isEqualTo("10=Badc");
    assertThat(read("p", processed(Aggregate.INTERPOLATIVE, 65, 66, 0, rules(false, 100, 100)), 9))
        .isEqualTo("65=90?i");
    assertThat(read("p", processed(Aggregate.MINIMUM, 55, 75, 0, rules(false, 100, 100)), 9))
        .isEqualTo("55=30c");
    assertThat(read("p", processed(Aggregate.MAXIMUM, 55, 75, 0, rules(false, 100, 100)), 9))
        .isEqualTo("55=30?c");
    assertThatThrownBy(() -> processed(Aggregate.COUNT, 1, 2, 0, rules(true, 80, 0)))
        .isInstanceOfSatisfying(
            UaException.class,
            refused ->
                assertThat(refused.getStatusCode().value())
                    .isEqualTo(StatusCodes.Bad_AggregateInvalidInputs));
  }

  @Test
  void atGivenTimesASimpleBoundDoesNotLookPastAGap() {
    List<DateTime> times = List.of(at(45), at(20), at(22));
    assertThat(read("p", new AtTimePages(times, true), 2))
        .isEqualTo("45=Bad_NoData 20=20 / 22=20i");
    assertThat(read("p", new AtTimePages(times, false), 9)).isEqualTo("45=20?i 20=20 22=20i");
  }

  @Test
  void aValueInAnEarlierUnitIsUncertainAndInNoAggregate() throws UaException {
    assertThat(read("changed", new RawPages(at(0), at(30), true, false, 0, null), 9))
        .isEqualTo("10=5? 20=500");
    assertThat(read("changed", processed(Aggregate.AVERAGE, 10, 30, 0, null), 9))
        .isEqualTo("10=500?c");
  }

  private static AggregateConfiguration rules(boolean uncertainIsBad, int bad, int good) {
    return new AggregateConfiguration(false, uncertainIsBad, ubyte(bad), ubyte(good), false);
  }

  private static ValuePages processed(
      Aggregate aggregate, int start, int end, int interval, AggregateConfiguration rules)
      throws UaException {
    return ProcessedPages.of(
        new ReadProcessedDetails(at(start), at(end), interval * 1000.0, null, rules), aggregate.id);
  }

  private static DateTime at(Integer seconds) {
    return seconds == null
        ? DateTime.MIN_VALUE
        : new DateTime(Instant.ofEpochMilli(ZERO + seconds * 1000));
  }

  private void add(String name, String unit, String samples) {
    for (String sample : samples.split(" ", -1)) {
      String[] parts = sample.split("[=?]", -1);
      boolean bad = parts[1].equals("Bad");
      store.add(
          store.series("D", name),
          new PastValue(
              ZERO + 1000 * Long.parseLong(parts[0]),
              bad ? StatusCodes.Bad_NoCommunication : parts.length > 2 ? StatusCodes.Uncertain : 0,
              new ValueMeaning(DataType.FLOAT, unit, "", ""),
              bad ? null : new Value.Real(Double.parseDouble(parts[1]))));
    }
  }

  private String read(String name, ValuePages first, int max) {
    List<String> pages = new ArrayList<>();
    for (ValuePages rest = first; rest != null && pages.size() < 20; ) {
      ValuePages.Page page = rest.next(new PastValues(query, store.series("D", name)), max);
      pages.add(page.values().stream().map(ValuePagesTest::text).collect(joining(" ")));
      rest = page.rest();
    }
    return String.join(" / ", pages);
  }

  private static String text(DataValue value) {
    StatusCode status = value.statusCode();
    String shown =
        value.value().value() instanceof Number number
            ? String.format(Locale.ROOT, "%.3f", number.doubleValue()).replaceFirst("\\.?0+$", "")
            : StatusCodes.lookup(status.value() & 0xFFFF0000L).orElseThrow()[0];
    return (value.sourceTime().getJavaTime() - ZERO) / 1000
        + "="
        + shown
        + (status.isUncertain() ? "?" : "")
        + IntStream.of(0, 1, 2, 4)
            .filter(bit -> (status.value() >> bit & 1) != 0)
            .mapToObj(bit -> "cip-m".substring(bit, bit + 1))
            .collect(joining());
  }
}

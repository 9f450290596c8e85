package io.nameplate.server.web.history;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Device;
import io.nameplate.server.format.CsvFile;
import io.nameplate.server.format.JsonValues;
import io.nameplate.server.history.HistoryQuery;
import io.nameplate.server.history.PastValue;
import io.nameplate.server.history.QueryRefused;
import io.nameplate.server.history.RecordedSeries;
import io.nameplate.server.history.ValueHistory;
import io.nameplate.server.history.ValueMeaning;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.jspecify.annotations.Nullable;

/** Recorded values: thinned for a chart, or all of them for a spreadsheet. */
public final class HistoryRoutes {
  private static final int MAX_NAMES = 20;
  private static final int MAX_POINTS = 10_000;

  private static final int MAX_CSV_BYTES = 16 << 20;

  private final ValueHistory history;

  /**
   * @param recorded whether values are still being added
   */
  record RecordedParameter(String name, boolean recorded) {}

  /**
   * @param times in milliseconds since 1970
   * @param values each holds from its time to the next; null is a gap
   */
  record TrendLine(String name, String unit, List<Long> times, List<@Nullable Double> values) {}

  /** {@code to} is never later than now. */
  record Trend(Instant from, Instant to, List<TrendLine> series) {}

  private record Asked(Map<String, RecordedSeries> series, long from, long to) {}

  public HistoryRoutes(ValueHistory history) {
    this.history = history;
  }

  public void addTo(Api api) {
    api.get(
        "/devices/{device}/recorded/parameters",
        "The parameters that have a history",
        RecordedParameter[].class,
        this::parameters);
    api.get(
        "/devices/{device}/recorded?name*&from&to&last&points",
        "Recorded numbers, thinned to at most `points` (1,000) for each name; `last` is in seconds before `to`, and an hour unless given",
        Trend.class,
        this::trend);
    api.get(
        "/devices/{device}/recorded.csv?name*&from&to&last",
        "Every recorded value, beginning with the one that held at `from`",
        FileReply.class,
        this::csv);
  }

  private Object parameters(ApiRequest request) {
    Device device = request.device();
    return device.binding().parameters().all().stream()
        .map(Variable::name)
        .filter(name -> history.find(device, name) != null)
        .map(name -> new RecordedParameter(name, history.isRecorded(device, name)))
        .toList();
  }

  private Object trend(ApiRequest request) {
    Asked asked = asked(request);
    long most = request.query("points", 1000);
    if (most < 4 || most > MAX_POINTS) {
      throw new Problem(400, "'points' is from 4 to " + MAX_POINTS);
    }
    return run(
        query -> {
          long to = Math.max(asked.from(), Math.min(asked.to(), query.now()));
          List<TrendLine> lines = new ArrayList<>();
          asked
              .series()
              .forEach(
                  (name, series) -> {
                    ValueMeaning present = series.meaning();
                    List<Thinning.Point> points =
                        Thinning.of(
                            query.holdingFrom(series, asked.from()),
                            present,
                            asked.from(),
                            to,
                            (int) most);
                    lines.add(
                        new TrendLine(
                            name,
                            present.unit(),
                            points.stream().map(Thinning.Point::time).toList(),
                            points.stream().<@Nullable Double>map(Thinning.Point::value).toList()));
                  });
          return new Trend(Instant.ofEpochMilli(asked.from()), Instant.ofEpochMilli(to), lines);
        });
  }

  /** The file is made whole before it is sent, so that none ends early without saying so. */
  private Object csv(ApiRequest request) {
    Asked asked = asked(request);
    String fileName = request.device().name() + "-history.csv";
    return run(
        query -> {
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          try {
            CsvFile csv = new CsvFile(bytes);
            csv.printRecord(Stream.of("time", "parameter", "value", "unit", "quality", "status"));
            for (Map.Entry<String, RecordedSeries> each : asked.series().entrySet()) {
              for (Iterator<PastValue> values = query.holdingFrom(each.getValue(), asked.from());
                  values.hasNext(); ) {
                PastValue value = values.next();
                if (value.time() >= asked.to()) {
                  break;
                }
                if (bytes.size() > MAX_CSV_BYTES) {
                  throw new QueryRefused(
                      QueryRefused.Reason.TOO_LARGE,
                      "a CSV file has at most "
                          + (MAX_CSV_BYTES >> 20)
                          + " MiB; ask for a shorter time");
                }
                csv.printRecord(row(each.getKey(), value));
              }
            }
            csv.flush();
          } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
          }
          return new FileReply(fileName, CsvFile.MEDIA_TYPE, bytes::writeTo);
        });
  }

  private static Stream<String> row(String name, PastValue past) {
    Value value = past.value();
    JsonNode json = JsonValues.of(past.meaning().type(), value);
    return Stream.of(
        Instant.ofEpochMilli(past.time()).toString(),
        CsvFile.cell(name),
        value instanceof Value.Text text
            ? CsvFile.textCell(text.value())
            : CsvFile.cell(value == null ? "" : json.isArray() ? json.toString() : json.asText()),
        CsvFile.cell(past.meaning().unit()),
        past.isGood() ? "Good" : past.isBad() ? "Bad" : "Uncertain",
        StatusCodes.lookup(past.status() & 0xFFFF0000L).map(words -> words[0]).orElse(""));
  }

  private Asked asked(ApiRequest request) {
    Device device = request.device();
    List<String> names = request.http().queryParams("name");
    if (names.isEmpty() || names.size() > MAX_NAMES) {
      throw new Problem(400, "give 'name' from 1 to " + MAX_NAMES + " times");
    }
    Map<String, RecordedSeries> series = new LinkedHashMap<>();
    for (String name : names) {
      series.put(
          name,
          Optional.ofNullable(history.find(device, name))
              .orElseThrow(
                  () ->
                      Problem.notFound(
                          "history of " + name + "; name it under the device's 'record'")));
    }
    Instant to = requireNonNullElse(request.instant("to"), Instant.now());
    Instant given = request.instant("from");
    if (given != null && request.query("last") != null) {
      throw new Problem(400, "give 'from' or 'last', not both");
    }
    long from =
        Math.max(
            0,
            given != null
                ? given.toEpochMilli()
                : to.toEpochMilli() - 1000 * request.query("last", 3600));
    if (from >= to.toEpochMilli()) {
      throw new Problem(400, "'from' must be before 'to'");
    }
    return new Asked(series, from, to.toEpochMilli());
  }

  private CompletableFuture<Object> run(Function<HistoryQuery, Object> work) {
    return history
        .submit(
            () -> {
              try (HistoryQuery query = history.query()) {
                return work.apply(query);
              }
            })
        .exceptionally(
            failure -> {
              Throwable cause =
                  failure instanceof CompletionException ? failure.getCause() : failure;
              if (cause instanceof QueryRefused refused) {
                throw new Problem(
                    refused.reason() == QueryRefused.Reason.TOO_LARGE ? 400 : 503,
                    String.valueOf(refused.getMessage()));
              }
              throw new CompletionException(cause);
            });
  }
}

package io.nameplate.server.history;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.nameplate.edd.model.Variable;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.store.DataCopy;
import io.nameplate.server.config.PlantPolicy.HistoryLimits;
import io.nameplate.server.config.Sampling;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.time.InstantSource;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The history of a server: it records, and runs queries on threads of their own. With nothing to
 * record and no file to read, it makes no file, and no thread until somebody asks for past events.
 */
public final class ValueHistory implements MeterBinder, AutoCloseable {
  private static final int READERS = 2;
  private static final int MAX_WAITING_QUERIES = 32;
  private static final Logger log = LoggerFactory.getLogger(ValueHistory.class);

  private final Map<String, Sampling> wanted;
  private final AtomicBoolean expiring = new AtomicBoolean();
  private final HistoryFaults faults;
  private final Plant plant;
  private final Path file;
  private final HistoryLimits limits;
  private volatile @Nullable HistoryStore store;
  private @Nullable Recorders recorders;
  private boolean closed;
  private final ScheduledExecutorService writer =
      Executors.newSingleThreadScheduledExecutor(
          new DefaultThreadFactory("nameplate-history", true));
  private final ThreadPoolExecutor readers =
      new ThreadPoolExecutor(
          READERS,
          READERS,
          1,
          TimeUnit.MINUTES,
          new ArrayBlockingQueue<>(MAX_WAITING_QUERIES),
          new DefaultThreadFactory("nameplate-history-read", true));

  /**
   * Starts recording. A file that cannot be used becomes a matter, and is tried again.
   *
   * @param wanted by the device's name
   */
  public ValueHistory(Plant plant, Path data, HistoryLimits limits, Map<String, Sampling> wanted) {
    this.plant = plant;
    this.limits = limits;
    this.wanted = Map.copyOf(wanted);
    file = data.resolve(DataCopy.HISTORY);
    faults = new HistoryFaults(plant.care().attention(), file);
    readers.allowCoreThreadTimeOut(true);
    if (!wanted.isEmpty() || Files.exists(file)) {
      begin();
      // With nothing to record there is only what has grown old to remove.
      writer.scheduleWithFixedDelay(this::save, 0, wanted.isEmpty() ? 60 : 1, TimeUnit.SECONDS);
    }
  }

  /** The parameters that any device records. */
  public Set<String> recordedNames() {
    return wanted.values().stream().flatMap(each -> each.names().stream()).collect(toSet());
  }

  /** Whether values are being added to a parameter's history. */
  public boolean isRecorded(Device device, String parameter) {
    return find(device, parameter) != null
        && wanted.getOrDefault(device.name(), Sampling.NONE).names().contains(parameter);
  }

  /** Null for a parameter that was never recorded, and for a secret. */
  public @Nullable RecordedSeries find(Device device, String parameter) {
    HistoryStore open = store;
    RecordedSeries series =
        open == null ? null : open.queue().find(new RecordedSeries.Name(device.name(), parameter));
    Variable variable = series == null ? null : device.binding().parameters().find(parameter);
    return variable != null && variable.is(Variable.Trait.SECRET) ? null : series;
  }

  /** Only for a series that {@link #find} gave, and within {@link #submit}. */
  public HistoryQuery query() {
    return requireNonNull(store).query();
  }

  /**
   * Runs work that may block on a database. Fails with {@link QueryRefused} while too much waits.
   */
  public <T> CompletableFuture<T> submit(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(
          () -> {
            try {
              return work.get();
            } catch (QueryRefused refused) {
              throw noted(refused);
            }
          },
          readers);
    } catch (RejectedExecutionException full) {
      return CompletableFuture.failedFuture(
          noted(
              new QueryRefused(
                  QueryRefused.Reason.BUSY,
                  MAX_WAITING_QUERIES + " queries are waiting already; try again")));
    }
  }

  /** Counts a refusal, and makes a matter of it. */
  public QueryRefused noted(QueryRefused refused) {
    faults.refused(refused);
    if (store == null && !writer.isShutdown() && expiring.compareAndSet(false, true)) {
      // No commits run that would end the matter.
      writer.scheduleWithFixedDelay(faults::expire, 1, 1, TimeUnit.MINUTES);
    }
    return refused;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("nameplate.history.failing", () -> faults.isFailing() ? 1 : 0)
        .description("1 while the history's file cannot be written")
        .register(registry);
    count(
        registry,
        "queries.refused",
        "Queries that passed a limit or failed",
        all -> all.faults.refusedQueries.doubleValue());
    if (store != null || !wanted.isEmpty()) {
      Gauge.builder("nameplate.history.bytes", () -> figure(HistoryStore::bytes))
          .description("The size of the history's file and its log")
          .register(registry);
      count(
          registry,
          "samples",
          "Values that were recorded",
          all -> all.figure(open -> open.queue().accepted()));
      count(
          registry,
          "dropped",
          "Samples for which the queue had no room",
          all -> all.figure(open -> open.queue().dropped()));
      count(
          registry,
          "commits.failed",
          "Attempts to write the file that failed",
          all -> all.faults.failedCommits.doubleValue());
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      if (recorders != null) {
        recorders.close();
      }
    }
    readers.shutdownNow();
    HistoryStore open = store;
    if (open == null) {
      writer.shutdownNow();
      return;
    }
    writer.execute(
        () -> {
          try {
            open.close();
          } catch (SQLException failure) {
            log.warn("The last recorded values were not written: {}", failure.getMessage());
          }
        });
    writer.shutdown();
    try {
      if (!writer.awaitTermination(10, TimeUnit.SECONDS)) {
        log.warn("The last recorded values were not written: the disk does not answer");
      }
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
  }

  private void count(
      MeterRegistry registry, String name, String help, ToDoubleFunction<ValueHistory> count) {
    FunctionCounter.builder("nameplate.history." + name, this, count)
        .description(help)
        .register(registry);
  }

  private double figure(ToLongFunction<HistoryStore> of) {
    HistoryStore open = store;
    return open == null ? 0 : (double) of.applyAsLong(open);
  }

  private synchronized void begin() {
    HistoryStore opened = closed ? null : open(file, limits, faults);
    if (opened != null) {
      wanted.forEach(
          (device, sampling) -> sampling.names().forEach(name -> opened.series(device, name)));
      store = opened;
      recorders = new Recorders(plant, opened, wanted);
      recorders.start();
    }
  }

  private void save() {
    HistoryStore open = store;
    if (open == null) {
      begin();
      return;
    }
    try {
      open.save();
      faults.saved();
    } catch (SQLException | RuntimeException failure) {
      faults.notSaved(failure);
    }
    faults.review(open.queue());
  }

  private static @Nullable HistoryStore open(
      Path file, HistoryLimits limits, HistoryFaults faults) {
    try {
      try {
        return HistoryStore.open(file, limits, InstantSource.system());
      } catch (SQLException | RuntimeException failure) {
        if (!HistoryFile.isDamage(failure)) {
          throw failure;
        }
        Path aside = file.resolveSibling(DataCopy.HISTORY + ".damaged");
        Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
        Files.deleteIfExists(file.resolveSibling(DataCopy.HISTORY + "-wal"));
        faults.setAside(aside, failure);
        return HistoryStore.open(file, limits, InstantSource.system());
      }
    } catch (IOException | SQLException | RuntimeException failure) {
      faults.notOpened(failure);
      return null;
    }
  }
}

package io.nameplate.server;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.nameplate.host.care.Attention;
import io.nameplate.host.store.DiskSpace;
import io.nameplate.host.store.Matter;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says when the data folder's disk runs short, before writes to devices have to be refused. */
final class DataDisk implements MeterBinder, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(DataDisk.class);
  private static final long FULL = 1_000_000;
  private static final String ADVICE =
      "Free space on the disk of the data folder, or lower history.size.";
  private static final Attention.Finding IS_FULL =
      new Attention.Finding(
          Matter.Severity.FAILURE,
          "The data disk is full. A write to a device is refused if it cannot be audited.",
          ADVICE);
  private static final Attention.Finding IS_LOW =
      new Attention.Finding(Matter.Severity.WARNING, "The data disk is nearly full.", ADVICE);

  private final Attention attention;
  private final Supplier<DiskSpace> disk;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("data-disk", true));
  private Attention.@Nullable Finding shown;

  DataDisk(Attention attention, Supplier<DiskSpace> disk) {
    this.attention = attention;
    this.disk = disk;
  }

  void start() {
    timer.scheduleWithFixedDelay(this::check, 0, 2, TimeUnit.SECONDS);
  }

  void check() {
    DiskSpace space = disk.get();
    // A matter ends later than it begins, so that a disk at the limit sends no stream of notices.
    Attention.Finding now = null;
    if (space.hasLessThan(IS_FULL.equals(shown) ? 2 * FULL : FULL)) {
      now = IS_FULL;
    } else if (space.hasLessThan(space.reserve() * (shown == null ? 4 : 5) / 2)) {
      now = IS_LOW;
    }
    if (now != null && !now.equals(shown)) {
      log.warn("{} {}", now.text(), now.advice());
    }
    shown = now;
    attention.reportServer("data disk", now);
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("nameplate.data.disk.free.bytes", () -> disk.get().free())
        .description("What is free on the disk of the data folder")
        .register(registry);
    Gauge.builder("nameplate.data.disk.size.bytes", () -> disk.get().total())
        .description("The size of that disk")
        .register(registry);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}

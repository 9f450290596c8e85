package io.nameplate.server.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.nameplate.host.Plant;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.server.config.Redundancy;
import io.nameplate.server.config.Sampling;
import io.nameplate.server.outbound.Authorities;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes while this server is the primary. The pollers only hand their values over; one thread
 * encodes them and drives the link.
 */
public final class MqttPublisher implements MeterBinder, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(MqttPublisher.class);

  /** The longest that a device's topic stays silent. */
  private static final Duration REPEAT = Duration.ofSeconds(10);

  private static final Duration TICK = Duration.ofMillis(250);

  /** Values are gathered for this long, since waking a thread costs more than a message does. */
  private static final Duration GATHER = Duration.ofMillis(25);

  private static final Duration GOODBYE = Duration.ofMillis(500);
  private static final int MAX_UNENCODED = 20_000;

  private final BooleanSupplier primary;
  private final ScheduledThreadPoolExecutor worker =
      new ScheduledThreadPoolExecutor(
          1, new DefaultThreadFactory("mqtt", true), new ThreadPoolExecutor.DiscardPolicy());
  private final BlockingQueue<DeviceValues> unencoded = new ArrayBlockingQueue<>(MAX_UNENCODED);
  private final AtomicBoolean gathering = new AtomicBoolean();
  private final Map<String, DataSetWriter> writers = new HashMap<>();
  private final Outbox outbox;
  private final PublishedDevices devices;
  private final BrokerLink link;
  private final BrokerTrouble trouble;
  private volatile boolean publishing;
  private boolean stopped;

  MqttPublisher(
      Plant plant,
      MqttSettings settings,
      Map<String, Sampling> wanted,
      String clientId,
      boolean paired,
      BooleanSupplier primary,
      Outbox outbox) {
    this.primary = primary;
    this.outbox = outbox;
    NetworkMessages messages = new NetworkMessages(settings);
    DataSetWriter.ids(wanted.keySet())
        .forEach(
            (name, id) ->
                writers.put(
                    name,
                    new DataSetWriter(
                        messages, name, id, requireNonNull(wanted.get(name)).names())));
    devices = new PublishedDevices(plant, wanted, this::take);
    link =
        new BrokerLink(
            settings,
            clientId,
            paired,
            messages,
            outbox,
            () -> worker.execute(() -> guarded(this::advance)),
            () -> devices.repeatAfter(Duration.ZERO));
    trouble = new BrokerTrouble(plant.care().attention(), settings.broker(), link, outbox);
  }

  /** Reads the settings' files, or throws {@link ConfigurationException}. It contacts nothing. */
  public static void check(MqttSettings settings) {
    if (settings.password() != null) {
      settings.password().read();
    }
    if (settings.trust() != null) {
      Authorities.of(settings.trust());
    }
  }

  /**
   * Returns at once, whether or not the broker answers.
   *
   * @param wanted by the device's name
   * @param redundancy null for a server that is in no pair
   */
  public static MqttPublisher start(
      Plant plant,
      MqttSettings settings,
      Map<String, Sampling> wanted,
      @Nullable Redundancy redundancy,
      String applicationUri) {
    check(settings);
    return new MqttPublisher(
            plant,
            settings,
            wanted,
            clientId(settings, redundancy, applicationUri),
            redundancy != null,
            plant::isPrimary,
            new Outbox(Outbox.MAX_MESSAGES, Outbox.MAX_BYTES))
        .start();
  }

  /**
   * The same after a restart, so that the broker ends the old connection and its last will comes
   * first. Those of a pair differ. Every broker takes 23 letters and digits.
   */
  static String clientId(
      MqttSettings settings, @Nullable Redundancy redundancy, String applicationUri) {
    String whose =
        String.join(
            "\n",
            settings.prefix(),
            settings.publisherId(),
            applicationUri,
            redundancy == null ? "" : redundancy.peer().toString());
    long bits = UUID.nameUUIDFromBytes(whose.getBytes(UTF_8)).getLeastSignificantBits();
    return "nameplate" + HexFormat.of().toHexDigits(bits, 14);
  }

  MqttPublisher start() {
    devices.start();
    worker.scheduleWithFixedDelay(
        () -> guarded(this::tick), 0, TICK.toMillis(), TimeUnit.MILLISECONDS);
    return this;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    trouble.bindTo(registry);
  }

  /** Waits a second at most for the broker to hear of the stop. */
  @Override
  public void close() {
    devices.close();
    try {
      worker
          .submit(
              () -> {
                advance();
                stopped = true;
                link.stop(GOODBYE);
                return null;
              })
          .get(2 * GOODBYE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException failure) {
      log.debug("the broker was not told of the stop", failure);
    } finally {
      worker.shutdown();
    }
  }

  /** On a poller's thread. */
  private void take(DeviceValues values) {
    if (!publishing) {
      return;
    }
    while (!unencoded.offer(values)) {
      if (unencoded.poll() != null) {
        outbox.countDropped();
      }
    }
    if (gathering.compareAndSet(false, true)) {
      worker.schedule(() -> guarded(this::advance), GATHER.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  private void tick() {
    devices.repeatAfter(REPEAT);
    advance();
    trouble.report(System.nanoTime());
  }

  private void advance() {
    gathering.set(false);
    if (stopped) {
      return;
    }
    boolean was = publishing;
    publishing = primary.getAsBoolean();
    if (!publishing) {
      unencoded.clear();
      if (was) {
        log.info("This server is the standby, and publishes no more");
        link.withdraw(GOODBYE);
      }
      return;
    }
    List<DeviceValues> batch = new ArrayList<>();
    unencoded.drainTo(batch);
    for (DeviceValues values : batch) {
      guarded(() -> outbox.add(requireNonNull(writers.get(values.device())).write(values)));
    }
    link.advance();
  }

  /** A bug must neither end the timer nor cost other devices their messages. */
  private static void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException bug) {
      log.error("publishing failed", bug);
    }
  }
}

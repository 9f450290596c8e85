package io.nameplate.server;

import io.micrometer.core.instrument.binder.MeterBinder;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.store.DiskSpace;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.server.config.Redundancy;
import io.nameplate.server.config.Sampling;
import io.nameplate.server.history.ValueHistory;
import io.nameplate.server.mqtt.MqttPublisher;
import io.nameplate.server.notify.Notifier;
import io.nameplate.server.opcua.OpcUaFrontEnd;
import io.nameplate.server.opcua.session.OpcUaSettings;
import io.nameplate.server.pair.Pair;
import io.nameplate.server.pair.PairRoutes;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.web.WebFrontEnd;
import io.nameplate.server.web.WebSettings;
import io.nameplate.server.web.care.ReceiverRoutes;
import io.nameplate.server.web.history.HistoryRoutes;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.routes.Metrics;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Nameplate: the plant with its front ends. */
public final class Server implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Server.class);

  /** What closes each part, the newest first. */
  private final Deque<Runnable> closers;

  private final List<MeterBinder> meters = new ArrayList<>();
  private final Plant plant;
  private final Notifier notifier;
  private final ValueHistory history;
  private final AccessControl accessControl;
  private final @Nullable Pair pair;
  private final String url;
  private final @Nullable WebFrontEnd web;

  private Server(
      Configuration configuration,
      boolean insecure,
      Map<String, Sampling> recorded,
      Deque<Runnable> closers) {
    this.closers = closers;
    OpcUaSettings listening = ListenAddresses.of(configuration, insecure);
    OpcUaFrontEnd.checkFree(listening);
    url = listening.url();
    List<DeviceSettings> devices = PlantSetup.devices(configuration);
    List<ScanTarget> targets = PlantSetup.targets(configuration);
    plant = PlantSetup.plant(configuration).data(configuration.data()).open();
    closers.push(plant::close);
    accessControl = AccessControl.open(configuration, insecure, listening.hostnames(), plant);
    closers.push(accessControl::close);
    pair = openPair(configuration.policy().redundancy());
    notifier = Notifier.start(plant, configuration.policy().receivers(), plant::isPrimary);
    closers.push(notifier::close);
    plant.addListener(new HealthLog());
    DataDisk disk =
        new DataDisk(plant.care().attention(), () -> DiskSpace.at(configuration.data()));
    closers.push(disk::close);
    meters.add(disk);
    disk.start();

    // Before the front end opens, so that a returning client finds the nodes that it subscribes to.
    plant.inventory().expect(devices, PlantSetup.children(configuration));
    plant.inventory().configure(devices);
    plant.inventory().resume(plant.inventory().remembered(devices, targets));
    if (!targets.isEmpty()) {
      plant.scans().startScanning(targets, configuration.scan().every());
    }
    if (pair != null) {
      pair.start(accessControl.securityData()::every);
      meters.add(pair);
    }
    history =
        new ValueHistory(plant, configuration.data(), configuration.policy().history(), recorded);
    closers.push(history::close);
    meters.add(history);
    startPublishing(configuration);
    closers.push(OpcUaFrontEnd.open(plant, listening, accessControl, pair, history)::close);

    web = openWeb(configuration);
    if (web != null) {
      closers.push(web::close);
    }
    if (insecure) {
      log.warn(
          "INSECURE: anyone who can reach {}:{} can read and write every device, unencrypted",
          listening.bind(),
          listening.port());
    }
  }

  /** Returns once clients can connect, whether or not the devices answer. */
  public static Server start(Configuration configuration, boolean insecure) {
    return start(
        configuration, insecure, configuration.sampled(Configuration.DeviceEntry::recorded));
  }

  /** The same, recording these parameters of devices that may be added later. */
  public static Server start(
      Configuration configuration, boolean insecure, Map<String, Sampling> recorded) {
    Deque<Runnable> closers = new ConcurrentLinkedDeque<>();
    try {
      return new Server(configuration, insecure, recorded, closers);
    } catch (RuntimeException failure) {
      closeAll(closers);
      throw failure;
    }
  }

  public Plant plant() {
    return plant;
  }

  /** Users, tokens, trust and the server's certificate, for every front end. */
  public AccessControl accessControl() {
    return accessControl;
  }

  public Notifier notifier() {
    return notifier;
  }

  public String url() {
    return url;
  }

  /** The console's address; empty if the default port was taken. */
  public Optional<String> webUrl() {
    return Optional.ofNullable(web).map(WebFrontEnd::url);
  }

  @Override
  public void close() {
    log.info("Stopping");
    if (pair != null) {
      pair.stop();
    }
    closeAll(closers);
    log.info("Stopped: the device connections and the database are closed");
  }

  /** Each part is closed even if an earlier one fails. */
  private static void closeAll(Deque<Runnable> closers) {
    Runnable next = closers.poll();
    if (next != null) {
      try {
        next.run();
      } finally {
        closeAll(closers);
      }
    }
  }

  private void startPublishing(Configuration configuration) {
    MqttSettings mqtt = configuration.policy().mqtt();
    Map<String, Sampling> published = configuration.sampled(Configuration.DeviceEntry::published);
    MqttSettings.warnings(mqtt, published.keySet()).forEach(warning -> log.warn("{}", warning));
    if (mqtt != null) {
      MqttPublisher publisher =
          MqttPublisher.start(
              plant,
              mqtt,
              published,
              configuration.policy().redundancy(),
              accessControl.certificate().applicationUri());
      closers.push(publisher::close);
      meters.add(publisher);
    }
  }

  private @Nullable Pair openPair(@Nullable Redundancy settings) {
    return settings == null
        ? null
        : new Pair(plant, settings, accessControl.certificate().applicationUri());
  }

  /**
   * A port that nobody chose may be another program's, and OPC UA matters more than the console.
   */
  private @Nullable WebFrontEnd openWeb(Configuration configuration) {
    WebSettings settings = ListenAddresses.web(configuration, accessControl.insecure());
    if (accessControl.insecure() && !WebSettings.isLoopback(settings.bind())) {
      log.warn(
          "INSECURE: the web console at {}:{} gives anyone every right, unencrypted",
          settings.bind(),
          settings.port());
    }
    try {
      return WebFrontEnd.open(plant, accessControl, settings, this::addRoutes);
    } catch (IOException failure) {
      String cause =
          "cannot listen on %s:%d (%s)"
              .formatted(settings.bind(), settings.port(), failure.getMessage());
      if (configuration.web().port() != null) {
        throw new HostException("web: " + cause, failure);
      }
      log.warn("There is no web console: {}. Set web.port to a free port.", cause);
      return null;
    }
  }

  /** Those of the parts that stand beside the plant. */
  private void addRoutes(Api api) {
    ReceiverRoutes.addTo(api, notifier);
    new HistoryRoutes(history).addTo(api);
    PairRoutes.addTo(api, pair);
    new Metrics(plant, notifier, meters).addTo(api);
  }
}

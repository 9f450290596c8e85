package io.nameplate.server;

import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.notify.Notifier;
import io.nameplate.server.opcua.OpcUaFrontEnd;
import io.nameplate.server.opcua.session.OpcUaSettings;
import io.nameplate.server.security.AccessControl;
import io.nameplate.server.web.WebFrontEnd;
import io.nameplate.server.web.WebSettings;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Nameplate: the plant with its front ends. */
public final class Server implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Server.class);

  private final Plant plant;
  private final Notifier notifier;
  private final OpcUaFrontEnd opcua;
  private final AccessControl accessControl;
  private final String url;
  private final @Nullable WebFrontEnd web;

  private Server(
      Plant plant,
      Notifier notifier,
      AccessControl accessControl,
      OpcUaFrontEnd opcua,
      String url,
      @Nullable WebFrontEnd web) {
    this.web = web;
    this.accessControl = accessControl;
    this.plant = plant;
    this.notifier = notifier;
    this.opcua = opcua;
    this.url = url;
  }

  /** Returns once clients can connect, whether or not the devices answer. */
  public static Server start(Configuration configuration, boolean insecure) {
    OpcUaSettings listening = ListenAddresses.of(configuration, insecure);
    OpcUaFrontEnd.checkFree(listening);
    List<DeviceSettings> devices = PlantSetup.devices(configuration);
    List<ScanTarget> targets = PlantSetup.targets(configuration);
    Plant plant = PlantSetup.plant(configuration).data(configuration.data()).open();
    Notifier notifier = null;
    AccessControl accessControl = null;
    OpcUaFrontEnd opcua = null;
    try {
      notifier = Notifier.start(plant, configuration.policy().receivers(), () -> true);
      accessControl = AccessControl.open(configuration, insecure, listening.hostnames(), plant);
      plant.addListener(new HealthLog());
      // Before the front end opens, so that a returning client finds the nodes that it subscribes
      // to.
      plant.inventory().expect(devices, PlantSetup.children(configuration));
      plant.inventory().configure(devices);
      plant.inventory().resume(plant.inventory().remembered(devices, targets));

      if (!targets.isEmpty()) {
        plant.scans().startScanning(targets, configuration.scan().every());
      }
      opcua = OpcUaFrontEnd.open(plant, listening, accessControl);
      Server server =
          new Server(
              plant,
              notifier,
              accessControl,
              opcua,
              listening.url(),
              openWeb(configuration, plant, accessControl, notifier));
      if (insecure) {
        log.warn(
            "INSECURE: anyone who can reach {}:{} can read and write every device, unencrypted",
            listening.bind(),
            listening.port());
      }
      return server;
    } catch (RuntimeException failure) {
      if (opcua != null) {
        opcua.close();
      }
      if (accessControl != null) {
        accessControl.close();
      }
      if (notifier != null) {
        notifier.close();
      }
      plant.close();
      throw failure;
    }
  }

  /**
   * A port that nobody chose may be another program's, and OPC UA matters more than the console.
   */
  private static @Nullable WebFrontEnd openWeb(
      Configuration configuration, Plant plant, AccessControl accessControl, Notifier notifier) {
    WebSettings settings = ListenAddresses.web(configuration, accessControl.insecure());
    if (accessControl.insecure() && !WebSettings.isLoopback(settings.bind())) {
      log.warn(
          "INSECURE: the web console at {}:{} gives anyone every right, unencrypted",
          settings.bind(),
          settings.port());
    }
    try {
      return WebFrontEnd.open(plant, accessControl, notifier, settings);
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
    // In the reverse of this order, and each even if an earlier one fails.
    try (plant;
        notifier;
        accessControl;
        opcua;
        web) {
      log.info("Stopping");
    }
    log.info("Stopped: the device connections and the database are closed");
  }
}

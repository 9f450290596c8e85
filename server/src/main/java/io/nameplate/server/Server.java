package io.nameplate.server;

import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.opcua.OpcUaDoor;
import io.nameplate.server.opcua.OpcUaSettings;
import io.nameplate.server.security.Gate;
import io.nameplate.server.web.WebDoor;
import io.nameplate.server.web.WebSettings;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Nameplate: the plant with its front doors. */
public final class Server implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Server.class);

  private final Plant plant;
  private final OpcUaDoor opcua;
  private final Gate gate;
  private final String url;
  private final @Nullable WebDoor web;

  private Server(Plant plant, Gate gate, OpcUaDoor opcua, String url, @Nullable WebDoor web) {
    this.web = web;
    this.gate = gate;
    this.plant = plant;
    this.opcua = opcua;
    this.url = url;
  }

  /** Returns once clients can connect, whether or not the devices answer. */
  public static Server start(Configuration configuration, boolean insecure) {
    OpcUaSettings listening = Listening.of(configuration, insecure);
    OpcUaDoor.checkFree(listening);
    List<DeviceSettings> devices = Setup.devices(configuration);
    List<ScanTarget> targets = Setup.targets(configuration);
    Plant plant = Setup.plant(configuration).data(configuration.data()).open();
    Gate gate = null;
    OpcUaDoor opcua = null;
    try {
      gate = Gate.open(configuration, insecure, listening.hostnames(), plant);
      plant.addListener(new HealthLog());
      // Before the door opens, so that a returning client finds the nodes that it subscribes to.
      plant.inventory().configure(devices);
      plant.inventory().resume(plant.inventory().remembered(devices, targets));

      if (!targets.isEmpty()) {
        plant.inventory().startScanning(targets, configuration.scan().every());
      }
      opcua = OpcUaDoor.open(plant, listening, gate);
      Server server =
          new Server(plant, gate, opcua, listening.url(), openWeb(configuration, plant, gate));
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
      if (gate != null) {
        gate.close();
      }
      plant.close();
      throw failure;
    }
  }

  /**
   * A port that nobody chose may be another program's, and OPC UA matters more than the console.
   */
  private static @Nullable WebDoor openWeb(Configuration configuration, Plant plant, Gate gate) {
    WebSettings settings = Listening.web(configuration, gate.insecure());
    if (gate.insecure() && !WebSettings.isLoopback(settings.bind())) {
      log.warn(
          "INSECURE: the web console at {}:{} gives anyone every right, unencrypted",
          settings.bind(),
          settings.port());
    }
    try {
      return WebDoor.open(plant, gate, settings);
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

  /** Users, tokens, trust and the server's certificate, for every door. */
  public Gate gate() {
    return gate;
  }

  public String url() {
    return url;
  }

  /** The console's address; empty if the default port was taken. */
  public Optional<String> webUrl() {
    return Optional.ofNullable(web).map(WebDoor::url);
  }

  @Override
  public void close() {
    // In the reverse of this order, and each even if an earlier one fails.
    try (plant;
        gate;
        opcua;
        web) {
      log.info("Stopping");
    }
    log.info("Stopped: the device connections and the database are closed");
  }
}

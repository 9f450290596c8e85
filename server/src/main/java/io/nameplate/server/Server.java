package io.nameplate.server;

import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.opcua.OpcUaDoor;
import io.nameplate.server.opcua.OpcUaSettings;
import io.nameplate.server.security.Gate;
import io.nameplate.transport.net.ScanTarget;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Nameplate: the plant with its front doors. */
public final class Server implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Server.class);

  private final Plant plant;
  private final OpcUaDoor opcua;
  private final Gate gate;
  private final String url;

  private Server(Plant plant, Gate gate, OpcUaDoor opcua, String url) {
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
    try {
      gate = Gate.open(configuration, insecure, listening.hostnames(), plant);
      // Before the door opens, so that a returning client finds the nodes that it subscribes to.
      plant.inventory().configure(devices);
      plant.inventory().resume(plant.inventory().remembered(devices, targets));

      if (!targets.isEmpty()) {
        plant.inventory().startScanning(targets, configuration.scan().every());
      }
      Server server =
          new Server(plant, gate, OpcUaDoor.open(plant, listening, gate), listening.url());
      if (insecure) {
        log.warn(
            "INSECURE: anyone who can reach {}:{} can read and write every device, unencrypted",
            listening.bind(),
            listening.port());
      }
      return server;
    } catch (RuntimeException failure) {
      if (gate != null) {
        gate.close();
      }
      plant.close();
      throw failure;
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

  @Override
  public void close() {
    opcua.close();
    gate.close();
    plant.close();
  }
}

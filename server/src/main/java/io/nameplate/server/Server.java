package io.nameplate.server;

import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.opcua.OpcUaDoor;
import io.nameplate.server.opcua.OpcUaSettings;
import io.nameplate.transport.net.ScanTarget;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running Nameplate: the plant with its front doors. */
public final class Server implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Server.class);

  private final Plant plant;
  private final OpcUaDoor opcua;
  private final String url;

  private Server(Plant plant, OpcUaDoor opcua, String url) {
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
    try {
      // Before the door opens, so that a returning client finds the nodes that it subscribes to.
      plant.inventory().configure(devices);
      plant.inventory().resume(plant.inventory().remembered(devices, targets));

      if (!targets.isEmpty()) {
        plant.inventory().startScanning(targets, configuration.scan().every());
      }
      Server server = new Server(plant, OpcUaDoor.open(plant, listening), listening.url());
      if (insecure) {
        log.warn(
            "INSECURE: anyone who can reach {}:{} can read and write every device, unencrypted",
            listening.bind(),
            listening.port());
      } else {
        log.warn("No user can log in: there are no accounts. --insecure admits anonymous clients.");
      }
      return server;
    } catch (RuntimeException failure) {
      plant.close();
      throw failure;
    }
  }

  public Plant plant() {
    return plant;
  }

  public String url() {
    return url;
  }

  @Override
  public void close() {
    opcua.close();
    plant.close();
  }
}

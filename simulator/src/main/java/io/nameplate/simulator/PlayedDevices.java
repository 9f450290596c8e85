package io.nameplate.simulator;

import io.nameplate.packages.Description;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.iolink.PlayedDialect;
import io.nameplate.simulator.iolink.SimulatedMaster;
import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.profinet.RpcPacket;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plays descriptions of any protocol on 127.0.0.1, each on a port of its own. */
public final class PlayedDevices implements AutoCloseable {
  private final Simulator simulator = new Simulator();
  private final @Nullable Integer firstPort;
  private int adapters;
  private int stations;
  private final List<Played> masters = new ArrayList<>();
  private PlayedDialect dialect = PlayedDialect.IFM;
  private @Nullable SimulatedMaster master;
  private int sensors;

  /** A device that is running. */
  public record Played(Endpoint endpoint, String productName, String serialNumber) {}

  /** Port 0 takes free ones. With none, the devices of each protocol count up from its own port. */
  public PlayedDevices(@Nullable Integer firstPort) {
    this.firstPort = firstPort;
  }

  /** Throws {@link java.io.UncheckedIOException} if its port is in use. */
  public Played play(Description description) {
    int serial = adapters + stations + 1;
    if (description.product().protocol().equals(Isdu.PROTOCOL)) {
      return plug(description);
    }
    Gsdml gsdml = Gsdml.of(description).orElse(null);
    if (gsdml != null) {
      SimulatedStation station = new SimulatedStation(gsdml, serial);
      Endpoint at = simulator.start(station, next(RpcPacket.PORT + stations)).endpoint();
      stations++;
      return new Played(at, station.productName(), station.head().serialNumber());
    }
    SimulatedDevice device = new SimulatedDevice(description, serial);
    DeviceAddress at =
        simulator.start(device, next(DeviceAddress.DEFAULT_PORT + adapters)).address();
    adapters++;
    return new Played(
        Endpoint.of(DeviceIdentity.DEFAULT_PROTOCOL, at),
        device.identity().productName(),
        device.identity().serialText());
  }

  /** Of the masters behind which IODDs are played. */
  public PlayedDevices speaking(PlayedDialect spoken) {
    dialect = spoken;
    return this;
  }

  public List<Played> masters() {
    return List.copyOf(masters);
  }

  private Played plug(Description iodd) {
    int port = sensors++ % SimulatedMaster.PORTS + 1;
    if (master == null || port == 1) {
      master = new SimulatedMaster(dialect, adapters + stations + 1);
      DeviceAddress at =
          simulator.start(master, next(DeviceAddress.DEFAULT_PORT + adapters)).address();
      adapters++;
      masters.add(
          new Played(
              Endpoint.of(DeviceIdentity.DEFAULT_PROTOCOL, at),
              master.identity().productName(),
              master.identity().serialText()));
    }
    master.plug(port, new SimulatedSensor(iodd, sensors, InstantSource.system()));
    return new Played(
        masters.get(masters.size() - 1).endpoint().atPort(Isdu.PROTOCOL, port),
        iodd.product().productName(),
        "%08X".formatted(sensors));
  }

  @Override
  public void close() {
    simulator.close();
  }

  private InetSocketAddress next(int usual) {
    return new InetSocketAddress(
        NetUtil.LOCALHOST4,
        firstPort == null ? usual : firstPort == 0 ? 0 : firstPort + adapters + stations);
  }
}

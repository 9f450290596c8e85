package io.nameplate.simulator;

import io.nameplate.packages.Description;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.profinet.RpcPacket;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Plays descriptions of any protocol on 127.0.0.1, each on a port of its own. */
public final class PlayedDevices implements AutoCloseable {
  private final Simulator simulator = new Simulator();
  private final @Nullable Integer firstPort;
  private int adapters;
  private int stations;

  /** A device that is running. */
  public record Played(Endpoint endpoint, String productName, String serialNumber) {}

  /** Port 0 takes free ones. With none, the devices of each protocol count up from its own port. */
  public PlayedDevices(@Nullable Integer firstPort) {
    this.firstPort = firstPort;
  }

  /** Throws {@link java.io.UncheckedIOException} if its port is in use. */
  public Played play(Description description) {
    int serial = adapters + stations + 1;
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

package io.nameplate.simulator;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.cip.PackageWriter;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.drive.ParameterDrive;
import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.simulator.profinet.StationServer;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.profinet.RpcPacket;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

/**
 * The invented plant of {@code examples/demo}, running on 127.0.0.1 with a port for each device.
 */
public final class DemoPlant implements AutoCloseable {
  public static final long METER_SERIAL = 0x00C0FFEE;
  public static final String SERVICE_PASSWORD = "demo";

  private static final String METER = "coriolis-cm200";
  private static final String DRIVE = "drive-vd40.eds";
  private static final String IO_BLOCK = "io-block-dx8.eds";

  /** The EtherNet/IP devices, in the order of their ports. */
  public enum Member {
    METER,
    DRIVE,
    IO_BLOCK,
    UNDESCRIBED
  }

  private final InstantSource clock;
  private final Description meterDescription;
  private final Description driveDescription;
  private final SimulatedDevice drive;
  private final SimulatedDevice meter;
  private final SimulatedDevice ioBlock;
  private final Simulator simulator;
  private final Adapter rack;
  private final List<Adapter> adapters = new ArrayList<>();
  private final List<Endpoint> endpoints = new ArrayList<>();
  private final StationServer station;

  /**
   * Writes the plant's description files into a folder, and starts its devices.
   *
   * @param firstPort the first of the EtherNet/IP devices' four consecutive ports, or 0 for any
   *     free ones. The station has PROFINET's own port, or a free one if that is taken or this is 0
   * @throws UncheckedIOException naming the cause, if a port is in use or a file cannot be written
   */
  public static DemoPlant start(Path packagesFolder, int firstPort) {
    return start(packagesFolder, firstPort, InstantSource.system());
  }

  /** Starts a plant whose time is that of a given clock. */
  public static DemoPlant start(Path packagesFolder, int firstPort, InstantSource clock) {
    int highest = 0x10000 - Member.values().length;
    if (firstPort < 0 || firstPort > highest) {
      throw new IllegalArgumentException(
          "the demo plant's first port is from 1 to " + highest + ", not " + firstPort);
    }
    return new DemoPlant(packagesFolder, firstPort, clock);
  }

  private DemoPlant(Path folder, int firstPort, InstantSource clock) {
    this.clock = clock;
    meterDescription =
        publish(
            folder,
            METER + ".fdix",
            PackageWriter.write(METER + ".eds", source(METER + ".eds"), source(METER + ".edd")));
    driveDescription = publish(folder, DRIVE, source(DRIVE));
    drive = DemoDrive.create(driveDescription, 0x0040_1207, clock);
    Description block = publish(folder, IO_BLOCK, source(IO_BLOCK));
    ioBlock = DemoIoBlock.create(block, 0x0008_3315, clock);
    meter =
        blankMeter(METER_SERIAL)
            .set("tag", new Value.Text("FT-101"))
            .set("damping", 2)
            .set("low_flow_cutoff", 20)
            .set("totalizer", 48_210);
    simulator = new Simulator();
    try {
      for (CipDevice device : List.of(meter, drive, ioBlock, new DemoScanner(clock))) {
        adapters.add(
            simulator.start(
                device,
                new InetSocketAddress(
                    NetUtil.createInetAddressFromIpAddressString("127.0.0.1"),
                    firstPort == 0 ? 0 : firstPort + adapters.size())));
      }
      rack = DemoRack.start(simulator, block, clock);
      addresses()
          .forEach(each -> endpoints.add(Endpoint.of(DeviceIdentity.DEFAULT_PROTOCOL, each)));
      station =
          serve(
              DemoStation.create(
                  publish(folder, DemoStation.FILE, source(DemoStation.FILE)), clock),
              firstPort == 0 ? 0 : RpcPacket.PORT);
      endpoints.add(station.endpoint());
      endpoints.add(
          Endpoint.of(
              DeviceIdentity.DEFAULT_PROTOCOL, simulator.start(ParameterDrive.demo()).address()));
      write(folder, DemoMaster.PICTURE, source(DemoMaster.PICTURE));
      CipDevice master =
          DemoMaster.create(publish(folder, DemoMaster.FILE, source(DemoMaster.FILE)), clock);
      endpoints.add(
          Endpoint.of(DeviceIdentity.DEFAULT_PROTOCOL, simulator.start(master).address()));
    } catch (RuntimeException e) {
      simulator.close();
      throw e;
    }
  }

  /** An address for each {@link Member}, in order. */
  public List<DeviceAddress> addresses() {
    return adapters.stream().map(Adapter::address).toList();
  }

  /** Where each of its devices is, in any protocol. */
  public List<Endpoint> endpoints() {
    return List.copyOf(endpoints);
  }

  public StationServer station() {
    return station;
  }

  /** On a free port. Its maker is invented, so its modules are sought only with the key slots. */
  public Adapter rack() {
    return rack;
  }

  public Adapter adapter(Member member) {
    return adapters.get(List.of(Member.values()).indexOf(member));
  }

  /** The meter that the plant started with. */
  public SimulatedDevice meter() {
    return meter;
  }

  public SimulatedDevice drive() {
    return drive;
  }

  public SimulatedDevice ioBlock() {
    return ioBlock;
  }

  /** A meter with its factory settings, for {@link Adapter#replace}. It measures the same pump. */
  public SimulatedDevice blankMeter(long serialNumber) {
    return DemoMeter.create(
        meterDescription, serialNumber, clock, () -> drive.number(DemoDrive.SPEED));
  }

  /** Starts two more devices on free ports, and cables them into a broken ring with the first. */
  public DemoSecondLine startSecondLine() {
    return new DemoSecondLine(this, simulator, driveDescription, meterDescription, clock);
  }

  @Override
  public void close() {
    adapters.forEach(Adapter::close);
    simulator.close();
  }

  /** Demos may run side by side, with only their first ports told apart. */
  private StationServer serve(SimulatedStation played, int port) {
    try {
      return simulator.start(played, new InetSocketAddress(NetUtil.LOCALHOST4, port));
    } catch (UncheckedIOException taken) {
      return simulator.start(played);
    }
  }

  private static void write(Path folder, String name, byte[] content) {
    try {
      Files.createDirectories(folder);
      Files.write(folder.resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + name + " into " + folder + ": " + e, e);
    }
  }

  private static Description publish(Path folder, String name, byte[] content) {
    write(folder, name, content);
    LoadResult loadResult = DescriptionFiles.read(name, content).get(0);
    if (!loadResult.isAccepted()) {
      throw new IllegalStateException(
          "the demo's " + name + " is refused: " + loadResult.diagnostics());
    }
    return loadResult.descriptions().get(0);
  }

  private static byte[] source(String name) {
    try (InputStream in = DemoPlant.class.getResourceAsStream("demo/" + name)) {
      return requireNonNull(in, "the build lacks examples/demo/" + name).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

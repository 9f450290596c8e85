package io.nameplate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.packages.Description;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.simulator.adapter.Fault;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.profinet.SimulatedStation;
import io.nameplate.simulator.profinet.StationServer;
import io.nameplate.transport.net.DeviceAddress;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Simulated devices at neighbouring loopback addresses, on one port. It takes an order a line, and
 * ends with its input.
 */
public final class DeviceProcess {
  static final String ANSWER = "farm: ";

  /** The devices whose number is a multiple of this can be silenced. */
  static final int SILENT_EVERY = 10;

  private final List<Adapter> adapters = new ArrayList<>();
  private final List<StationServer> stations = new ArrayList<>();
  private final SyntheticDevice.Writes writes = new SyntheticDevice.Writes();
  private final FaultInjector faultInjector = new FaultInjector(adapters, writes);

  private DeviceProcess() {}

  /**
   * Takes {@code synthetic}, {@code cyclic}, {@code described}, {@code stations} or {@code
   * masters}, a description file and the number of devices.
   */
  public static void main(String[] arguments) throws IOException {
    try (Simulator simulator = new Simulator()) {
      DeviceProcess farm = new DeviceProcess();
      Description played =
          Set.of("described", "stations", "masters").contains(arguments[0])
              ? GatewayTag.description(Path.of(arguments[1]))
              : null;
      // A block of 127/8 of its own, so that nothing else on the machine is met there.
      int first = (127 << 24) | (ThreadLocalRandom.current().nextInt(64, 255) << 16) | 1;
      int port = 0;
      for (int i = 0; i < Integer.parseInt(arguments[2]); i++) {
        InetSocketAddress at =
            new InetSocketAddress(new DeviceAddress(first + offset(i), 1).host(), port);
        if (played != null && arguments[0].equals("stations")) {
          StationServer station =
              simulator.start(new SimulatedStation(Gsdml.of(played).orElseThrow(), i + 1), at);
          port = station.address().port();
          farm.stations.add(station);
          continue;
        }
        CipDevice device =
            arguments[0].equals("cyclic")
                ? new CyclicDevice(i)
                : played == null
                    ? new SyntheticDevice(i, false, i + 1, farm.writes)
                    : arguments[0].equals("masters")
                        ? Sensors.master(played, i)
                        : new SimulatedDevice(played, i + 1);
        Adapter adapter = simulator.start(device, at);
        port = adapter.address().port();
        farm.adapters.add(adapter);
      }
      System.out.println(
          ANSWER
              + (farm.stations.isEmpty()
                  ? farm.adapters.get(0).address()
                  : farm.stations.get(0).endpoint()));
      new BufferedReader(new InputStreamReader(System.in, UTF_8))
          .lines()
          .forEach(order -> System.out.println(ANSWER + farm.obey(order.split(" ", -1))));
    }
  }

  /** How far a device's address is from the first. Java will not listen on 127.x.y.255. */
  static int offset(int device) {
    return device / 250 * 256 + device % 250;
  }

  private String obey(String[] order) {
    switch (order[0]) {
      case "frames" -> {
        return Long.toString(
            adapters.stream().mapToLong(Adapter::frames).sum()
                + stations.stream().mapToLong(StationServer::requests).sum());
      }
      case "writes" -> {
        return Long.toString(writes.all());
      }
      case "wrong-writes" -> {
        return Long.toString(writes.wrong());
      }
      case "mischief" -> {
        return Integer.toString(faultInjector.step());
      }
      case "heal" -> faultInjector.heal();
      case "route" -> faultInjector.route();
      case "delay" -> {
        Duration delay = Duration.ofMillis(Long.parseLong(order[1]));
        adapters.forEach(adapter -> adapter.faults().delay(delay));
        stations.forEach(station -> station.faults().delay(delay));
      }
      case "clear" -> adapters.forEach(adapter -> adapter.faults().clear());
      case "silence" -> {
        for (int i = 0; i < adapters.size(); i += SILENT_EVERY) {
          adapters.get(i).faults().on(Fault.SILENT);
        }
      }
      default -> throw new IllegalArgumentException("unknown order " + order[0]);
    }
    return "done";
  }
}

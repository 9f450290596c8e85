package io.nameplate.benchmarks;

import io.nameplate.drivers.Drivers;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The handle on a {@link DeviceProcess}. */
final class SimulatedDevices {
  private final ChildProcess process;
  private final Path eds;
  private final int size;
  private final Endpoint first;
  private boolean routed;

  SimulatedDevices(ChildProcess process, Path eds, int size) throws IOException {
    this.process = process;
    this.eds = eds;
    this.size = size;
    first = Drivers.parseEndpoint(answer());
  }

  Path eds() {
    return eds;
  }

  DeviceAddress address(int device) {
    return new DeviceAddress(
        first.address().ip() + DeviceProcess.offset(device), first.address().port());
  }

  Endpoint endpoint(int device) {
    return first.withAddress(address(device));
  }

  /** The first parameters of each of the first synthetic devices. */
  List<GatewayTag> tags(int devices, int parameters) {
    List<GatewayTag> tags = new ArrayList<>();
    for (int device = 0; device < Math.min(size, devices); device++) {
      for (int parameter = 1; parameter <= parameters; parameter++) {
        tags.add(
            new GatewayTag(
                device,
                "Param" + parameter,
                address(device),
                SyntheticDevice.path(parameter),
                0,
                Long.SIZE));
      }
    }
    return tags;
  }

  /** Puts some of the devices behind routers. */
  void route() throws IOException {
    ask("route");
    routed = true;
  }

  boolean isRouted(int device) {
    return routed && FaultInjector.isRouted(device);
  }

  /** The round trips that all devices have served. */
  long roundTrips() throws IOException {
    return Long.parseLong(ask("frames"));
  }

  /** Gives an order that {@link DeviceProcess} knows, and waits for its answer. */
  String ask(String order) throws IOException {
    process.tell(order);
    return answer();
  }

  private String answer() throws IOException {
    return process.expect(DeviceProcess.ANSWER).substring(DeviceProcess.ANSWER.length());
  }
}

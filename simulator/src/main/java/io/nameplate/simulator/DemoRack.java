package io.nameplate.simulator;

import io.nameplate.packages.Description;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.Route;
import java.time.InstantSource;
import java.util.List;

/** The demo's rack: an adapter in slot 0, and I/O blocks as its modules in slots 1 and 3. */
final class DemoRack {
  private static final CipIdentity ADAPTER =
      new CipIdentity(65500, 12, 50, 1, 2, 0x0050_0100, "Rack Adapter RA4");

  private DemoRack() {}

  static Adapter start(Simulator simulator, Description module, InstantSource clock) {
    AttributeDevice adapter = new AttributeDevice(ADAPTER);
    Adapter rack = simulator.start(adapter).route(Route.DIRECT.then(1, 0), adapter);
    for (int slot : List.of(1, 3)) {
      rack.route(Route.DIRECT.then(1, slot), DemoIoBlock.create(module, 0x0008_3400 + slot, clock));
    }
    return rack;
  }
}

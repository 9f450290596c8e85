package io.nameplate.benchmarks;

import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Fault;
import io.nameplate.transport.cip.Route;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;

/** Makes simulated devices restart, stall, send garbage and swap identity, each for a while. */
final class FaultInjector {
  static final Route ROUTE = Route.parse("1,3");

  /** The most steps that a fault lasts. The soak takes one a second. */
  static final int MOST_STEPS = 15;

  private static final List<Fault> FAULTS =
      List.of(
          Fault.SILENT,
          Fault.GARBAGE,
          Fault.STALE_REPLIES,
          Fault.SPLIT_FRAMES,
          Fault.IGNORES_MULTIPLE_SERVICE,
          Fault.IGNORES_GET_ATTRIBUTES_ALL,
          Fault.IGNORES_FORWARD_OPEN,
          Fault.ROUTER_LACKS_BUFFERS,
          Fault.DROP_AFTER_WRITE,
          Fault.ROUTED_WRITES_TIME_OUT);

  private enum FaultKind {
    POWER_OFF,
    RESTART,
    LATE,
    FAULT,
    IGNORED_ATTRIBUTE,
    OTHER_PRODUCT,
    OTHER_UNIT,
    PULLED
  }

  private record ActiveFault(int lastStep, Runnable undo) {}

  private final List<Adapter> adapters;
  private final SyntheticDevice.Writes writes;
  private final Random random = new Random(1);
  private final Map<Integer, ActiveFault> active = new HashMap<>();
  private int steps;
  private int played;

  FaultInjector(List<Adapter> adapters, SyntheticDevice.Writes writes) {
    this.adapters = adapters;
    this.writes = writes;
  }

  static boolean isRouted(int device) {
    return device % 4 == 3;
  }

  /** Whether a device may answer so slowly that its values are rightly old. */
  static boolean maySlowDown(int device) {
    return device % 3 == 0;
  }

  /** Moves the routed devices behind their adapters, whose own values then must not be served. */
  void route() {
    for (int device = 0; device < adapters.size(); device++) {
      if (isRouted(device)) {
        adapters.get(device).replace(new SyntheticDevice(device, true, 0, writes));
        fit(device, false, device + 1);
      }
    }
  }

  /** Ends the faults that are due and starts one more; gives how many there have been. */
  int step() {
    steps++;
    end(running -> running.lastStep < steps);
    active.computeIfAbsent(
        random.nextInt(adapters.size()),
        device -> new ActiveFault(steps + random.nextInt(MOST_STEPS), play(device)));
    return played;
  }

  void heal() {
    end(running -> true);
  }

  private void end(Predicate<ActiveFault> due) {
    active.values().stream().filter(due).forEach(running -> running.undo.run());
    active.values().removeIf(due);
  }

  private Runnable play(int device) {
    played++;
    Adapter adapter = adapters.get(device);
    Runnable clear = adapter.faults()::clear;
    Runnable refit = () -> fit(device, false, device + 1);
    return switch (FaultKind.values()[random.nextInt(FaultKind.values().length)]) {
      case POWER_OFF -> {
        adapter.stop();
        yield adapter::restart;
      }
      case RESTART -> {
        adapter.restart();
        yield clear;
      }
      case LATE -> {
        // Around the time-out of 2 s, so that replies are just in time or just late.
        adapter
            .faults()
            .delay(
                Duration.ofMillis(
                    maySlowDown(device) ? random.nextInt(1500, 2500) : random.nextInt(2100, 2500)));
        yield clear;
      }
      case FAULT -> {
        adapter.faults().on(FAULTS.get(random.nextInt(FAULTS.size())));
        yield clear;
      }
      case IGNORED_ATTRIBUTE -> {
        adapter.faults().ignore(SyntheticDevice.path(1 + random.nextInt(ShortLivedClients.VALUES)));
        yield clear;
      }
      case OTHER_PRODUCT -> {
        fit(device, true, device + 1);
        yield refit;
      }
      case OTHER_UNIT -> {
        fit(device, false, 0x10000L + played);
        yield refit;
      }
      case PULLED -> {
        adapter.faults().on(isRouted(device) ? Fault.ROUTES_SILENT : Fault.GARBAGE);
        adapter.unroute(ROUTE);
        yield () -> {
          clear.run();
          refit.run();
        };
      }
    };
  }

  private void fit(int device, boolean foreign, long serial) {
    SyntheticDevice unit = new SyntheticDevice(device, foreign, serial, writes);
    if (isRouted(device)) {
      adapters.get(device).route(ROUTE, unit);
    } else {
      adapters.get(device).replace(unit);
    }
  }
}

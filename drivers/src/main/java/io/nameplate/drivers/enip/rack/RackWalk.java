package io.nameplate.drivers.enip.rack;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.enip.link.EnipNetwork;
import io.nameplate.transport.enip.link.SlotProbe;
import io.nameplate.transport.enip.link.SlotProbe.Finding;
import io.nameplate.transport.net.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Asks the slots of one rack in turn, with one request for each unless its module is new. */
final class RackWalk {
  /** The slots of the largest ControlLogix chassis, and the first one after them. */
  private static final int USUAL_SLOTS = 18;

  /** The most that a POINT I/O adapter has. */
  private static final int LAST_FURTHER_SLOT = 63;

  private static final List<DeviceChannel.Read> VENDOR =
      List.of(new DeviceChannel.Read(CipRequest.get(CipPath.of(CipClass.IDENTITY, 1, 1)), 2));

  /** {@code missed} is set once it has been silent, so that one lost reply does not unlist it. */
  private record Occupant(DeviceIdentity identity, boolean missed) {}

  private final EnipNetwork network;
  private final NavigableMap<Integer, Occupant> occupants = new ConcurrentSkipListMap<>();
  private volatile boolean isFirst = true;

  /** So that a module which is pulled does not hide the further ones behind it. */
  private volatile int lastSlot = USUAL_SLOTS - 1;

  RackWalk(EnipNetwork network) {
    this.network = network;
  }

  /** With no list, the usual slots are asked, and further ones while they answer. */
  CompletableFuture<List<Child>> run(ConnectedDevice rack, @Nullable List<Integer> listed) {
    long start = System.nanoTime();
    // This waits behind the rack's own reads, and tells how slow the way to it is.
    return rack.channel()
        .read(VENDOR, DeviceChannel.Priority.POLL)
        .thenCompose(
            answer -> new Round(rack, listed, Duration.ofNanos(System.nanoTime() - start)).from(0));
  }

  private final class Round {
    private final ConnectedDevice rack;
    private final @Nullable List<Integer> listed;
    private final Duration roundTrip;
    private final LinkOptions options;
    private final List<Child> found = new ArrayList<>();

    Round(ConnectedDevice rack, @Nullable List<Integer> listed, Duration roundTrip) {
      this.rack = rack;
      this.listed = listed;
      this.roundTrip = roundTrip;
      options = rack.settings().link();
    }

    CompletableFuture<List<Child>> from(int index) {
      if (listed == null ? index > lastSlot : index == listed.size()) {
        isFirst = false;
        return completedFuture(List.copyOf(found));
      }
      int slot = listed == null ? index : listed.get(index);
      Endpoint at = rack.settings().endpoint();
      Endpoint place = Endpoint.of(at.address(), at.route().then(Racks.BACKPLANE, slot));
      long start = System.nanoTime();
      return probe(place, occupants.containsKey(slot))
          .thenCompose(finding -> occupantOf(place, finding, occupants.get(slot)))
          .thenCompose(
              occupant -> {
                occupant.ifPresentOrElse(
                    each -> note(slot, place, each), () -> occupants.remove(slot));
                return pause(System.nanoTime() - start);
              })
          .thenCompose(waited -> from(index + 1));
    }

    /** An empty slot takes as long as it is given, so only a known module gets the whole time. */
    private CompletableFuture<Finding> probe(Endpoint place, boolean isKnown) {
      Duration timeout = options.timeout();
      return isKnown
          ? SlotProbe.ask(network, place, timeout.multipliedBy(3).dividedBy(4), timeout, timeout)
          : SlotProbe.ask(
              network,
              place,
              timeout.dividedBy(8),
              Collections.min(
                  List.of(timeout, timeout.dividedBy(4).plus(roundTrip.multipliedBy(2)))),
              timeout);
    }

    private CompletableFuture<Optional<Occupant>> occupantOf(
        Endpoint place, Finding finding, @Nullable Occupant before) {
      Optional<Occupant> kept =
          Optional.ofNullable(before)
              .filter(each -> !each.missed())
              .map(each -> new Occupant(each.identity(), true));
      if (!(finding instanceof Finding.Answered answered)) {
        return completedFuture(finding instanceof Finding.Empty ? Optional.empty() : kept);
      }
      if (before != null && Objects.equals(answered.serialNumber(), serialOf(before.identity()))) {
        return completedFuture(Optional.of(new Occupant(before.identity(), false)));
      }
      return network
          .identify(place.address(), place.route(), options.timeout())
          .handle(
              (identity, failure) ->
                  identity == null ? kept : Optional.of(new Occupant(identity, false)));
    }

    private void note(int slot, Endpoint place, Occupant occupant) {
      occupants.put(slot, occupant);
      DeviceIdentity identity = occupant.identity();
      // The rack's own slot, or any slot of a device that ignores routes.
      if (identity.isSameDevice(rack.identity())) {
        return;
      }
      found.add(
          new Child(
              slot,
              place,
              false,
              serialOf(identity) == 0 ? null : identity,
              Racks.isKnown(identity) || identity.isSameProduct(rack.identity())));
      if (slot == lastSlot && slot < LAST_FURTHER_SLOT) {
        lastSlot = slot + 1;
      }
    }

    /**
     * A router may serve one request at a time. After the first look it is therefore left to the
     * modules' values for as long as a slot has held it.
     */
    private CompletableFuture<?> pause(long took) {
      int rate = options.requestsPerSecond();
      long nanos =
          Math.max(
              isFirst ? 0 : Math.min(took, options.timeout().toNanos() / 8),
              rate == 0 ? 0 : TimeUnit.SECONDS.toNanos(1) / rate);
      CompletableFuture<Boolean> over = new CompletableFuture<>();
      network.scheduler().schedule(() -> over.complete(true), nanos, TimeUnit.NANOSECONDS);
      return over;
    }
  }

  private static long serialOf(DeviceIdentity identity) {
    return CipIdentity.of(identity).serialNumber();
  }
}

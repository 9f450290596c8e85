package io.nameplate.server.cli.support;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Driver;
import io.nameplate.drivers.DriverNetworks;
import io.nameplate.drivers.Drivers;
import io.nameplate.host.DeviceSettings;
import io.nameplate.packages.Library;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Asks the drivers for the children of the devices that a scan found, and for theirs in turn. */
public final class ChildScan {
  private static final int AT_ONCE = 16;
  private static final int MAX_DEPTH = 8;

  /** {@code parent} and {@code place} are null for a device that the scan itself found. */
  public record Row(Discovered device, @Nullable Endpoint parent, @Nullable Child place) {
    public static Row of(Discovered device) {
      return new Row(device, null, null);
    }
  }

  private final DriverNetworks networks;
  private final Library library;
  private final LinkOptions options;
  private final Consumer<String> report;

  /** A device that fails is reported, and costs only what lies behind it. */
  public ChildScan(
      DriverNetworks networks, Library library, Duration timeout, Consumer<String> report) {
    this.networks = networks;
    this.library = library;
    this.options = LinkOptions.DEFAULT.withTimeout(timeout);
    this.report = report;
  }

  /** Each device, followed by those behind it. What two bridges reach is listed once. */
  public List<Row> withChildren(List<Discovered> found) {
    List<Row> rows = new ArrayList<>();
    Set<DeviceIdentity> listed =
        found.stream().map(Discovered::identity).collect(Collectors.toCollection(HashSet::new));
    Set<DeviceIdentity> bridges = new HashSet<>();
    for (int from = 0; from < found.size(); from += AT_ONCE) {
      List<Discovered> some = found.subList(from, Math.min(from + AT_ONCE, found.size()));
      List<CompletableFuture<List<Row>>> asked =
          some.stream()
              .map(
                  each ->
                      each.reachable()
                          ? visit(each.endpoint(), null, null, null, 0)
                          : completedFuture(List.<Row>of()))
              .toList();
      for (int i = 0; i < some.size(); i++) {
        rows.add(Row.of(some.get(i)));
        List<Row> behind = asked.get(i).join();
        if (!bridges.contains(some.get(i).identity())) {
          addNew(behind, rows, listed, bridges);
        }
      }
    }
    return rows;
  }

  private static void addNew(
      List<Row> behind, List<Row> rows, Set<DeviceIdentity> listed, Set<DeviceIdentity> bridges) {
    Set<Endpoint> leftOut = new HashSet<>();
    for (Row row : behind) {
      Child place = requireNonNull(row.place());
      if (place.isBridge() && place.identity() != null) {
        bridges.add(place.identity());
      }
      if (leftOut.contains(row.parent()) || listed.contains(place.identity())) {
        leftOut.add(place.endpoint());
      } else {
        rows.add(row);
      }
    }
    behind.stream()
        .filter(row -> requireNonNull(row.place()).identity() != null)
        .forEach(row -> listed.add(row.device().identity()));
  }

  /** The rows of a child and of all behind it; for a device with no parent, only the latter. */
  private CompletableFuture<List<Row>> visit(
      Endpoint at,
      @Nullable Endpoint parent,
      @Nullable Child place,
      @Nullable DeviceChannel over,
      int depth) {
    DeviceSettings settings = DeviceSettings.forEndpoint("device", at).withLink(options);
    CompletableFuture<ConnectedDevice> contact = new CompletableFuture<>();
    Link link =
        networks
            .of(at.protocol())
            .open(
                settings,
                over,
                new Link.Listener() {
                  @Override
                  public void connected(DeviceIdentity identity, DeviceChannel channel) {
                    contact.complete(
                        new ConnectedDevice(
                            settings, identity, library.match(identity).description(), channel));
                  }

                  @Override
                  public void disconnected(String reason) {
                    contact.completeExceptionally(new IOException(reason));
                  }
                });
    List<Row> rows = new ArrayList<>();
    return contact
        .thenCompose(
            device -> {
              if (place != null) {
                rows.add(new Row(new Discovered(at, device.identity()), parent, place));
              }
              return depth < MAX_DEPTH ? addChildren(device, rows, depth) : completedFuture(true);
            })
        .handle(
            (done, failure) -> {
              link.close();
              if (failure != null) {
                report.accept(
                    at + ": " + requireNonNullElse(failure.getCause(), failure).getMessage());
              }
              return rows;
            });
  }

  private CompletableFuture<Boolean> addChildren(
      ConnectedDevice device, List<Row> rows, int depth) {
    CompletableFuture<Boolean> all = completedFuture(true);
    for (Driver driver : Drivers.all()) {
      all =
          all.thenCompose(before -> networks.of(driver.protocol()).childrenOf(device, true))
              .thenCompose(
                  children -> {
                    CompletableFuture<Boolean> visits = completedFuture(true);
                    for (Child child : children) {
                      visits =
                          visits
                              .thenCompose(
                                  before ->
                                      visit(
                                          child.endpoint(),
                                          device.settings().endpoint(),
                                          child,
                                          device.channel(),
                                          depth + 1))
                              .thenApply(rows::addAll);
                    }
                    return visits;
                  });
    }
    return all;
  }
}

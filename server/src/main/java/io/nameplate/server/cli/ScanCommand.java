package io.nameplate.server.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.drivers.Child;
import io.nameplate.drivers.DriverNetworks;
import io.nameplate.host.Plant;
import io.nameplate.packages.Description;
import io.nameplate.packages.Library;
import io.nameplate.packages.Match;
import io.nameplate.server.cli.support.ChildScan;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.enip.cli.EnipSearches;
import io.nameplate.server.enip.cli.FdtScan;
import io.nameplate.server.profinet.cli.DcpSearches;
import io.nameplate.server.profinet.cli.StationRows;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "scan",
    description = "Lists devices and the description that each matches.",
    footer = "%nExample: nameplate scan 192.0.2.0/24 --packages ./eds")
final class ScanCommand extends Subcommand {
  private static final Pattern WALK = Pattern.compile("(\\d{1,5}),(\\d{1,3})-(\\d{1,3})");

  @Parameters(
      paramLabel = "TARGET",
      description = "IP[:port], a range or a CIDR block; after profinet:// for PROFINET.")
  List<ScanTarget> targets = new ArrayList<>();

  @Option(
      names = "--broadcast",
      paramLabel = "INTERFACE",
      description = "Also broadcasts on this network interface.")
  List<String> interfaces = new ArrayList<>();

  @Option(
      names = "--dcp",
      paramLabel = "INTERFACE",
      description =
          "Also lists the PROFINET stations on this network interface. Needs Linux and CAP_NET_RAW.")
  List<String> dcpInterfaces = new ArrayList<>();

  @Option(
      names = "--packages",
      paramLabel = "PATH",
      description = "A description, or a folder of them.")
  List<Path> packages = new ArrayList<>();

  @Option(names = "--timeout", description = "How long to wait for an answer (default: 2s).")
  Duration timeout = Plant.SCAN_TIMEOUT;

  @Option(
      names = "--walk",
      paramLabel = "PORT,FIRST-LAST",
      description =
          "Also asks behind each device found, at these links of its port: 1,0-16 for the slots of a chassis.")
  @Nullable String walk;

  @Option(
      names = "--via",
      paramLabel = "ROUTE",
      description =
          "With --walk: the route to the router whose port is walked, such as 1,3 for the module in slot 3.")
  Route via = Route.DIRECT;

  @Option(
      names = "--children",
      description = "Also lists the modules and sensors behind each known rack, station or master.")
  boolean children;

  @Option(names = "--json", description = "Prints JSON.")
  boolean json;

  @Option(names = "--fdt", description = "Prints FDT's CIPDevice elements.")
  boolean fdt;

  @Override
  public Integer call() throws IOException {
    if (targets.isEmpty() && interfaces.isEmpty() && dcpInterfaces.isEmpty()) {
      throw usage("give a TARGET, --broadcast INTERFACE or --dcp INTERFACE");
    }
    if (json && fdt) {
      throw usage("give --json or --fdt, not both");
    }
    if (fdt && !dcpInterfaces.isEmpty()) {
      throw usage("--fdt lists only EtherNet/IP devices, and --dcp finds none");
    }
    if (children && (fdt || walk != null)) {
      throw usage("--children goes with neither --fdt nor --walk");
    }
    Matcher links = WALK.matcher(requireNonNullElse(walk, ""));
    if (walk == null ? !via.equals(Route.DIRECT) : !links.matches()) {
      throw usage("--walk takes PORT,FIRST-LAST, such as 1,0-16");
    }
    Library library = library(packages);
    DcpSearches dcp = new DcpSearches(dcpInterfaces, timeout);
    List<Discovered> found;
    try (DriverNetworks networks = new DriverNetworks();
        EnipSearches enip = new EnipSearches(timeout)) {
      List<CompletableFuture<List<Discovered>>> searches = new ArrayList<>();
      interfaces.forEach(name -> searches.add(enip.broadcast(name)));
      searches.add(networks.scan(targets, timeout, device -> {}));
      List<Discovered> all = searches.stream().flatMap(search -> search.join().stream()).toList();
      // An interface may have several subnets, each of which is asked.
      Set<Endpoint> reached =
          all.stream()
              .filter(Discovered::reachable)
              .map(Discovered::endpoint)
              .collect(Collectors.toSet());
      found =
          all.stream()
              .filter(each -> each.reachable() || !reached.contains(each.endpoint()))
              .distinct()
              .toList();
      if (walk != null) {
        int[] numbers =
            IntStream.rangeClosed(1, 3)
                .map(group -> Integer.parseInt(links.group(group)))
                .toArray();
        found =
            enip.withThoseBehind(
                found, via, numbers[0], numbers[1], numbers[2], fault -> complain(err(), fault));
      }
    }
    found = dcp.addTo(found, fault -> complain(err(), fault));
    List<ChildScan.Row> listed =
        children ? withChildren(found, library) : found.stream().map(ChildScan.Row::of).toList();
    if (fdt) {
      out().print(FdtScan.of(found, timeout, fault -> complain(err(), fault)));
    } else if (json) {
      ArrayNode rows = JsonNodeFactory.instance.arrayNode();
      for (ChildScan.Row each : listed) {
        ObjectNode row = rows.addObject();
        describe(row, each.device(), library.match(each.device().identity()));
        if (children) {
          row.put("parent", Objects.toString(each.parent(), null))
              .put("child", Optional.ofNullable(each.place()).map(Child::number).orElse(null));
        }
      }
      printJson(rows);
    } else if (found.isEmpty()) {
      if (!dcp.hasFailed()) {
        err().println("No device answered.");
      }
    } else {
      Table table =
          new Table(
              cells(
                  "ADDRESS",
                  "MAC",
                  "PRODUCT",
                  "VENDOR",
                  "CODE",
                  "REVISION",
                  "SERIAL",
                  "MATCH",
                  "DESCRIPTION"));
      listed.forEach(
          each -> describe(table, each.device(), library.match(each.device().identity())));
      table.print(out());
    }
    return dcp.hasFailed() ? FAILED : DONE;
  }

  private List<ChildScan.Row> withChildren(List<Discovered> found, Library library) {
    try (DriverNetworks networks = new DriverNetworks()) {
      return new ChildScan(networks, library, timeout, fault -> complain(err(), fault))
          .withChildren(found);
    }
  }

  private static void describe(ObjectNode row, Discovered seen, Match match) {
    DeviceIdentity identity = seen.identity();
    row.put("address", seen.endpoint().addressText())
        .put("route", seen.route().equals(Route.DIRECT) ? null : seen.route().toString())
        .put("vendorId", identity.vendorId())
        .put("deviceType", identity.deviceType())
        .put("productCode", identity.productCode())
        .put("majorRevision", identity.majorRevision())
        .put("minorRevision", identity.minorRevision())
        .put("productName", identity.productName())
        .put("serialNumber", identity.serialText())
        .put("description", match.fileName())
        .put("match", match.kind().toString())
        .put("reachable", seen.reachable());
    StationRows.addTo(row, seen);
    match.ties().stream().map(Description::fileName).forEach(row.putArray("ties")::add);
  }

  private void describe(Table table, Discovered seen, Match match) {
    DeviceIdentity identity = seen.identity();
    String ties =
        match.ties().isEmpty()
            ? ""
            : match.ties().stream()
                .map(Description::fileName)
                .collect(Collectors.joining(", ", " (fit just as well: ", ")"));
    table.row(
        (Object[])
            cells(
                StationRows.hasNoAddress(seen)
                    ? "(unreachable: no IP address)"
                    : seen.endpoint()
                        + (seen.reachable() ? "" : " (unreachable: in another subnet)"),
                StationRows.mac(identity),
                StationRows.product(identity),
                identity.vendorId(),
                identity.productCode(),
                identity.revisionText(),
                identity.serialText(),
                match.kind(),
                requireNonNullElse(match.fileName(), "-") + ties));
  }

  /** Only DCP tells a MAC address, so a scan without it has no such column. */
  private String[] cells(String address, String mac, Object... rest) {
    return Stream.concat(
            dcpInterfaces.isEmpty() ? Stream.of(address) : Stream.of(address, mac),
            Stream.of(rest).map(Object::toString))
        .toArray(String[]::new);
  }
}

package io.nameplate.server.enip.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.packages.Description;
import io.nameplate.packages.fdt.CipConnection;
import io.nameplate.packages.fdt.Communication;
import io.nameplate.packages.fdt.FdtView;
import io.nameplate.server.cli.support.Table;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The FDT view of a description, as {@code inspect} prints it. */
public final class ConnectionTables {
  private ConnectionTables() {}

  public static void addTo(ObjectNode report, Description description) {
    report.putPOJO("communication", FdtView.of(description).communication());
  }

  public static void print(Description description, PrintWriter out) {
    Communication all = FdtView.of(description).communication();
    Communication.Capacity capacity = all.capacity();
    Table summary = new Table();
    all.busCategories()
        .forEach(
            each -> summary.row("Bus category", each.protocolName() + ", " + each.protocolId()));
    BiConsumer<String, @Nullable Long> most =
        (what, count) ->
            Optional.ofNullable(count).ifPresent(stated -> summary.row(what, "at most " + stated));
    most.accept("CIP connections", capacity.maxCipConnections());
    most.accept("I/O connections", capacity.maxIoConnections());
    most.accept("Explicit connections", capacity.maxEmConnections());
    most.accept("Safety connections", capacity.maxSafetyConnections());
    print(summary, out);
    if (!all.connections().isEmpty()) {
      Table table =
          new Table(
              "CONNECTION", "NAME", "TRANSPORT", "DATA", "BYTES", "CHANNEL", "RPI (us)", "OPTIONS");
      all.connections().forEach(each -> rows(table, each));
      print(table, out);
    }
    if (!all.masterSlaveConnections().isEmpty()) {
      Table table = new Table("DEVICENET", "PRODUCES", "FROM", "CONSUMES", "INTO", "");
      all.masterSlaveConnections()
          .forEach(
              each ->
                  table.row(
                      words(List.of(each.kind())),
                      each.producedSize(),
                      each.producedPath(),
                      each.consumedSize(),
                      each.consumedPath(),
                      each.byDefault() ? "default" : ""));
      print(table, out);
    }
    if (!all.channels().isEmpty()) {
      Table table = new Table("CHANNEL", "NAME", "USE", "BYTES", "MEMBERS", "PLACE");
      all.channels()
          .forEach(
              each ->
                  table.row(
                      each.id(),
                      each.name(),
                      words(List.of(each.use())),
                      each.size(),
                      each.members().size(),
                      each.semanticId() + (each.certain() ? "" : " (in doubt)")));
      print(table, out);
    }
  }

  private static void rows(Table table, CipConnection connection) {
    String classes =
        connection.transportClasses().stream()
            .map(number -> "class " + number)
            .collect(Collectors.joining(", "));
    direction(
        table,
        connection.id(),
        connection.name(),
        (connection.safety() == null ? "" : "safety ") + words(connection.transportTypes()),
        "O->T",
        connection.originatorToTarget());
    direction(
        table,
        "",
        connection.path(),
        classes + (connection.triggers().isEmpty() ? "" : ", " + words(connection.triggers())),
        "T->O",
        connection.targetToOriginator());
    Stream.of(connection.config1(), connection.config2())
        .filter(Objects::nonNull)
        .forEach(
            data ->
                table.row(
                    "",
                    "",
                    "",
                    "config",
                    Objects.toString(data.size(), ""),
                    Objects.toString(data.channel(), "")));
  }

  private static void direction(
      Table table,
      String id,
      String name,
      String transport,
      String way,
      CipConnection.Direction direction) {
    table.row(
        id,
        name,
        transport,
        way,
        Objects.toString(direction.data().size(), ""),
        Objects.toString(direction.data().channel(), ""),
        Objects.toString(direction.rpi(), ""),
        words(
            Stream.of(direction.connectionTypes(), direction.priorities())
                .flatMap(List::stream)
                .toList()));
  }

  private static String words(List<?> constants) {
    return constants.stream()
        .map(each -> each.toString().toLowerCase(Locale.ROOT).replace('_', ' '))
        .collect(Collectors.joining(", "));
  }

  private static void print(Table table, PrintWriter out) {
    table.print(out);
    out.println();
  }
}

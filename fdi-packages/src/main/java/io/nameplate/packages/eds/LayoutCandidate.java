package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** An assembly's claim to be the layout of one attribute. {@link LayoutCandidates} fills it in. */
final class LayoutCandidate {
  /** The kind of keyword of an assembly that stands in for one that the file lacks. */
  static final String UNDESCRIBED = "Instance";

  /** The name of the variable that holds the whole block. */
  final String name;

  final Assembly assembly;
  final Header header;
  final Set<String> connections = new LinkedHashSet<>();
  final List<EdsConnection.Point> points = new ArrayList<>();
  private final List<EdsConnection> ioEntries = new ArrayList<>();
  boolean guessed;

  LayoutCandidate(String name, Assembly assembly, Header header) {
    this.name = name;
    this.assembly = assembly;
    this.header = header;
  }

  void usedBy(EdsConnection connection, EdsConnection.Point point) {
    connections.add(connection.keyword().toString());
    points.add(point);
    if (connection.isIoInfo()) {
      ioEntries.add(connection);
    }
  }

  /** Its assembly's name; for a block that has only a size, what {@code [IO_Info]} calls it. */
  String label() {
    boolean named = !assembly.name().isEmpty() && !assembly.keyword().kind().equals(UNDESCRIBED);
    return named ? assembly.name() : agreed(EdsConnection::name).orElse(assembly.name());
  }

  String help() {
    return agreed(each -> each.entry().field(ConnectionReader.IO_HELP).text().strip()).orElse("");
  }

  /** Entries for several sizes of one instance each describe only their own. */
  private Optional<String> agreed(Function<EdsConnection, String> text) {
    List<String> texts =
        ioEntries.stream().map(text).filter(each -> !each.isEmpty()).distinct().toList();
    return texts.size() == 1 ? Optional.of(texts.get(0)) : Optional.empty();
  }
}

package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** An assembly's claim to be the layout of one attribute. {@link Claims} fills it in. */
final class Claim {
  /** The name of the variable that holds the whole block. */
  final String name;

  final Assembly assembly;
  final Header header;
  final Set<String> connections = new LinkedHashSet<>();
  final List<Connection.Point> points = new ArrayList<>();
  boolean guessed;

  Claim(String name, Assembly assembly, Header header) {
    this.name = name;
    this.assembly = assembly;
    this.header = header;
  }

  void usedBy(Connection connection, Connection.Point point) {
    connections.add(connection.keyword().toString());
    points.add(point);
  }
}

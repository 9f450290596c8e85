package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** An assembly's claim to be the layout of one attribute. {@link LayoutCandidates} fills it in. */
final class LayoutCandidate {
  /** The name of the variable that holds the whole block. */
  final String name;

  final Assembly assembly;
  final Header header;
  final Set<String> connections = new LinkedHashSet<>();
  final List<EdsConnection.Point> points = new ArrayList<>();
  boolean guessed;

  LayoutCandidate(String name, Assembly assembly, Header header) {
    this.name = name;
    this.assembly = assembly;
    this.header = header;
  }

  void usedBy(EdsConnection connection, EdsConnection.Point point) {
    connections.add(connection.keyword().toString());
    points.add(point);
  }
}

package io.nameplate.host.network;

import java.util.List;

/** Devices and their neighbours, with the cables between them. */
public record NetworkMap(List<Node> nodes, List<Cable> cables) {
  /** What a node is. */
  public enum Kind {
    DEVICE,
    /** A device of the plant that did not answer. */
    SILENT,
    /** Known only as a neighbour, as a switch is. */
    OTHER
  }

  /** What is wrong at a node. */
  public enum Trouble {
    RING,
    SILENT,
    PORT_ERRORS
  }

  /** One thing that is wrong, in words. */
  public record Flaw(Trouble trouble, String text) {}

  /** {@code id} is its index among the nodes. The area and the address may be empty. */
  public record Node(
      int id, Kind kind, String name, String area, String address, List<Flaw> flaws) {}

  /** A port is empty if it is not known. {@code errors} says that it has counted some. */
  public record End(int node, String port, boolean errors) {}

  /** {@code broken} stands for the stretch in which a ring's supervisor places the break. */
  public record Cable(End from, End to, boolean broken) {}
}

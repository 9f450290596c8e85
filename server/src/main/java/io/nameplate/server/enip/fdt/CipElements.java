package io.nameplate.server.enip.fdt;

import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.PathSegment;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The common data types of clause 8: identities, and the addresses of devices and objects. */
final class CipElements {
  /**
   * The number that CIP commonly gives to a node's EtherNet/IP port; here it is the server's own.
   */
  private static final int OWN_PORT = 2;

  private static final List<CipPath.Logical> OBJECT_ID =
      List.of(CipPath.Logical.CLASS, CipPath.Logical.INSTANCE, CipPath.Logical.ATTRIBUTE);
  private static final long[] OBJECT_ID_MAX = {0xFFFF, 0xFFFF, 0xFF};

  /** Where a device is. */
  record NodeAddress(DeviceAddress address, Route route) {}

  private CipElements() {}

  static void identity(ElementWriter parent, CipIdentity seen) {
    parent.add(
        "cip:CIPDeviceIdentity",
        "vendorID",
        seen.vendorId(),
        "deviceType",
        seen.deviceType(),
        "productCode",
        seen.productCode(),
        "majorRevision",
        seen.majorRevision(),
        "minorRevision",
        seen.minorRevision(),
        "serialNumber",
        seen.serialText(),
        "productName",
        seen.productName());
  }

  static void device(ElementWriter parent, Discovered seen, int status) {
    ElementWriter device = parent.add("cip:CIPDevice", "cipStatus", status);
    ElementWriter path = device.add("cip:CIPPath");
    if (!seen.route().isDirect()) {
      ElementWriter segment =
          segment(path.add("cip:RoutingPath"), OWN_PORT, nodeOf(seen.address(), Route.DIRECT));
      for (Route.Hop hop : seen.route().hops()) {
        segment = segment(segment, hop.port(), hop.link());
      }
    }
    nodeId(path, nodeOf(seen.address(), seen.route()));
    identity(device, CipIdentity.of(seen.identity()));
  }

  /** A device's address on its own network. */
  static String nodeOf(DeviceAddress address, Route route) {
    if (route.isDirect()) {
      return address.port() == DeviceAddress.DEFAULT_PORT ? address.host() : address.toString();
    }
    return route.hops().get(route.hops().size() - 1).link();
  }

  static void nodeId(ElementWriter parent, String node) {
    ElementWriter id = parent.add("cip:CIPNodeID");
    if (node.matches("\\d{1,3}") && Integer.parseInt(node) <= 0xFF) {
      id.add("cip:ShortIdentifier", "shortIdentifier", Integer.parseInt(node));
    } else {
      id.add("cip:ExtendedIdentifier", "extendedIdentifier", node);
    }
  }

  /** By its numbers where they fit the schema's types, else in hex. */
  static void objectAddress(ElementWriter parent, CipPath path) {
    ElementWriter address = parent.add("cip:CIPObjectAddress");
    List<PathSegment> segments = path.segments();
    List<Long> ids = new ArrayList<>();
    for (int i = 0; i < Math.min(segments.size(), OBJECT_ID.size()); i++) {
      if (segments.get(i) instanceof PathSegment.Numbered each
          && each.type() == OBJECT_ID.get(i)
          && each.value() <= OBJECT_ID_MAX[i]) {
        ids.add(each.value());
      }
    }
    if (ids.size() == segments.size() && ids.size() > 1) {
      address.add(
          "cip:CIPObjectId",
          "classId",
          ids.get(0),
          "instanceId",
          ids.get(1),
          "attributeId",
          ids.size() > 2 ? ids.get(2) : null);
    } else {
      address.add("cip:HexAddress", "ePath", path.bytes());
    }
  }

  static CipPath pathOf(RequestElement objectAddress) {
    RequestElement form = objectAddress.only();
    return switch (form.name()) {
      case "HexAddress" -> new CipPath(form.bytes("ePath"));
      case "CIPSymbolicAddress" -> CipPath.symbolic(form.text("symbolicAddress"));
      default -> {
        CipPath instance =
            CipPath.of(
                (int) form.number("classId", 0xFFFF), form.number("instanceId", 0xFFFF_FFFFL));
        yield form.has("attributeId")
            ? instance.then(CipPath.Logical.ATTRIBUTE, form.number("attributeId", 0xFFFF))
            : instance;
      }
    };
  }

  /**
   * The segments lead from the server to the node; or, where they do not end there, onward from it.
   */
  static NodeAddress addressOf(RequestElement cipPath) {
    String node = nodeOf(cipPath);
    List<Route.Hop> hops = new ArrayList<>();
    Optional<RequestElement> segment = cipPath.find("RoutingPath").map(path -> path.get("Segment"));
    for (; segment.isPresent(); segment = segment.get().find("Segment")) {
      hops.add(
          new Route.Hop(
              (int) segment.get().number("portNumber", 0xFFFF),
              nodeOf(segment.get().get("LinkAddress"))));
    }
    return !hops.isEmpty() && hops.get(hops.size() - 1).link().equals(node)
        ? new NodeAddress(
            DeviceAddress.parse(hops.get(0).link()), new Route(hops.subList(1, hops.size())))
        : new NodeAddress(DeviceAddress.parse(node), new Route(hops));
  }

  private static String nodeOf(RequestElement parent) {
    RequestElement id = parent.get("CIPNodeID").only();
    return id.name().equals("ShortIdentifier")
        ? String.valueOf(id.number("shortIdentifier", 0xFF))
        : id.text("extendedIdentifier");
  }

  private static ElementWriter segment(ElementWriter parent, int port, String link) {
    ElementWriter segment = parent.add("cip:Segment", "portNumber", port);
    nodeId(segment.add("cip:LinkAddress"), link);
    return segment;
  }
}

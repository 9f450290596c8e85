package io.nameplate.transport.cip;

import static java.util.stream.Collectors.joining;

import io.nameplate.transport.MalformedException;
import java.util.Locale;
import java.util.Map;

/** Services and paths as people read them. */
final class CipNames {
  private static final Map<Integer, String> SERVICES =
      Map.of(
          CipService.GET_ATTRIBUTES_ALL,
          "Get_Attributes_All",
          CipService.SET_ATTRIBUTES_ALL,
          "Set_Attributes_All",
          CipService.GET_ATTRIBUTE_LIST,
          "Get_Attribute_List",
          CipService.MULTIPLE_SERVICE_PACKET,
          "Multiple_Service_Packet",
          CipService.GET_ATTRIBUTE_SINGLE,
          "Get_Attribute_Single",
          CipService.SET_ATTRIBUTE_SINGLE,
          "Set_Attribute_Single",
          CipService.GET_MEMBER,
          "Get_Member");

  /** These codes mean other things to other objects. */
  private static final Map<Integer, String> CONNECTION_SERVICES =
      Map.of(
          CipService.FORWARD_OPEN,
          "Forward_Open",
          CipService.LARGE_FORWARD_OPEN,
          "Large_Forward_Open",
          CipService.FORWARD_CLOSE,
          "Forward_Close");

  private static final Map<Integer, String> CLASSES =
      Map.of(
          CipClass.IDENTITY,
          "Identity",
          CipClass.MESSAGE_ROUTER,
          "Message Router",
          CipClass.ASSEMBLY,
          "Assembly",
          CipClass.CONNECTION_MANAGER,
          "Connection Manager",
          CipClass.TCP_IP_INTERFACE,
          "TCP/IP Interface",
          CipClass.ETHERNET_LINK,
          "Ethernet Link");

  private CipNames() {}

  static String ofService(int service, CipPath path) {
    if (path.equals(UnconnectedSend.PATH) && CONNECTION_SERVICES.containsKey(service)) {
      return CONNECTION_SERVICES.get(service);
    }
    return SERVICES.getOrDefault(service, "service 0x%02X".formatted(service));
  }

  static String ofPath(CipPath path) {
    try {
      return path.segments().stream().map(CipNames::ofSegment).collect(joining(", "));
    } catch (MalformedException unusual) {
      return path.toString();
    }
  }

  private static String ofSegment(PathSegment segment) {
    if (!(segment instanceof PathSegment.Numbered number)) {
      return ((PathSegment.Symbol) segment).name();
    }
    return number.type() == CipPath.Logical.CLASS
        ? CLASSES.getOrDefault((int) number.value(), "class 0x%02X".formatted(number.value()))
        : number.type().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " " + number.value();
  }
}

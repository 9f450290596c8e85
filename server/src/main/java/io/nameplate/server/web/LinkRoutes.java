package io.nameplate.server.web;

import static java.util.stream.Collectors.joining;

import io.nameplate.host.Device;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.PathSegment;
import io.nameplate.transport.net.EnipLink;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;

/** How the way to a device is doing, and what has lately gone over it. */
final class LinkRoutes {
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

  record Counters(
      long requests, long errors, double roundTripMillis, double pollLoad, String lastError) {}

  /** The data are hex, and empty where they could hold a secret. */
  record Exchange(
      Instant time,
      double roundTripMillis,
      String service,
      String path,
      String request,
      boolean succeeded,
      String status,
      String reply) {}

  private LinkRoutes() {}

  static void addTo(Api api) {
    api.get(
        "/devices/{device}/link",
        "The link's counters",
        Counters.class,
        request -> counters(request.device()));
    api.get(
        "/devices/{device}/exchanges",
        "The latest CIP exchanges, oldest first. They are kept for a minute after each call",
        Exchange[].class,
        request ->
            request.device().raw().exchanges(request.actor()).stream()
                .map(LinkRoutes::decode)
                .toList());
  }

  private static Counters counters(Device device) {
    EnipLink.Statistics link = device.statistics();
    return new Counters(
        link.requests(),
        link.errors(),
        link.roundTrip().toNanos() / 1e6,
        device.pollLoad(),
        link.lastError());
  }

  private static Exchange decode(EnipLink.Exchange exchange) {
    CipRequest request = exchange.request();
    CipReply reply =
        exchange.outcome() instanceof DeviceChannel.Outcome.Answered answered
            ? answered.reply()
            : null;
    return new Exchange(
        exchange.time(),
        exchange.roundTrip().toNanos() / 1e6,
        SERVICES.getOrDefault(request.service(), "service 0x%02X".formatted(request.service())),
        decode(request.path()),
        request.data().toString(),
        reply != null && reply.status().isSuccess(),
        reply != null
            ? reply.status().toString()
            : ((DeviceChannel.Outcome.Failed) exchange.outcome()).reason(),
        reply == null ? "" : reply.data().toString());
  }

  private static String decode(CipPath path) {
    try {
      return path.segments().stream().map(LinkRoutes::decode).collect(joining(", "));
    } catch (MalformedException unusual) {
      return path.toString();
    }
  }

  private static String decode(PathSegment segment) {
    if (!(segment instanceof PathSegment.Numbered number)) {
      return ((PathSegment.Symbol) segment).name();
    }
    return number.type() == CipPath.Logical.CLASS
        ? CLASSES.getOrDefault((int) number.value(), "class 0x%02X".formatted(number.value()))
        : number.type().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " " + number.value();
  }
}

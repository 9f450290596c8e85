package io.nameplate.server.web.routes;

import io.nameplate.drivers.NetworkStatus;
import io.nameplate.host.Device;
import io.nameplate.server.web.http.Api;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import java.time.Instant;
import java.util.List;

/** How the link to a device is doing, and what has lately gone over it. */
public final class LinkRoutes {

  record Counters(
      long requests,
      long errors,
      double roundTripMillis,
      double pollLoad,
      String lastError,
      List<String> setAside) {}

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

  public static void addTo(Api api) {
    api.get(
        "/devices/{device}/link",
        "The link's counters",
        Counters.class,
        request -> counters(request.device()));
    api.get(
        "/devices/{device}/network",
        "Reads the device's addresses, ports, ring state and neighbours",
        NetworkStatus.class,
        request -> request.device().readNetwork());
    api.get(
        "/devices/{device}/exchanges",
        "The latest exchanges, oldest first. They are kept for a minute after each call",
        Exchange[].class,
        request ->
            request.device().raw().exchanges(request.actor()).stream()
                .map(LinkRoutes::decode)
                .toList());
  }

  private static Counters counters(Device device) {
    Link.Statistics link = device.statistics();
    return new Counters(
        link.requests(),
        link.errors(),
        link.roundTrip().toNanos() / 1e6,
        device.pollLoad(),
        link.lastError(),
        link.setAside());
  }

  private static Exchange decode(Link.Exchange exchange) {
    Request request = exchange.request();
    Reply reply =
        exchange.outcome() instanceof DeviceChannel.Outcome.Answered answered
            ? answered.reply()
            : null;
    return new Exchange(
        exchange.time(),
        exchange.roundTrip().toNanos() / 1e6,
        request.operation(),
        request.subject(),
        request.data().toString(),
        reply != null && reply.deviceStatus().isSuccess(),
        reply != null
            ? reply.deviceStatus().toString()
            : ((DeviceChannel.Outcome.Failed) exchange.outcome()).reason(),
        reply == null ? "" : reply.data().toString());
  }
}

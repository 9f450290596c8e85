package io.nameplate.server.enip.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.packages.fdt.Communication;
import io.nameplate.packages.fdt.FdtView;
import io.nameplate.server.enip.fdt.FdtCommunication;
import io.nameplate.server.enip.fdt.FdtExport;
import io.nameplate.server.format.XmlText;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import io.nameplate.transport.Bytes;
import java.time.InstantSource;
import org.w3c.dom.Document;

/** FDT's view of the devices, and its communication documents. */
public final class FdtRoutes {
  private FdtRoutes() {}

  public static void addTo(Api api, Plant plant) {
    api.get(
        "/devices/{device}/communication",
        "The connections and channels that the device's EDS describes",
        Communication.class,
        request -> FdtView.of(request.device().binding().description()).communication());
    api.get(
        "/devices/{device}/fdt/node",
        "The device as FDT's CIPNode",
        Document.class,
        request -> {
          Device device = request.device();
          return FdtExport.node(device).thenApply(text -> xml(device.name() + ".CIPNode", text));
        });
    api.get(
        "/devices/{device}/fdt/channels",
        "The device's assemblies as FDTChannel elements",
        Document.class,
        request ->
            xml(
                request.device().name() + ".FDTChannels",
                FdtExport.channels(request.device().binding().description())));
    api.get(
        "/fdt/devices",
        "The devices that answer, as FDT's CIPDevice elements",
        Document.class,
        request -> FdtExport.scan(plant).thenApply(text -> xml("CIPDevices", text)));
    FdtCommunication communication = new FdtCommunication(plant, InstantSource.system());
    api.add(
        HandlerType.POST,
        "/fdt",
        "Takes one of FDT's communication documents; 204 where FDT has no answer to it",
        Document.class,
        Document.class,
        http ->
            communication
                .answer(api.request(http).actor(), document(http))
                .thenApply(
                    answer -> answer.<Object>map(text -> xml("FDT", text)).orElse(Status.GOOD)));
  }

  /** A form on another site cannot send these media types. */
  private static String document(Context http) {
    if (!requireNonNullElse(http.contentType(), "")
        .matches("(?i)(application|text)/xml\\s*(;.*)?")) {
      throw new Problem(415, "send the header Content-Type: application/xml");
    }
    return SourceText.decode("the body", ApiRequest.body(http, XmlText.MAX_LENGTH)).text();
  }

  private static FileReply xml(String name, String text) {
    return new FileReply(name + ".xml", "application/xml", Bytes.copyOf(text.getBytes(UTF_8)));
  }
}

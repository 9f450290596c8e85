package io.nameplate.server.enip.web;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Plant;
import io.nameplate.server.enip.fdt.FdtCommunication;
import io.nameplate.server.enip.fdt.FdtExport;
import io.nameplate.server.format.XmlText;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import java.time.InstantSource;
import org.w3c.dom.Document;

/** FDT's list of CIP devices, and its communication documents. */
public final class CipDocumentRoutes {
  private CipDocumentRoutes() {}

  public static void addTo(Api api, Plant plant) {
    api.get(
        "/fdt/devices",
        "The devices that answer, as FDT's CIPDevice elements",
        Document.class,
        request -> FdtExport.scan(plant).thenApply(text -> FileReply.xml("CIPDevices", text)));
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
                    answer ->
                        answer
                            .<Object>map(text -> FileReply.xml("FDT", text))
                            .orElse(Status.GOOD)));
  }

  /** A form on another site cannot send these media types. */
  private static String document(Context http) {
    if (!requireNonNullElse(http.contentType(), "")
        .matches("(?i)(application|text)/xml\\s*(;.*)?")) {
      throw new Problem(415, "send the header Content-Type: application/xml");
    }
    return SourceText.decode("the body", ApiRequest.body(http, XmlText.MAX_LENGTH)).text();
  }
}

package io.nameplate.server.web.routes;

import io.nameplate.host.Device;
import io.nameplate.server.fdt.FdtProfile;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.FileReply;
import java.util.List;
import org.w3c.dom.Document;

/** FDT's view of each device, by the first profile that serves it. */
public record FdtRoutes(List<FdtProfile> profiles) {
  public void addTo(Api api) {
    api.get(
        "/devices/{device}/communication",
        "The connections or modules, and the channels, that the device's file describes",
        profiles.stream().<Class<?>>map(FdtProfile::viewType).toList(),
        request -> profileOf(request.device()).view(request.device()));
    api.get(
        "/devices/{device}/fdt/node",
        "The device as FDT's CIPNode, or as a ProfinetNode",
        Document.class,
        request -> {
          Device device = request.device();
          FdtProfile profile = profileOf(device);
          return profile
              .node(device)
              .thenApply(text -> FileReply.xml(device.name() + "." + profile.nodeName(), text));
        });
    api.get(
        "/devices/{device}/fdt/channels",
        "The device's assemblies, or its submodules' data, as FDTChannel elements",
        Document.class,
        request ->
            FileReply.xml(
                request.device().name() + ".FDTChannels",
                profileOf(request.device()).channels(request.device())));
  }

  private FdtProfile profileOf(Device device) {
    return profiles.stream().filter(each -> each.serves(device)).findFirst().orElseThrow();
  }
}

package io.nameplate.server.web.care;

import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.server.config.InventoryFile;
import io.nameplate.server.format.CsvFile;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import java.util.List;
import java.util.Optional;

/** The plant's devices as a spreadsheet. */
public final class InventoryRoutes {
  record InventorySelection(List<String> devices) {}

  private InventoryRoutes() {}

  public static void addTo(Api api) {
    api.get(
        "/inventory.csv",
        "A row for each device, which can be given back as a device list",
        FileReply.class,
        request -> reply(request.plant(), request.plant().devices()));
    api.post(
        "/inventory.csv",
        "The rows of these devices, and of the parents of those that are children",
        InventorySelection.class,
        FileReply.class,
        (request, body) ->
            reply(
                request.plant(),
                body.devices().stream().map(name -> find(request.plant(), name)).toList()));
  }

  private static Device find(Plant plant, String name) {
    return Optional.ofNullable(name)
        .map(plant::device)
        .orElseThrow(() -> Problem.notFound("device named " + name));
  }

  private static FileReply reply(Plant plant, List<Device> devices) {
    return new FileReply(
        "inventory.csv", CsvFile.MEDIA_TYPE, out -> InventoryFile.write(plant, devices, out));
  }
}

package io.nameplate.server.web.routes;

import static java.util.stream.Collectors.groupingBy;

import io.javalin.http.HandlerType;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.packages.Description;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.fdix.Signature;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The description files that the plant has, and importing more. */
public final class LibraryRoutes {
  private final Plant plant;

  /** {@code devices} are those that it serves now. */
  record Product(
      Description.Kind kind,
      String fileName,
      Description.Product product,
      int parameters,
      Signature signature,
      List<String> devices) {}

  record FileVerdict(
      String file, boolean accepted, List<Product> descriptions, List<Diagnostic> diagnostics) {}

  public LibraryRoutes(Plant plant) {
    this.plant = plant;
  }

  public void addTo(Api api) {
    api.get(
        "/library",
        "The result for each file",
        FileVerdict[].class,
        request -> views(plant.descriptions().packages().loadResults()));
    api.add(
        HandlerType.PUT,
        "/library/{file}",
        "Imports the body as an .fdix, .eds, .edd, .ddl, GSDML, IODD or .zip file",
        byte[].class,
        FileVerdict[].class,
        http -> {
          ApiRequest request = api.request(http);
          // The host refuses and audits the others, whose bytes need not be held for that.
          byte[] content =
              request.actor().role().includes(Role.ENGINEER)
                  ? ApiRequest.body(http, FileLimits.ARCHIVE_BYTES)
                  : new byte[0];
          return plant
              .imports()
              .add(request.actor(), request.path("file"), content)
              .thenApply(this::views);
        });
  }

  private List<FileVerdict> views(List<LoadResult> loadResults) {
    Map<String, List<String>> served =
        plant.devices().stream()
            .collect(
                groupingBy(
                    device -> device.binding().description().listedId(),
                    Collectors.mapping(Device::name, Collectors.toList())));
    return loadResults.stream()
        .map(
            loadResult ->
                new FileVerdict(
                    withoutFolder(loadResult.file()),
                    loadResult.isAccepted(),
                    loadResult.descriptions().stream()
                        .map(
                            each ->
                                new Product(
                                    each.kind(),
                                    each.fileName(),
                                    each.product(),
                                    each.model().parameters().size(),
                                    each.signature(),
                                    served.getOrDefault(each.id(), List.of())))
                        .toList(),
                    loadResult.diagnostics().stream()
                        .map(
                            each ->
                                new Diagnostic(
                                    each.severity(),
                                    withoutFolder(each.file()),
                                    each.line(),
                                    each.column(),
                                    each.message(),
                                    each.excerpt()))
                        .toList()))
        .toList();
  }

  /** The server's folders are not the user's business; those inside an archive are. */
  private static String withoutFolder(String file) {
    String outer = file.split("!/", 2)[0];
    return file.substring(Math.max(outer.lastIndexOf('/'), outer.lastIndexOf('\\')) + 1);
  }
}

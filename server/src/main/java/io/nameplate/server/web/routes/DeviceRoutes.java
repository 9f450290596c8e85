package io.nameplate.server.web.routes;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Drivers;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceEdits;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.EventStreams;
import io.nameplate.server.web.http.Problem;
import io.nameplate.transport.cip.Route;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The plant's list of devices, and changes to it. */
public final class DeviceRoutes {

  private final Plant plant;
  private final EventStreams streams;

  record Addition(
      String name,
      String address,
      @Nullable String route,
      @Nullable String description,
      @Nullable List<String> exclude) {}

  /** Names or labels of parameters. */
  record Exclusions(List<String> exclude) {}

  /** A text that is left out stays as it is, and an empty one is removed. */
  record Place(@Nullable String area, @Nullable String remark) {}

  record Name(String name) {}

  /** A file of the library, or null for the best match. */
  record Pin(@Nullable String description) {}

  public DeviceRoutes(Plant plant, EventStreams streams) {
    this.plant = plant;
    this.streams = streams;
  }

  public void addTo(Api api) {
    DeviceEdits edits = plant.edits();
    api.get("/devices", "All devices, by name", DeviceView[].class, request -> views());
    api.get(
        "/events",
        "The events `devices` (all at first, then those that change), `removed` and `tick`",
        EventStreams.class,
        request -> streams.stream(Duration.ofSeconds(1), PlantEvents::new));
    api.post(
        "/devices",
        "Adds a device by its address",
        Addition.class,
        DeviceView.class,
        (request, wanted) -> edits.add(request.actor(), settings(wanted)).thenApply(this::view));
    api.get(
        "/devices/{device}",
        "A device with its lock and documents",
        DeviceDetail.class,
        request -> DeviceDetail.of(plant, request.device(), request.actor()));
    api.delete(
        "/devices/{device}",
        "Stops serving a device",
        request -> edits.remove(request.actor(), request.device()).thenApply(gone -> Status.GOOD));
    api.put(
        "/devices/{device}/name",
        "Renames a device, and so its NodeIds",
        Name.class,
        DeviceView.class,
        (request, body) ->
            edits
                .rename(request.actor(), request.device(), reachable(body.name()))
                .thenApply(this::view));
    api.put(
        "/devices/{device}/pin",
        "Pins a description, or goes back to the best match",
        Pin.class,
        DeviceView.class,
        (request, body) ->
            edits.pin(request.actor(), request.device(), body.description()).thenApply(this::view));
    api.put(
        "/devices/{device}/exclude",
        "Sets the parameters that no download or restore writes",
        Exclusions.class,
        DeviceView.class,
        (request, body) ->
            edits.exclude(request.actor(), request.device(), body.exclude()).thenApply(this::view));
    api.put(
        "/devices/{device}/placement",
        "Sets the area and the remark",
        Place.class,
        DeviceView.class,
        (request, body) -> {
          Device device = request.device();
          return plant
              .care()
              .place(request.actor(), device, body.area(), body.remark())
              .thenApply(done -> view(device));
        });
    api.post(
        "/devices/{device}/adopt",
        "Keeps a scanned device for good",
        DeviceView.class,
        request -> edits.keep(request.actor(), request.device()).thenApply(this::view));
    api.post(
        "/devices/{device}/accept",
        "Takes the device that answers now as the right one",
        Status.class,
        request -> request.device().acceptPresentDevice(request.actor()));
    api.post(
        "/devices/{device}/lock",
        "Takes the lock",
        Status.class,
        request -> plant.locks().init(request.device(), request.actor(), "web"));
    api.delete(
        "/devices/{device}/lock",
        "Gives the lock back",
        request -> plant.locks().exit(request.device(), request.actor()));
    api.post(
        "/devices/{device}/lock/break",
        "Takes the lock from its owner",
        Status.class,
        request -> plant.locks().breakLock(request.device(), request.actor()));
  }

  private DeviceView view(Device device) {
    return DeviceView.of(plant, device);
  }

  private List<DeviceView> views() {
    return plant.devices().stream().map(this::view).toList();
  }

  /** A browser would take these for steps in the path, so the device could not even be removed. */
  private static String reachable(String name) {
    if (name.equals(".") || name.equals("..")) {
      throw new Problem(400, "no web address can hold the name '" + name + "'");
    }
    return name;
  }

  private static DeviceSettings settings(Addition wanted) {
    Route route = Problem.parsing(() -> Route.parse(requireNonNullElse(wanted.route(), "")));
    return DeviceSettings.forEndpoint(
            reachable(wanted.name()),
            Problem.parsing(() -> Drivers.parseEndpoint(wanted.address(), route)))
        .pinnedTo(wanted.description())
        .excluding(requireNonNullElse(wanted.exclude(), List.of()));
  }

  private final class PlantEvents implements EventStreams.Source {
    private final EventStreams.Changes<DeviceView> changes =
        new EventStreams.Changes<>(DeviceView::name);
    private boolean first = true;

    @Override
    public void report(Actor actor, BiConsumer<String, Object> events) {
      List<DeviceView> all = views();
      List<String> removed = changes.missingFrom(all);
      List<DeviceView> changed = changes.update(all);
      if (!removed.isEmpty()) {
        events.accept("removed", removed);
      }
      if (first || !changed.isEmpty()) {
        events.accept("devices", changed);
      }
      first = false;
    }
  }
}

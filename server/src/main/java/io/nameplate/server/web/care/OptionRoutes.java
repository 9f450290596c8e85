package io.nameplate.server.web.care;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.host.store.Placement;
import io.nameplate.server.web.http.Api;
import io.nameplate.transport.channel.LinkOptions;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How the server treats a device, and which of that a user may change. */
public final class OptionRoutes {
  /**
   * A device's options, by the names of the configuration.
   *
   * @param keys those that only its driver reads
   * @param fixedBecause empty if its name, description and exclusions can be changed here
   */
  record Options(
      long timeoutMillis,
      int requestsPerSecond,
      String messaging,
      @Nullable String connection,
      boolean writeOutputs,
      boolean trustVendorReads,
      boolean cyclic,
      Map<String, String> keys,
      String fixedBecause,
      boolean areaConfigured,
      boolean remarkConfigured) {}

  /** What is left out stays as it is. The keys that lift a safeguard are not among these. */
  record Pace(@Nullable Integer timeoutMillis, @Nullable Integer requestsPerSecond) {}

  private OptionRoutes() {}

  public static void addTo(Api api) {
    api.get(
        "/devices/{device}/options",
        "A device's options, and which come from the configuration",
        Options.class,
        request -> options(request.plant(), request.device()));
    api.put(
        "/devices/{device}/options",
        "Sets the time-out and the request rate, and connects anew",
        Pace.class,
        Options.class,
        (request, body) -> {
          Plant plant = request.plant();
          Device device = request.device();
          LinkOptions link = device.settings().link();
          Integer millis = body.timeoutMillis();
          return plant
              .edits()
              .pace(
                  request.actor(),
                  device,
                  millis == null ? link.timeout() : Duration.ofMillis(millis),
                  requireNonNullElse(body.requestsPerSecond(), link.requestsPerSecond()))
              .thenApply(changed -> options(plant, changed));
        });
  }

  private static Options options(Plant plant, Device device) {
    DeviceSettings settings = device.settings();
    Placement configured = plant.care().configuredPlacement(device);
    Map<String, String> keys = new TreeMap<>();
    settings.keys().forEach((key, value) -> keys.put(key, value.toString()));
    return new Options(
        settings.link().timeout().toMillis(),
        settings.link().requestsPerSecond(),
        settings.link().messaging().name().toLowerCase(Locale.ROOT),
        settings.connection(),
        settings.writeOutputs(),
        settings.trustVendorReads(),
        settings.cyclic() != null,
        keys,
        plant.edits().fixedBecause(device),
        !configured.area().isEmpty(),
        !configured.remark().isEmpty());
  }
}

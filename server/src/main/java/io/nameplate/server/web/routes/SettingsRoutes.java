package io.nameplate.server.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Comparison;
import io.nameplate.host.Device;
import io.nameplate.host.settings.Snapshots;
import io.nameplate.host.store.Snapshot;
import io.nameplate.server.config.BackupEntry;
import io.nameplate.server.config.BackupWriter;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.FileReply;
import io.nameplate.server.web.http.Problem;
import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Saved settings: snapshots, backup files and comparisons. */
public final class SettingsRoutes {
  /** A snapshot's id, or null for the settings that the device has now. */
  record NewReference(@Nullable Long snapshot) {}

  record NewSnapshot(String label) {}

  /** {@code warning} says that a side is empty or has gaps, and why; else it is empty. */
  record Compared(List<SettingView> different, List<SettingView> equal, String warning) {}

  private SettingsRoutes() {}

  public static void addTo(Api api) {
    api.get(
        "/devices/{device}/comparison?left&right",
        "The settings of two of online, offline, reference, snapshot:ID and device:NAME",
        Compared.class,
        SettingsRoutes::compare);
    api.get(
        "/devices/{device}/snapshots",
        "The snapshots, newest first",
        Snapshot[].class,
        request -> request.device().snapshots().list());
    api.post(
        "/devices/{device}/snapshots",
        "Saves the device's present settings",
        NewSnapshot.class,
        Snapshot.class,
        (request, body) -> request.device().snapshots().take(request.actor(), body.label()));
    api.delete(
        "/devices/{device}/snapshots/{id}",
        "Deletes a snapshot",
        request ->
            request
                .device()
                .snapshots()
                .delete(request.actor(), request.id())
                .thenApply(gone -> Status.GOOD));
    api.put(
        "/devices/{device}/reference",
        "Takes a snapshot, or the present settings, as those that the device should have",
        NewReference.class,
        Status.class,
        (request, body) -> {
          Snapshots snapshots = request.device().snapshots();
          Long id = body.snapshot();
          return (id == null
                  ? snapshots.acceptPresent(request.actor())
                  : snapshots.accept(request.actor(), id))
              .thenApply(done -> Status.GOOD);
        });
    api.get(
        "/devices/{device}/backup?of",
        "The settings of online, offline, reference or snapshot:ID, as the backup command writes them",
        FileReply.class,
        SettingsRoutes::backup);
  }

  private static Object compare(ApiRequest request) {
    Device device = request.device();
    LabelLanguage language = LabelLanguage.of(request);
    String left = requireNonNullElse(request.query("left"), "offline");
    String right = requireNonNullElse(request.query("right"), "online");
    return Comparison.of(request.plant(), device, left, right)
        .thenApply(
            compared ->
                new Compared(
                    compared.different().stream()
                        .map(
                            each ->
                                SettingView.of(
                                    device.binding(),
                                    language,
                                    each.name(),
                                    each.left(),
                                    each.right(),
                                    each.note()))
                        .toList(),
                    compared.equal().entrySet().stream()
                        .map(
                            each ->
                                SettingView.of(
                                    device.binding(),
                                    language,
                                    each.getKey(),
                                    each.getValue(),
                                    each.getValue(),
                                    ""))
                        .toList(),
                    compared.warning()));
  }

  private static Object backup(ApiRequest request) {
    Device device = request.device();
    String side = requireNonNullElse(request.query("of"), "online");
    if (side.startsWith("device:")) {
      throw new Problem(400, "ask that device for its own backup");
    }
    return Comparison.side(request.plant(), device, side)
        .thenApply(
            values ->
                new FileReply(
                    device.name() + ".yaml",
                    "application/yaml",
                    Bytes.copyOf(
                        BackupWriter.yaml(
                                Map.of(device.name(), BackupEntry.of(device.binding(), values)))
                            .getBytes(UTF_8))));
  }
}

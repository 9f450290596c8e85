package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Comparison;
import io.nameplate.host.Device;
import io.nameplate.host.store.Snapshot;
import io.nameplate.server.config.SettingsFile;
import io.nameplate.transport.Bytes;
import java.util.List;
import java.util.Map;

/** Saved settings: snapshots, backup files and comparisons. */
final class SettingsRoutes {
  record NewSnapshot(String label) {}

  record Compared(List<SettingView> different, List<SettingView> equal) {}

  private SettingsRoutes() {}

  static void addTo(Api api) {
    api.get(
        "/devices/{device}/comparison?left&right",
        "The settings of two of online, offline, snapshot:ID and device:NAME",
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
    api.get(
        "/devices/{device}/backup?of",
        "The settings of online, offline or snapshot:ID, as the backup command writes them",
        FileReply.class,
        SettingsRoutes::backup);
  }

  private static Object compare(Request request) {
    Device device = request.device();
    Language language = Language.of(request);
    String left = requireNonNullElse(request.query("left"), "offline");
    String right = requireNonNullElse(request.query("right"), "online");
    return Comparison.side(request.plant(), device, left)
        .thenCombine(
            Comparison.side(request.plant(), device, right),
            (a, b) ->
                new Compared(
                    Comparison.of(left, a, right, b).stream()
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
                    a.values().entrySet().stream()
                        .filter(each -> each.getValue().equals(b.values().get(each.getKey())))
                        .map(
                            each ->
                                SettingView.of(
                                    device.binding(),
                                    language,
                                    each.getKey(),
                                    each.getValue(),
                                    each.getValue(),
                                    ""))
                        .toList()));
  }

  private static Object backup(Request request) {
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
                        SettingsFile.yaml(
                                Map.of(
                                    device.name(), SettingsFile.Entry.of(device.binding(), values)))
                            .getBytes(UTF_8))));
  }
}

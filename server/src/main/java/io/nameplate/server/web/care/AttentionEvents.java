package io.nameplate.server.web.care;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Health;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantCare;
import io.nameplate.host.store.Matter;
import io.nameplate.server.format.MatterView;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.EventStreams;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What needs attention, as it changes. It spares the first page the list of all devices. */
public final class AttentionEvents implements EventStreams.Source {
  private final Plant plant;
  private final EventStreams.Changes<Item> changes = new EventStreams.Changes<>(Item::id);
  private @Nullable Overview sent;

  /** {@code behind} is the topmost parent whose silence explains the matter. */
  record Item(String id, MatterView matter, @Nullable String behind) {}

  /** {@code unchecked} counts the devices whose health nobody knows yet. */
  record Overview(int devices, long unchecked, long withoutBackup, List<String> areas) {}

  private AttentionEvents(Plant plant) {
    this.plant = plant;
  }

  public static void addTo(Api api, EventStreams streams) {
    api.get(
        "/attention/events",
        "The events `matters` (all at first, then those that change), `removed`, `overview` and `tick`",
        EventStreams.class,
        request ->
            streams.stream(Duration.ofSeconds(1), () -> new AttentionEvents(request.plant())));
  }

  @Override
  public void report(Actor actor, BiConsumer<String, Object> events) {
    // Counted first, so that a device which fails meanwhile is in at least one of the two.
    Overview overview = overview();
    List<Item> all = plant.care().matters().stream().map(this::item).toList();
    List<String> removed = changes.missingFrom(all);
    List<Item> changed = changes.update(all);
    if (!changed.isEmpty()) {
      events.accept("matters", changed);
    }
    if (!removed.isEmpty()) {
      events.accept("removed", removed);
    }
    // Sent last, so that a client which has it has all matters.
    if (!overview.equals(sent)) {
      sent = overview;
      events.accept("overview", overview);
    }
  }

  private Overview overview() {
    PlantCare care = plant.care();
    List<Device> all = plant.devices();
    return new Overview(
        all.size(),
        all.stream().filter(each -> each.health().equals(Health.UNCHECKED)).count(),
        all.stream().filter(each -> care.lastBackup(each).isEmpty()).count(),
        all.stream()
            .map(care::areaOf)
            .filter(area -> !area.isEmpty())
            .distinct()
            .sorted()
            .toList());
  }

  private Item item(Matter matter) {
    Device device = plant.device(matter.device());
    return new Item(
        String.join(" ", matter.device(), matter.kind().word(), matter.subject()),
        MatterView.of(matter, device == null ? "" : plant.care().areaOf(device)),
        device != null
                && (matter.kind() == Matter.Kind.HEALTH || matter.kind() == Matter.Kind.BACKUP)
            ? silentParent(device)
            : null);
  }

  private static @Nullable String silentParent(Device device) {
    Device parent = device.parent();
    if (parent == null
        || device.binding().state() != LinkState.NOT_CONNECTED
        || parent.binding().state() == LinkState.CONNECTED) {
      return null;
    }
    return requireNonNullElse(silentParent(parent), parent.name());
  }
}

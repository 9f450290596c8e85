package io.nameplate.server.cli.support;

import io.nameplate.host.HostException;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.Placement;
import io.nameplate.host.store.Store;
import io.nameplate.server.config.KeyAdvice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The areas of a server's devices, for a command that has its database and its configuration. */
public final class StoredAreas {
  private static final int MAX_DEPTH = 32;

  private final Map<String, Placement> placements;
  private final Map<String, String> parents = new HashMap<>();
  private final List<DeviceRow> devices;

  public StoredAreas(Store store, Map<String, Placement> configured) {
    placements = new HashMap<>(store.read(Placement::all));
    configured.forEach(
        (name, fixed) -> placements.merge(name, fixed, (stored, own) -> own.or(stored)));
    devices = store.read(DeviceRow::all);
    devices.forEach(
        row ->
            Optional.ofNullable(row.parent()).ifPresent(parent -> parents.put(row.name(), parent)));
  }

  /** Its own, or else its parent's. */
  public String of(String device) {
    return Stream.iterate(device, Objects::nonNull, parents::get)
        .limit(MAX_DEPTH)
        .map(name -> placements.getOrDefault(name, Placement.NONE).area())
        .filter(area -> !area.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** The area as it is stored. One with no device is refused, since it would always look well. */
  public String require(String typed) {
    String area = new Placement(typed, "").area();
    Set<String> known = new TreeSet<>();
    for (DeviceRow device : devices) {
      for (String path = of(device.name());
          !path.isEmpty();
          path = path.substring(0, Math.max(0, path.lastIndexOf('/')))) {
        known.add(path);
      }
    }
    if (!area.isEmpty() && !known.contains(area)) {
      throw new HostException(
          "no device is in the area '"
              + area
              + "'"
              + (known.isEmpty()
                  ? ""
                  : "; the nearest is '" + KeyAdvice.nearest(area, known) + "'"));
    }
    return area;
  }
}

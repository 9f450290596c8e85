package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Two sets of settings, each named as users name it, held against each other.
 *
 * @param warning says that a side is empty or has gaps, and why; else empty
 */
public record Comparison(
    List<SettingValues.Difference> different, Map<String, Value> equal, String warning) {
  private static final String OFFLINE = "offline";

  /**
   * A side is {@code online}, {@code offline}, {@code reference}, {@code snapshot:ID} or {@code
   * device:NAME}. Offline values that nobody set or uploaded are left out. The future fails with a
   * {@link HostException}.
   */
  public static CompletableFuture<Comparison> of(
      Plant plant, Device device, String left, String right) {
    return side(plant, device, left)
        .thenCombine(side(plant, device, right), (a, b) -> of(device.binding(), left, a, right, b));
  }

  private static Comparison of(
      Binding binding, String left, SettingValues a, String right, SettingValues b) {
    List<SettingValues.Difference> different =
        (right.equals(OFFLINE) ? a.only(b.saved()::containsKey) : a)
            .compare(left.equals(OFFLINE) ? b.only(a.saved()::containsKey) : b, binding);
    Map<String, Value> equal = a.only(b.saved()::containsKey).values();
    different.forEach(each -> equal.remove(each.name()));
    return new Comparison(
        different,
        equal,
        Stream.of(Map.entry(left, a), Map.entry(right, b))
            .filter(side -> !side.getKey().equals(OFFLINE) && !side.getValue().warning().isEmpty())
            .map(side -> side.getKey().replace(':', ' ') + ": " + side.getValue().warning())
            .distinct()
            .collect(joining(". ")));
  }

  /** The settings that a side stands for. */
  public static CompletableFuture<SettingValues> side(Plant plant, Device device, String name) {
    if (name.equals("online")) {
      return device.transfers().read();
    }
    if (name.equals(OFFLINE)) {
      return device.offline().settings();
    }
    if (name.equals("reference")) {
      return device.snapshots().reference();
    }
    if (name.matches("snapshot:\\d{1,18}")) {
      return device.snapshots().values(Long.parseLong(name.substring("snapshot:".length())));
    }
    if (!name.startsWith("device:")) {
      return failedFuture(
          new HostException(
              "a side is online, offline, reference, snapshot:ID or device:NAME, not '"
                  + name
                  + "'"));
    }
    Device other = plant.device(name.substring("device:".length()));
    return other == null
        ? failedFuture(
            new HostException(Status.Code.NOT_FOUND, "there is no " + name.replace(':', ' ')))
        : other.transfers().read();
  }
}

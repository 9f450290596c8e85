package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.value.Status;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Compares two sets of settings, each named as users name it. */
public final class Comparison {
  private static final String OFFLINE = "offline";

  private Comparison() {}

  /**
   * A side is {@code online}, {@code offline}, {@code snapshot:ID} or {@code device:NAME}. Offline
   * values that nobody set or uploaded are left out. The future fails with a {@link HostException}.
   */
  public static CompletableFuture<List<SettingValues.Difference>> of(
      Plant plant, Device device, String left, String right) {
    return side(plant, device, left)
        .thenCombine(side(plant, device, right), (a, b) -> of(left, a, right, b));
  }

  /** The same for sides that {@link #side} has given. */
  public static List<SettingValues.Difference> of(
      String left, SettingValues a, String right, SettingValues b) {
    return (right.equals(OFFLINE) ? a.only(b.values()::containsKey) : a)
        .compare(left.equals(OFFLINE) ? b.only(a.values()::containsKey) : b);
  }

  /** The settings that a side stands for. */
  public static CompletableFuture<SettingValues> side(Plant plant, Device device, String name) {
    if (name.equals("online")) {
      return device.transfers().read();
    }
    if (name.equals(OFFLINE)) {
      return device.offline().settings();
    }
    if (name.matches("snapshot:\\d{1,18}")) {
      return device.snapshots().values(Long.parseLong(name.substring("snapshot:".length())));
    }
    if (!name.startsWith("device:")) {
      return failedFuture(
          new HostException(
              "a side is online, offline, snapshot:ID or device:NAME, not '" + name + "'"));
    }
    Device other = plant.device(name.substring("device:".length()));
    return other == null
        ? failedFuture(
            new HostException(Status.Code.NOT_FOUND, "there is no " + name.replace(':', ' ')))
        : other.transfers().read();
  }
}

package io.nameplate.server.web.care;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.settings.Snapshots;
import io.nameplate.host.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Takes a snapshot of each device. {@code subject} is its label. */
record BackupWork(String subject) implements JobWork {
  /** So that a user hears of the limit before a backup is refused. */
  private static final int NEARLY_FULL = Snapshots.MAX - 10;

  @Override
  public String kind() {
    return "backup";
  }

  @Override
  public CompletableFuture<JobResult> run(Actor actor, Device device) {
    return device
        .snapshots()
        .held()
        .thenCompose(
            held -> {
              if (held >= Snapshots.MAX) {
                return completedFuture(
                    JobResult.failed(
                        device,
                        "not backed up: it has "
                            + Snapshots.MAX
                            + " snapshots that users took, and none is deleted by itself. Delete some on its Snapshots tab"));
              }
              return device
                  .snapshots()
                  .takeBetweenPolls(actor, subject)
                  .thenApply(taken -> result(device, taken, held + 1));
            });
  }

  /** Why a reading of a device may not be its good and whole settings. */
  static List<String> doubts(Device device, String warning) {
    return Stream.of(
            warning,
            device.binding().replacement() == null
                ? ""
                : "these are the settings of a replacement that nobody has accepted",
            device.selfDescription().problem().isEmpty()
                ? ""
                : "it has not listed all its parameters")
        .filter(each -> !each.isEmpty())
        .toList();
  }

  private static JobResult result(Device device, Snapshot taken, long held) {
    List<String> doubts = new ArrayList<>(doubts(device, taken.warning()));
    if (held >= NEARLY_FULL) {
      doubts.add(
          "it now has %d of at most %d snapshots, after which backups are refused"
              .formatted(held, Snapshots.MAX));
    }
    return doubts.isEmpty()
        ? JobResult.done(device, "all settings saved as snapshot " + taken.id())
        : JobResult.check(device, "snapshot " + taken.id() + ": " + String.join("; ", doubts));
  }
}

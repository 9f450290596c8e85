package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SettingValues;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.store.BackupTimes;
import io.nameplate.host.store.Snapshot;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One device's timed backup: a snapshot of its settings, if they have changed since the last. */
public final class TimedBackup {
  private static final int MAX_NAMES = 5;

  private final DeviceLink link;
  private final DriftCheck drift;

  /** A whole reading, and the binding under which it was made. */
  public record Saved(Binding binding, SettingValues values, Instant time) {}

  public TimedBackup(DeviceLink link, DriftCheck drift) {
    this.link = link;
    this.drift = drift;
  }

  /**
   * Fails with a {@link HostException} if the reading must not replace the last.
   *
   * @param listedAll whether the device has listed all the parameters that it has to list
   */
  public CompletableFuture<Saved> run(int keep, BooleanSupplier listedAll) {
    // A refusal is not thrown in the transaction, which would undo what the drift check has learnt.
    AtomicReference<Supplier<Saved>> result = new AtomicReference<>();
    return drift
        .read(
            (sql, reference, reading, asked) -> {
              Binding binding = link.present().binding();
              Snapshot last =
                  Snapshot.lastTimed(sql, link.name())
                      .filter(each -> each.isOfProduct(reading.vendorId(), reading.productCode()))
                      .orElse(null);
              SettingValues earlier = last == null ? null : last.values(sql);
              String refusal = refusal(binding, reading, earlier, listedAll.getAsBoolean());
              result.set(
                  () -> {
                    if (refusal != null) {
                      throw new HostException(refusal);
                    }
                    return new Saved(binding, reading, asked);
                  });
              if (refusal != null || reading.saved().isEmpty()) {
                return;
              }
              if (!reference.exists()) {
                reference.begin(reading, asked);
              } else if (earlier == null || differs(earlier, reading)) {
                Snapshots.insertTimed(sql, link.name(), asked, reading);
              }
              Snapshot.prune(sql, link.name(), keep);
              BackupTimes.save(sql, link.name(), asked);
            })
        .thenApply(reading -> requireNonNull(result.get()).get());
  }

  /** Why a reading is partial beside an earlier backup's settings, or null if it is whole. */
  public static @Nullable String whyPartial(
      SettingValues reading, Collection<String> earlier, boolean listedAll) {
    List<String> lacking = reading.lacking(earlier, listedAll);
    return lacking.isEmpty()
        ? null
        : "settings of the last backup could not be read now: "
            + lacking.stream().limit(MAX_NAMES).collect(joining(", "))
            + (lacking.size() > MAX_NAMES ? " and " + (lacking.size() - MAX_NAMES) + " more" : "");
  }

  private static @Nullable String refusal(
      Binding binding, SettingValues reading, @Nullable SettingValues earlier, boolean listedAll) {
    if (binding.replacement() != null) {
      return "the device was replaced, and nobody has accepted that yet";
    }
    if (earlier != null) {
      return whyPartial(reading, earlier.saved().keySet(), listedAll);
    }
    return reading.gaveNothing() ? "none of its settings could be read" : null;
  }

  private static boolean differs(SettingValues earlier, SettingValues now) {
    return !earlier.serialNumber().equals(now.serialNumber())
        || !earlier.saved().equals(now.saved());
  }
}

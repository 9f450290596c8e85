package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.ValueTable;
import io.nameplate.transport.cip.CipChannel;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds settings that were changed past the host, by holding each against the value last seen. A
 * write of ours drops that value before it is sent, and learns the new one afterwards.
 */
final class Drift {
  private static final Logger log = LoggerFactory.getLogger(Drift.class);

  /** Devices that are read at one time. */
  private static final int LANES = 8;

  private final Plant plant;
  private final boolean enabled;
  private final AtomicInteger busyLanes = new AtomicInteger();

  Drift(Plant plant, boolean enabled) {
    this.plant = plant;
    this.enabled = enabled;
  }

  /** Starts a round, unless the last is still running. */
  void checkAll() {
    if (busyLanes.compareAndSet(0, LANES)) {
      Queue<Device> waiting = new ConcurrentLinkedQueue<>(plant.inventory().all());
      for (int i = 0; i < LANES; i++) {
        next(waiting);
      }
    }
  }

  CompletableFuture<?> check(Device device) {
    DeviceLink.Present present = device.link().present();
    return device.activity().isPresent()
        ? completedFuture(null)
        : compare(
            device, present, SettingRules.settings(present.binding()), CipChannel.Priority.POLL);
  }

  CompletableFuture<?> learn(Device device, DeviceLink.Present present, List<String> settings) {
    return enabled
        ? compare(
            device,
            present,
            settings.stream()
                .map(present.binding().parameters()::find)
                .map(Objects::requireNonNull)
                .toList(),
            CipChannel.Priority.USER)
        : completedFuture(null);
  }

  static int forget(Sql sql, Device device, Binding binding, List<String> settings)
      throws SQLException {
    for (String name : settings) {
      binding.table(device.name(), ValueTable.Area.SEEN).remove(sql, name);
    }
    return settings.size();
  }

  private void next(Queue<Device> waiting) {
    Device device = waiting.poll();
    if (device == null) {
      busyLanes.decrementAndGet();
    } else {
      completedFuture(device)
          .thenCompose(each -> check(each).thenApply(done -> each))
          .whenCompleteAsync(
              (done, bug) -> {
                if (bug != null) {
                  log.error("the drift check of {} failed", device.name(), bug);
                }
                next(waiting);
              },
              plant.chores());
    }
  }

  private CompletableFuture<?> compare(
      Device device,
      DeviceLink.Present present,
      List<Variable> settings,
      CipChannel.Priority priority) {
    if (present.online() == null || settings.isEmpty()) {
      return completedFuture(null);
    }
    Instant asked = plant.clock().instant().truncatedTo(ChronoUnit.MILLIS);
    ValueTable table = present.binding().table(device.name(), ValueTable.Area.SEEN);
    return Transfers.read(present, settings, priority, share -> {})
        .thenCompose(
            readings ->
                plant
                    .audit()
                    .save(
                        sql -> {
                          Map<String, Reading> seen = table.load(sql);
                          List<AuditEntry> changes = new ArrayList<>();
                          for (Variable setting : settings) {
                            Reading now = requireNonNull(readings.get(setting.name()));
                            Reading last = seen.get(setting.name());
                            Value value = now.value();
                            // A value that was learnt while this check ran is the newer one.
                            if (value == null
                                || !SettingRules.isReliable(now)
                                || (last != null
                                    && (value.equals(last.value())
                                        || !last.time().isBefore(asked)))) {
                              continue;
                            }
                            table.put(sql, setting.name(), value, asked);
                            if (last != null && priority == CipChannel.Priority.POLL) {
                              changes.add(
                                  plant
                                      .audit()
                                      .entry(
                                          Actor.SERVER,
                                          AuditEntry.Action.DRIFT,
                                          device.name(),
                                          setting.name())
                                      .values(
                                          Audit.text(setting, last.value()),
                                          Audit.text(setting, value))
                                      .done());
                            }
                          }
                          return changes;
                        }))
        .exceptionally(
            failure -> {
              log.debug(
                  "{}: no drift check: {}",
                  device.name(),
                  HostException.statusOf(failure).detail());
              return List.of();
            });
  }
}

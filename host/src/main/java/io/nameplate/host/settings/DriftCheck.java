package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SavedValue;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.ValueTable;
import io.nameplate.host.write.WriteGate;
import io.nameplate.host.write.WriteQueues;
import io.nameplate.transport.channel.DeviceChannel;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds a device's settings that were changed past the host, by holding each against the value last
 * seen. A write of ours drops that value before it is sent, and learns the new one afterwards.
 */
public final class DriftCheck implements WriteGate.Observer {
  private static final Logger log = LoggerFactory.getLogger(DriftCheck.class);

  private final DeviceLink link;
  private final WriteQueues queues;
  private final AuditTrail audit;
  private final InstantSource clock;
  private final boolean enabled;

  public DriftCheck(
      DeviceLink link, WriteQueues queues, AuditTrail audit, InstantSource clock, boolean enabled) {
    this.link = link;
    this.queues = queues;
    this.audit = audit;
    this.clock = clock;
    this.enabled = enabled;
  }

  public CompletableFuture<?> check() {
    DeviceLink.Present present = link.present();
    return queues.activityAt(link.location()).isPresent()
        ? completedFuture(null)
        : compare(present, SettingRules.saved(present.binding()), DeviceChannel.Priority.POLL);
  }

  @Override
  public void before(Sql sql, Binding binding, List<String> written) throws SQLException {
    for (String name : SettingRules.touchedBy(binding, written)) {
      binding.table(link.name(), ValueTable.Area.SEEN).remove(sql, name);
    }
  }

  @Override
  public CompletableFuture<?> after(DeviceLink.Present present, List<String> written) {
    Binding binding = present.binding();
    return enabled
        ? compare(
            present,
            SettingRules.touchedBy(binding, written).stream()
                .map(binding.parameters()::find)
                .map(Objects::requireNonNull)
                .toList(),
            DeviceChannel.Priority.USER)
        : completedFuture(null);
  }

  private CompletableFuture<?> compare(
      DeviceLink.Present present, List<Variable> settings, DeviceChannel.Priority priority) {
    LiveValues liveValues = present.liveValues();
    if (liveValues == null || settings.isEmpty()) {
      return completedFuture(null);
    }
    Instant asked = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    return SettingReads.of(liveValues.executor(), settings, priority)
        .thenCompose(
            readings ->
                audit.save(
                    sql -> {
                      List<AuditEntry> changes = learn(sql, present.binding(), readings, asked);
                      return priority == DeviceChannel.Priority.POLL ? changes : List.of();
                    }))
        .exceptionally(
            failure -> {
              log.debug(
                  "{}: no drift check: {}", link.name(), HostException.statusOf(failure).detail());
              return List.of();
            });
  }

  /** Stores the values that are new, and gives an entry for each that has changed. */
  private List<AuditEntry> learn(
      Sql sql, Binding binding, Map<String, Reading> readings, Instant asked) throws SQLException {
    ValueTable table = binding.table(link.name(), ValueTable.Area.SEEN);
    Map<String, ValueTable.Stored> seen = table.load(sql);
    List<AuditEntry> changes = new ArrayList<>();
    for (Map.Entry<String, Reading> each : readings.entrySet()) {
      String name = each.getKey();
      ValueTable.Stored last = seen.get(name);
      // A value that was learnt while this check ran is the newer one.
      if (!SettingRules.isReliable(each.getValue())
          || (last != null && !last.time().isBefore(asked))) {
        continue;
      }
      SavedValue now = SavedValue.of(binding, name, requireNonNull(each.getValue().value()));
      if (last == null || !now.equals(last.saved())) {
        table.put(sql, name, now, asked);
      }
      // What the name stood for under another description says nothing of this parameter.
      if (last != null
          && last.saved().fits(binding, name).isGood()
          && !now.value().equals(last.saved().value())) {
        Variable setting = binding.parameters().find(name);
        changes.add(
            audit
                .entry(Actor.SERVER, AuditEntry.Action.DRIFT, link.name(), name)
                .values(
                    AuditTrail.text(setting, last.saved().value()),
                    AuditTrail.text(setting, now.value()))
                .done());
      }
    }
    return changes;
  }
}

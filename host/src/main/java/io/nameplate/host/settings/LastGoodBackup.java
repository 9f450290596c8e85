package io.nameplate.host.settings;

import io.nameplate.host.Binding;
import io.nameplate.host.Role;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.host.store.AuditTable;
import io.nameplate.host.store.OpenReplacement.Unit;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.ValueTable;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What to restore onto a replacement: the old device's newest whole snapshot, or the reference if
 * that was written to later.
 *
 * @param snapshot the reference's own, if {@code laterWrites} has any
 */
record LastGoodBackup(Snapshot snapshot, Map<String, ValueTable.Stored> laterWrites) {
  /** Empty if nothing of the old device suits the new one. */
  static Optional<LastGoodBackup> find(
      Sql sql, String device, Binding binding, @Nullable Unit old, Unit now) throws SQLException {
    Instant changed = changeTime(sql, device, old);
    boolean sameUnit = old == null || old.serialNumber().equals(now.serialNumber());
    // New firmware keeps the serial number, so there only the time tells old from new.
    List<Snapshot> earlier =
        Snapshot.of(sql, device).stream()
            .filter(each -> each.isOfProduct(now.vendorId(), now.productCode()))
            .filter(
                each ->
                    sameUnit
                        ? !each.time().isAfter(changed)
                        : !each.serialNumber().equals(now.serialNumber()))
            .filter(each -> old != null || each.majorRevision() != now.majorRevision())
            .sorted(Comparator.comparing(Snapshot::time).reversed())
            .toList();
    Snapshot newest =
        newestWhole(
            sql,
            earlier.stream()
                .filter(each -> old == null || each.serialNumber().equals(old.serialNumber()))
                .toList());
    Snapshot reference = earlier.stream().filter(Snapshot::reference).findFirst().orElse(null);
    if (reference != null) {
      Map<String, ValueTable.Stored> writes =
          new HashMap<>(binding.table(device, ValueTable.Area.REFERENCE).load(sql));
      writes.values().removeIf(each -> each.time().isAfter(changed));
      if (newest == null
          || writes.values().stream().anyMatch(each -> !each.time().isBefore(newest.time()))) {
        return Optional.of(new LastGoodBackup(reference, writes));
      }
    }
    return Optional.ofNullable(newest).map(each -> new LastGoodBackup(each, Map.of()));
  }

  /** Gives a snapshot's id. The reference is copied, since writes to the new device change it. */
  long keep(Sql sql, String user) throws SQLException {
    if (laterWrites.isEmpty()) {
      return snapshot.id();
    }
    SettingValues base = snapshot.values(sql);
    Map<String, SavedValue> all = new LinkedHashMap<>(base.saved());
    laterWrites.forEach((name, each) -> all.put(name, each.saved()));
    Instant time =
        Collections.max(laterWrites.values().stream().map(ValueTable.Stored::time).toList());
    return Snapshot.insert(
        sql,
        snapshot.device(),
        Snapshot.Kind.TAKEN,
        time,
        user,
        "Before the replacement",
        base.with(all));
  }

  /** A gap counts only if another snapshot has that setting, as some can never be read. */
  private static @Nullable Snapshot newestWhole(Sql sql, List<Snapshot> newestFirst)
      throws SQLException {
    for (int i = 0; i < newestFirst.size(); i++) {
      SettingValues values = newestFirst.get(i).values(sql);
      boolean whole = !values.saved().isEmpty();
      for (int older = i + 1;
          whole && !values.unread().isEmpty() && older < newestFirst.size();
          older++) {
        whole =
            Collections.disjoint(
                values.unread().keySet(), newestFirst.get(older).values(sql).saved().keySet());
      }
      if (whole) {
        return newestFirst.get(i);
      }
    }
    return null;
  }

  /** When the old device was found to be gone; the end of time if the trail does not say. */
  private static Instant changeTime(Sql sql, String device, @Nullable Unit old)
      throws SQLException {
    return AuditTable.find(
            sql,
            new AuditQuery(
                device, null, AuditEntry.Action.REPLACED, null, null, null, Long.MAX_VALUE, 100),
            Role.OBSERVER)
        .stream()
        .filter(each -> old != null && old.text().equals(each.oldValue()))
        .findFirst()
        .map(AuditEntry::time)
        .orElse(Instant.MAX);
  }
}

package io.nameplate.host.settings;

import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import io.nameplate.host.store.Snapshot;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.ValueTable;
import io.nameplate.transport.channel.DeviceIdentity;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings that a device should have, and what it was last seen to have instead, within one
 * transaction. They are a snapshot, which never changes, and the values written since.
 */
final class Reference {
  /** By then a write has had its effect, also one that waited at the gate of another process. */
  private static final Duration WRITE_TIME = Duration.ofMinutes(1);

  private final Sql sql;
  private final String device;
  private final Binding binding;
  private final @Nullable SettingValues snapshot;
  private final Rows changed;
  private final Rows seen;
  private final Rows beforeWrite;

  /** A table with its rows at hand. */
  private final class Rows {
    private final ValueTable table;
    private final Map<String, ValueTable.Stored> rows;

    Rows(ValueTable.Area area) throws SQLException {
      table = binding.table(device, area);
      rows = table.load(sql);
    }

    @Nullable SavedValue get(String name) {
      ValueTable.Stored row = rows.get(name);
      return row == null ? null : row.saved();
    }

    boolean isNotBefore(String name, Instant time) {
      ValueTable.Stored row = rows.get(name);
      return row != null && !row.time().isBefore(time);
    }

    void put(String name, SavedValue value, Instant time) throws SQLException {
      rows.put(name, new ValueTable.Stored(value, time));
      table.put(sql, name, value, time);
    }

    void storeAgain(Instant from) throws SQLException {
      for (Map.Entry<String, ValueTable.Stored> each : rows.entrySet()) {
        if (isNotBefore(each.getKey(), from)) {
          table.put(sql, each.getKey(), each.getValue().saved(), each.getValue().time());
        }
      }
    }

    void remove(String name) throws SQLException {
      if (rows.remove(name) != null) {
        table.remove(sql, name);
      }
    }
  }

  Reference(Sql sql, String device, Binding binding) throws SQLException {
    this.sql = sql;
    this.device = device;
    this.binding = binding;
    DeviceIdentity identity = binding.identity();
    Snapshot stored =
        Snapshot.referenceOf(sql, device)
            .filter(
                each ->
                    identity == null
                        || each.isOfProduct(identity.vendorId(), identity.productCode()))
            .orElse(null);
    snapshot = stored == null ? null : stored.values(sql);
    changed = new Rows(ValueTable.Area.REFERENCE);
    seen = new Rows(ValueTable.Area.SEEN);
    beforeWrite = new Rows(ValueTable.Area.BEFORE_WRITE);
  }

  boolean exists() {
    return snapshot != null;
  }

  SettingValues values() {
    if (snapshot == null) {
      throw new HostException(Status.Code.NOT_FOUND, device + " has no reference yet");
    }
    Map<String, SavedValue> all = new LinkedHashMap<>(snapshot.saved());
    changed.rows.forEach((name, row) -> all.put(name, row.saved()));
    return snapshot.with(all);
  }

  /** Left is the reference, and right what the device had. */
  List<SettingValues.Difference> drift() {
    List<SettingValues.Difference> drift = new ArrayList<>();
    for (String name : seen.rows.keySet()) {
      if (hasDrifted(name)) {
        drift.add(new SettingValues.Difference(name, expected(name), last(name), ""));
      }
    }
    return drift;
  }

  /** Stores a first reading as a timed snapshot, which is the reference. */
  void begin(SettingValues reading, Instant asked) throws SQLException {
    replace(Snapshots.insertTimed(sql, device, asked, reading), reading, true, false, asked);
  }

  /** Makes a snapshot the reference, and holds what the device is known to have against it. */
  void replace(long id, SettingValues values, boolean isPresent, boolean byUser, Instant time)
      throws SQLException {
    Snapshot.makeReference(sql, device, id, byUser);
    if (isPresent) {
      // A write that was made while the device was read may be missing from the reading.
      changed.storeAgain(time);
      beforeWrite.storeAgain(time);
    }
    for (String name : isPresent ? Set.<String>of() : values.saved().keySet()) {
      Value last = last(name);
      if (last != null && !last.equals(fitting(name, values.saved().get(name)))) {
        seen.put(name, SavedValue.of(binding, name, last), time);
      }
    }
  }

  /** Takes in a reading that was asked for at a time, and gives the settings that have changed. */
  List<SettingValues.Difference> learn(Map<String, SavedValue> reading, Instant asked)
      throws SQLException {
    List<SettingValues.Difference> changes = new ArrayList<>();
    for (Map.Entry<String, SavedValue> each : reading.entrySet()) {
      String name = each.getKey();
      SavedValue now = each.getValue();
      // What was learnt or written while the reading ran is newer.
      if (seen.isNotBefore(name, asked)
          || changed.isNotBefore(name, asked)
          || beforeWrite.isNotBefore(name, asked)) {
        continue;
      }
      if (isEffectOfWrite(name, now)) {
        adopt(name, now, asked);
      } else if (!beforeWrite.isNotBefore(name, asked.minus(WRITE_TIME))) {
        Value last = last(name);
        if (last != null && !last.equals(now.value())) {
          changes.add(new SettingValues.Difference(name, last, now.value(), ""));
        }
        see(name, now, asked);
      }
    }
    return changes;
  }

  /**
   * Notes a write before it is sent, so that its effect is no drift even after a crash. A setting
   * that it only touches keeps the drift that it has.
   */
  void beforeWrite(String name, boolean named, Instant time) throws SQLException {
    Value last = last(name);
    if (!exists()) {
      seen.remove(name);
    } else if (last != null && (named || !hasDrifted(name))) {
      beforeWrite.put(name, SavedValue.of(binding, name, last), time);
    }
  }

  /** {@code wanted} if the setting itself was written, and the device took the value. */
  void afterWrite(String name, SavedValue now, boolean wanted, Instant time) throws SQLException {
    if (wanted || isEffectOfWrite(name, now)) {
      adopt(name, now, time);
    } else {
      see(name, now, time);
    }
  }

  private boolean isEffectOfWrite(String name, SavedValue now) {
    Value before = fitting(name, beforeWrite.get(name));
    return before != null && !before.equals(now.value());
  }

  private void adopt(String name, SavedValue now, Instant time) throws SQLException {
    changed.put(name, now, time);
    seen.remove(name);
    beforeWrite.remove(name);
  }

  private void see(String name, SavedValue now, Instant time) throws SQLException {
    beforeWrite.remove(name);
    Value expected = expected(name);
    if (now.value().equals(expected)) {
      seen.remove(name);
    } else if (expected == null && exists() && binding.replacement() == null) {
      adopt(name, now, time); // a setting that is new to the reference starts as it is found
    } else if ((expected != null || seen.get(name) != null) && !now.equals(seen.get(name))) {
      seen.put(name, now, time);
    }
  }

  private boolean hasDrifted(String name) {
    Value expected = expected(name);
    return expected != null && !expected.equals(last(name));
  }

  private @Nullable Value expected(String name) {
    SavedValue later = changed.get(name);
    return snapshot == null
        ? null
        : fitting(name, later != null ? later : snapshot.saved().get(name));
  }

  private @Nullable Value last(String name) {
    Value last = fitting(name, seen.get(name));
    return last != null ? last : expected(name);
  }

  /**
   * What the name stood for at another location says nothing of this parameter. Another revision
   * does not count against a value, or a blank replacement would show no drift.
   */
  private @Nullable Value fitting(String name, @Nullable SavedValue saved) {
    return saved != null && saved.fitsLocation(binding, name).isGood() ? saved.value() : null;
  }
}

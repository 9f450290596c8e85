package io.nameplate.host.store;

import static java.util.stream.Collectors.joining;

import io.nameplate.host.Role;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The audit trail's rows. */
public final class AuditTable {
  private AuditTable() {}

  /** Inserts a new entry, or gives a stored one its outcome. */
  public static AuditEntry save(Sql sql, AuditEntry entry) throws SQLException {
    return entry.numbered(
        sql.number(
            "INSERT OR REPLACE INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
            entry.id() == 0 ? null : entry.id(),
            entry.time().toEpochMilli(),
            entry.user(),
            entry.door(),
            entry.action().name(),
            entry.device(),
            entry.subject(),
            entry.oldValue(),
            entry.newValue(),
            entry.outcome().name(),
            entry.detail(),
            entry.descriptionId()));
  }

  /** Newest first. */
  public static List<AuditEntry> find(Sql sql, AuditQuery query, Role reader) throws SQLException {
    Map<String, @Nullable Object> conditions = new LinkedHashMap<>();
    conditions.put("id < ?", query.before());
    conditions.put(
        "instr(?, ' ' || action || ' ')",
        Stream.of(AuditEntry.Action.values())
            .filter(action -> reader.includes(action.readableBy()))
            .map(Enum::name)
            .collect(joining(" ", " ", " ")));
    conditions.put("device = ?", query.device());
    conditions.put("user = ?", query.user());
    conditions.put("action = ?", query.action() == null ? null : query.action().name());
    conditions.put("time >= ?", query.from() == null ? null : query.from().toEpochMilli());
    conditions.put("time < ?", query.until() == null ? null : query.until().toEpochMilli());
    conditions.put(
        "instr(lower(concat_ws(' ', subject, old, new, detail)), lower(?))", query.text());
    conditions.values().removeIf(Objects::isNull);
    return sql.list(
        AuditTable::read,
        "SELECT * FROM audit WHERE "
            + String.join(" AND ", conditions.keySet())
            + " ORDER BY id DESC LIMIT "
            + query.limit(),
        conditions.values().toArray());
  }

  public static List<AuditEntry> page(Sql sql, TimeQuery query) throws SQLException {
    return query.on(sql, "audit", AuditTable::read);
  }

  /** What changed nothing goes first, so that a flood of refusals cannot push out a write. */
  public static int prune(Sql sql, Instant oldest, long most) throws SQLException {
    int removed = sql.update("DELETE FROM audit WHERE time < ?", oldest.toEpochMilli());
    for (String which : List.of("outcome = 'REFUSED' OR action = 'RAW_READ'", "TRUE")) {
      long excess = sql.number("SELECT count(*) FROM audit") - most;
      if (excess > 0) {
        removed +=
            sql.update(
                "DELETE FROM audit WHERE id IN (SELECT id FROM audit WHERE "
                    + which
                    + " ORDER BY id LIMIT ?)",
                excess);
      }
    }
    return removed;
  }

  private static AuditEntry read(ResultSet row) throws SQLException {
    return new AuditEntry(
        row.getLong("id"),
        Instant.ofEpochMilli(row.getLong("time")),
        row.getString("user"),
        row.getString("door"),
        AuditEntry.Action.valueOf(row.getString("action")),
        row.getString("device"),
        row.getString("subject"),
        row.getString("old"),
        row.getString("new"),
        AuditEntry.Outcome.valueOf(row.getString("outcome")),
        row.getString("detail"),
        row.getString("description"));
  }
}

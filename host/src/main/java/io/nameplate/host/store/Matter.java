package io.nameplate.host.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * Something that needs attention.
 *
 * @param device empty for a matter of the server
 * @param subject tells apart several matters of one kind; mostly empty
 * @param text the cause in words
 * @param advice the next step
 */
public record Matter(
    String device,
    Kind kind,
    String subject,
    Instant since,
    Severity severity,
    String text,
    String advice) {
  public static final Comparator<Matter> WORST_FIRST =
      Comparator.comparing(Matter::severity)
          .thenComparing(Matter::since)
          .thenComparing(Matter::device)
          .thenComparing(Matter::kind);

  /** The names are stored, and never change. */
  public enum Kind {
    HEALTH,
    DRIFT,
    BACKUP,
    REPLACED,
    SERVER;

    /** As the API and the configuration spell it. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The worst first. The names are stored, and never change. */
  public enum Severity {
    FAILURE,
    WARNING,
    NOTE
  }

  public Matter {
    text = AuditEntry.cut(text);
  }

  public Matter with(String otherDevice, String otherText) {
    return new Matter(otherDevice, kind, subject, since, severity, otherText, advice);
  }

  public static List<Matter> all(Sql sql) throws SQLException {
    return sql.list(Matter::read, "SELECT * FROM matter");
  }

  public int save(Sql sql) throws SQLException {
    return sql.update(
        "INSERT OR REPLACE INTO matter VALUES (?, ?, ?, ?, ?, ?, ?)",
        device,
        kind.name(),
        subject,
        since.toEpochMilli(),
        severity.name(),
        text,
        advice);
  }

  public int remove(Sql sql) throws SQLException {
    return sql.update(
        "DELETE FROM matter WHERE device = ? AND kind = ? AND subject = ?",
        device,
        kind.name(),
        subject);
  }

  static Matter read(ResultSet row) throws SQLException {
    return new Matter(
        row.getString("device"),
        Kind.valueOf(row.getString("kind")),
        row.getString("subject"),
        Instant.ofEpochMilli(row.getLong("since")),
        Severity.valueOf(row.getString("severity")),
        row.getString("text"),
        row.getString("advice"));
  }
}

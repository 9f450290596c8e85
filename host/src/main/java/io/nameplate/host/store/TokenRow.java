package io.nameplate.host.store;

import io.nameplate.host.Role;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A token by which a script acts for a user.
 *
 * @param expires null for never
 */
public record TokenRow(
    String id,
    String user,
    String label,
    Role role,
    String hash,
    Instant created,
    @Nullable Instant expires) {
  /** Oldest first. */
  public static List<TokenRow> all(Sql sql) throws SQLException {
    return sql.list(
        row ->
            new TokenRow(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                Role.valueOf(row.getString(4)),
                row.getString(5),
                Instant.ofEpochMilli(row.getLong(6)),
                row.getObject(7) == null ? null : Instant.ofEpochMilli(row.getLong(7))),
        "SELECT * FROM token ORDER BY rowid");
  }

  public int save(Sql sql) throws SQLException {
    return sql.update(
        "INSERT INTO token VALUES (?, ?, ?, ?, ?, ?, ?)",
        id,
        user,
        label,
        role.name(),
        hash,
        created.toEpochMilli(),
        expires == null ? null : expires.toEpochMilli());
  }

  public int delete(Sql sql) throws SQLException {
    return sql.update("DELETE FROM token WHERE id = ?", id);
  }
}

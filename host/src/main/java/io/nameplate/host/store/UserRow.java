package io.nameplate.host.store;

import io.nameplate.host.Role;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An account.
 *
 * @param password a hash; null for a user who logs in only by certificate
 * @param certificate in Base64; null for a user who logs in only by password
 * @param stamp random, and new whenever the password or the certificate changes
 */
public record UserRow(
    String name, Role role, @Nullable String password, @Nullable String certificate, String stamp) {
  /** By name. */
  public static List<UserRow> all(Sql sql) throws SQLException {
    return sql.list(UserRow::read, "SELECT * FROM account ORDER BY name");
  }

  /** Letter case does not count. */
  public static Optional<UserRow> find(Sql sql, String name) throws SQLException {
    return sql.list(UserRow::read, "SELECT * FROM account WHERE name = ?", name).stream().findAny();
  }

  public int save(Sql sql) throws SQLException {
    return sql.update(
        "INSERT INTO account VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT (name) DO UPDATE SET role = ?2, password = ?3, certificate = ?4, stamp = ?5",
        name,
        role.name(),
        password,
        certificate,
        stamp);
  }

  /** Takes the user's tokens with it. */
  public int delete(Sql sql) throws SQLException {
    return sql.update("DELETE FROM account WHERE name = ?", name);
  }

  private static UserRow read(ResultSet row) throws SQLException {
    return new UserRow(
        row.getString(1),
        Role.valueOf(row.getString(2)),
        row.getString(3),
        row.getString(4),
        row.getString(5));
  }
}

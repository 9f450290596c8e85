package io.nameplate.server.security;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.UserRow;
import java.security.cert.X509Certificate;
import java.sql.SQLException;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The accounts. Only an administrator lists or changes them, and each change is audited. */
public final class Users {
  /**
   * An account, without its secrets.
   *
   * @param certificate the thumbprint of the certificate by which the user can log in, if any
   */
  public record User(String name, Role role, boolean hasPassword, @Nullable String certificate) {}

  private final AccountStore accountStore;

  Users(AccountStore accountStore) {
    this.accountStore = accountStore;
  }

  /** Whether nobody can log in yet. */
  public boolean isEmpty() {
    return accountStore.read(UserRow::all).isEmpty();
  }

  /** By name. */
  public List<User> list(Actor actor) {
    HostException.require(actor.may(Role.ADMINISTRATOR));
    return accountStore.read(UserRow::all).stream()
        .map(
            row ->
                new User(
                    row.name(),
                    row.role(),
                    row.password() != null,
                    row.certificate() == null
                        ? null
                        : Certificates.thumbprint(Base64.getDecoder().decode(row.certificate()))))
        .toList();
  }

  /**
   * Adds a user who logs in with a password of 8 to 256 characters. Letter case does not count in
   * names.
   */
  public void add(Actor actor, String name, Role role, String password) {
    AuditEntry entry = permitted(actor, name, "added");
    insert(entry, new UserRow(checkName(name), role, Passwords.hash(password), null, stamp()));
  }

  /** Adds a user who logs in over OPC UA with this certificate. */
  public void add(Actor actor, String name, Role role, X509Certificate certificate) {
    AuditEntry entry =
        permitted(
            actor, name, "added, with the certificate " + Certificates.thumbprint(certificate));
    insert(entry, new UserRow(checkName(name), role, null, text(certificate), stamp()));
  }

  /** Ends the user's logins and tokens too. */
  public void remove(Actor actor, String name) {
    AuditEntry entry = permitted(actor, name, "removed");
    accountStore.change(
        sql -> {
          UserRow user = existing(sql, name);
          requireAnotherAdministrator(sql, actor, user);
          user.delete(sql);
          return entry.values(user.role().toString(), null);
        });
  }

  /** Holds for the user's present logins and tokens too. */
  public void setRole(Actor actor, String name, Role role) {
    AuditEntry entry = permitted(actor, name, "role changed");
    accountStore.change(
        sql -> {
          UserRow user = existing(sql, name);
          if (role != Role.ADMINISTRATOR) {
            requireAnotherAdministrator(sql, actor, user);
          }
          new UserRow(user.name(), role, user.password(), user.certificate(), user.stamp())
              .save(sql);
          return entry.values(user.role().toString(), role.toString());
        });
  }

  /**
   * Ends the user's logins, but not their tokens. Users may set their own password: the front end
   * first has them prove the old one, by {@link Logins#byPassword}.
   */
  public void setPassword(Actor actor, String name, String password) {
    String what = "password changed";
    AuditEntry entry =
        actor.user().equalsIgnoreCase(name)
            ? accountStore.entry(actor, AuditEntry.Action.USER, name, what)
            : permitted(actor, name, what);
    String hash = Passwords.hash(password);
    accountStore.change(
        sql -> {
          UserRow user = existing(sql, name);
          new UserRow(user.name(), user.role(), hash, user.certificate(), stamp()).save(sql);
          return entry;
        });
  }

  /** Gives the user a certificate in place of any earlier one, and ends their logins. */
  public void setCertificate(Actor actor, String name, X509Certificate certificate) {
    AuditEntry entry =
        permitted(actor, name, "certificate changed to " + Certificates.thumbprint(certificate));
    accountStore.change(
        sql -> {
          UserRow user = existing(sql, name);
          save(
              sql,
              new UserRow(user.name(), user.role(), user.password(), text(certificate), stamp()));
          return entry;
        });
  }

  /** Returns the name, unless no account can have it. */
  public static String checkName(String name) {
    if (!name.matches("\\w[\\w.@-]{0,63}") || name.equalsIgnoreCase(SecurityData.ANONYMOUS)) {
      throw new HostException(
          "a user name has 1 to 64 of A-Z a-z 0-9 _ . @ -, starts with none of the last three, and is not '"
              + SecurityData.ANONYMOUS
              + "'");
    }
    return name;
  }

  static String text(X509Certificate certificate) {
    return Base64.getEncoder().encodeToString(Certificates.der(certificate));
  }

  static UserRow existing(Sql sql, String name) throws SQLException {
    return UserRow.find(sql, name)
        .orElseThrow(() -> new HostException(Status.Code.NOT_FOUND, "there is no user " + name));
  }

  /**
   * Asked within the change, so that two administrators cannot demote each other at once. One who
   * has only a certificate cannot log in to the console, and so replaces none who can. The command
   * line is exempt, since it needs no login.
   */
  private static void requireAnotherAdministrator(Sql sql, Actor actor, UserRow user)
      throws SQLException {
    if (user.role() != Role.ADMINISTRATOR || actor.door().equals("cli")) {
      return;
    }
    List<UserRow> others =
        UserRow.all(sql).stream()
            .filter(
                other -> other.role() == Role.ADMINISTRATOR && !other.name().equals(user.name()))
            .toList();
    if (others.stream().noneMatch(other -> other.password() != null || user.password() == null)) {
      throw new HostException(
          user.name()
              + " is the last administrator"
              + (others.isEmpty() ? "" : " with a password")
              + "; give another user that role first");
    }
  }

  private void insert(AuditEntry entry, UserRow user) {
    accountStore.change(
        sql -> {
          if (UserRow.find(sql, user.name()).isPresent()) {
            throw new HostException("there is already a user " + user.name());
          }
          save(sql, user);
          return entry.values(null, user.role().toString());
        });
  }

  private static void save(Sql sql, UserRow user) throws SQLException {
    for (UserRow other : UserRow.all(sql)) {
      if (other.certificate() != null
          && other.certificate().equals(user.certificate())
          && !other.name().equals(user.name())) {
        throw new HostException("that certificate belongs to the user " + other.name());
      }
    }
    user.save(sql);
  }

  private AuditEntry permitted(Actor actor, String name, String what) {
    AuditEntry entry = accountStore.entry(actor, AuditEntry.Action.USER, name, what);
    accountStore.requireAdministrator(actor, entry);
    return entry;
  }

  private static String stamp() {
    return UUID.randomUUID().toString();
  }
}

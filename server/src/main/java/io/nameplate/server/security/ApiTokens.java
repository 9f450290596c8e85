package io.nameplate.server.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.TokenRow;
import io.nameplate.host.store.UserRow;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Secrets by which scripts act for a user; only their hashes are kept. Users manage their own
 * tokens, and administrators everybody's.
 */
public final class ApiTokens {
  private static final int MOST_PER_USER = 100;
  private static final int LONGEST_LABEL = 100;

  /**
   * A token, without its secret.
   *
   * @param role the most that it may do; less if its user is demoted
   * @param expires null for never
   */
  public record Token(
      String id,
      String user,
      String label,
      Role role,
      Instant created,
      @Nullable Instant expires) {}

  /** A new token, with the secret that can never be shown again. */
  public record Created(Token token, String secret) {
    @Override
    public String toString() {
      return token.toString();
    }
  }

  private final AccountStore accountStore;

  ApiTokens(AccountStore accountStore) {
    this.accountStore = accountStore;
  }

  /** Makes a token with a role no higher than the actor's or the user's. */
  public Created create(
      Actor actor, String user, String label, Role role, @Nullable Instant expires) {
    String id = HexFormat.of().formatHex(Passwords.random(8));
    AuditEntry entry = permitted(actor, user, "token " + id + " made: " + label);
    HostException.require(actor.may(role));
    if (label.isBlank() || label.length() > LONGEST_LABEL) {
      throw new HostException("a token's label has 1 to " + LONGEST_LABEL + " characters");
    }
    String secret =
        "np_" + Base64.getUrlEncoder().withoutPadding().encodeToString(Passwords.random(32));
    UserRow owner = accountStore.read(sql -> Users.existing(sql, user));
    if (!owner.role().includes(role)) {
      throw new HostException(
          owner.name() + " is " + owner.role() + ", and a token cannot be more");
    }
    TokenRow row =
        new TokenRow(
            id,
            owner.name(),
            label,
            role,
            hash(secret),
            Instant.ofEpochMilli(accountStore.now().toEpochMilli()),
            expires);
    accountStore.change(
        sql -> {
          if (TokenRow.all(sql).stream().filter(each -> each.user().equals(row.user())).count()
              >= MOST_PER_USER) {
            throw new HostException("a user has at most " + MOST_PER_USER + " tokens");
          }
          row.save(sql);
          return entry.values(null, role.toString());
        });
    return new Created(shown(row), secret);
  }

  /** The tokens that the actor may manage, oldest first. */
  public List<Token> list(Actor actor) {
    return accountStore.read(TokenRow::all).stream()
        .filter(row -> actor.role().includes(Role.ADMINISTRATOR) || row.user().equals(actor.user()))
        .map(ApiTokens::shown)
        .toList();
  }

  public void revoke(Actor actor, String id) {
    TokenRow row =
        accountStore.read(TokenRow::all).stream()
            .filter(each -> each.id().equals(id))
            .findAny()
            .orElseThrow(() -> new HostException(Status.Code.NOT_FOUND, "there is no such token"));
    AuditEntry entry = permitted(actor, row.user(), "token " + id + " revoked: " + row.label());
    accountStore.change(
        sql -> {
          row.delete(sql);
          return entry;
        });
  }

  /** A quick hash is enough, since 256 random bits cannot be guessed. */
  static String hash(String secret) {
    return HexFormat.of().formatHex(Certificates.digest("SHA-256", secret.getBytes(UTF_8)));
  }

  private AuditEntry permitted(Actor actor, String user, String what) {
    AuditEntry entry = accountStore.entry(actor, AuditEntry.Action.USER, user, what);
    if (!actor.user().equalsIgnoreCase(user)) {
      accountStore.requireAdministrator(actor, entry);
    }
    return entry;
  }

  private static Token shown(TokenRow row) {
    return new Token(row.id(), row.user(), row.label(), row.role(), row.created(), row.expires());
  }
}

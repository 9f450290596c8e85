package io.nameplate.server.security;

import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.TokenRow;
import io.nameplate.host.store.UserRow;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks who a client is. {@code door} is as in {@link Actor}; {@code address} is the client's IP
 * address without its port, by which failures are counted.
 */
public final class Logins {
  private static final Logger log = LoggerFactory.getLogger(Logins.class);
  private static final Duration LONGEST_QUEUE = Duration.ofSeconds(10);

  private final AccountStore accountStore;
  private final TrustLists trust;

  /** By user and address, so that nobody can shut a user out from elsewhere. */
  private final LoginThrottle guesses = new LoginThrottle(3, Duration.ofMinutes(1));

  /** Against trying many names. It is short, since honest clients may share the address. */
  private final LoginThrottle addresses = new LoginThrottle(20, Duration.ofSeconds(5));

  /** One hash at a time bounds their memory, and lets no guess slip past the count. */
  private final Semaphore turn = new Semaphore(1, true);

  Logins(AccountStore accountStore, TrustLists trust) {
    this.accountStore = accountStore;
    this.trust = trust;
  }

  /**
   * The role that a login has now; empty once its user is removed or has a new password, or its
   * token is revoked or has expired. This never waits.
   */
  public Optional<Role> roleOf(Login login) {
    return accountStore.roleOf(login.credential());
  }

  /**
   * Audits the attempt, and refuses with {@code DENIED}. After three failures in a row, attempts
   * are refused unchecked with {@code OVERLOADED} for a while. Both messages are fit for the
   * client.
   */
  public Login byPassword(String name, String password, String door, String address) {
    String guess = address + " " + ApiTokens.hash(name.toLowerCase(Locale.ROOT));
    Optional<UserRow> user;
    boolean right;
    takeTurn();
    try {
      refuseDuring(guesses.pause(guess, accountStore.now()));
      refuseDuring(addresses.pause(address, accountStore.now()));
      user = accountStore.read(sql -> UserRow.find(sql, name));
      right = Passwords.matches(password, user.map(UserRow::password).orElse(null));
      if (right) {
        guesses.forget(guess);
      } else {
        guesses.failed(guess, accountStore.now());
        addresses.failed(address, accountStore.now());
      }
    } finally {
      turn.release();
    }
    if (right) {
      return admit(user.orElseThrow(), door, address, "by password");
    }
    // An unknown name is not recorded: it is often a password typed into the wrong field.
    Duration pause = guesses.pause(guess, accountStore.now());
    fail(
        user.map(UserRow::name).orElse(""),
        door,
        address,
        (user.isPresent() ? "wrong password" : "unknown user")
            + (pause.isZero()
                ? ""
                : "; after repeated failures, the next try must wait " + seconds(pause)));
    throw new HostException(Status.Code.DENIED, "wrong user name or password");
  }

  /** For a client that has proved to have the certificate's private key. */
  public Login byCertificate(X509Certificate certificate, String door, String address) {
    String text = Users.text(certificate);
    Optional<UserRow> user =
        accountStore.read(UserRow::all).stream()
            .filter(row -> text.equals(row.certificate()))
            .findAny();
    Optional<String> fault =
        user.isEmpty() ? Optional.of("belongs to no user") : trust.faultOf(certificate);
    String shown = "certificate " + Certificates.thumbprint(certificate);
    if (fault.isEmpty()) {
      return admit(user.orElseThrow(), door, address, "by the " + shown);
    }
    throw refuse(
        user.map(UserRow::name).orElse(""),
        door,
        address,
        "the " + shown + " " + fault.get(),
        "the certificate is not accepted");
  }

  /** Meant for each request, so only a failure is audited. Refuses as {@link #byPassword} does. */
  public Login byToken(String secret, String door, String address) {
    String hash = ApiTokens.hash(secret);
    Optional<Login> login =
        accountStore.read(TokenRow::all).stream()
            .filter(row -> row.hash().equals(hash))
            .findAny()
            .map(row -> new Login(row.user(), row.id()));
    if (login.isPresent() && roleOf(login.get()).isEmpty()) {
      accountStore.refresh();
    }
    return login
        .filter(each -> roleOf(each).isPresent())
        .orElseThrow(
            () ->
                refuse(
                    login.map(Login::user).orElse(""),
                    door,
                    address,
                    login.isPresent() ? "expired token" : "unknown token",
                    "the token is not valid"));
  }

  private Login admit(UserRow user, String door, String address, String how) {
    accountStore.refresh();
    record(entry(user.name(), door, address, AuditEntry.Outcome.DONE, how));
    return new Login(user.name(), user.stamp());
  }

  /** For what cannot be guessed, where the count only keeps a flood out of the audit trail. */
  private HostException refuse(String user, String door, String address, String why, String told) {
    String key = address + " without password";
    refuseDuring(addresses.pause(key, accountStore.now()));
    addresses.failed(key, accountStore.now());
    fail(user, door, address, why);
    return new HostException(Status.Code.DENIED, told);
  }

  private void fail(String user, String door, String address, String why) {
    log.warn("A login{} from {} failed: {}", user.isEmpty() ? "" : " of " + user, address, why);
    record(entry(user, door, address, AuditEntry.Outcome.REFUSED, why));
  }

  /** A full disk must not keep the plant from being watched. */
  private void record(AuditEntry entry) {
    try {
      accountStore.record(entry);
    } catch (HostException failure) {
      log.error("a login was not audited: {}", failure.getMessage());
    }
  }

  private AuditEntry entry(
      String user, String door, String address, AuditEntry.Outcome outcome, String detail) {
    return new AuditEntry(
        0,
        accountStore.now(),
        user,
        door,
        AuditEntry.Action.LOGIN,
        "",
        address,
        null,
        null,
        outcome,
        detail);
  }

  private void takeTurn() {
    try {
      if (turn.tryAcquire(LONGEST_QUEUE.toMillis(), TimeUnit.MILLISECONDS)) {
        return;
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
    throw new HostException(Status.Code.OVERLOADED, "too many logins at once; try again");
  }

  private static void refuseDuring(Duration pause) {
    if (!pause.isZero()) {
      throw new HostException(
          Status.Code.OVERLOADED, "too many failed logins; try again in " + seconds(pause));
    }
  }

  private static String seconds(Duration pause) {
    return pause.plusMillis(999).toSeconds() + " s";
  }
}

package io.nameplate.server.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.store.AuditEntry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccountsTest {
  private static final Actor ADMIN = Actor.local("cli");
  private static final String PASSWORD = "correct horse";

  @TempDir Path folder;
  private final List<AuditEntry> audited = new CopyOnWriteArrayList<>();
  private Instant now = Instant.now();
  private SecurityData securityData;
  private Logins logins;

  @BeforeEach
  void open() {
    securityData = new SecurityData(folder, audited::add, () -> now);
    logins = securityData.logins();
    securityData.users().add(ADMIN, "Anna", Role.ENGINEER, PASSWORD);
    audited.clear();
  }

  @AfterEach
  void close() {
    securityData.close();
  }

  private static Actor as(String user, Role role) {
    return new Actor(user, role, "web", "session", "");
  }

  private Login login(String name, String password, String address) {
    return logins.byPassword(name, password, "web", address);
  }

  private static void assertRefused(Status.Code code, String message, Runnable request) {
    assertThatThrownBy(request::run)
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            HostException.class, refused -> assertThat(refused.status().code()).isEqualTo(code));
  }

  @Test
  void theLastAdministratorStaysUnlessTheCommandLineSaysOtherwise() {
    Users users = securityData.users();
    Actor anna = as("Anna", Role.ADMINISTRATOR);
    users.setRole(ADMIN, "anna", Role.ADMINISTRATOR);
    users.setRole(anna, "anna", Role.ADMINISTRATOR);
    String last = "Anna is the last administrator;";
    assertRefused(Status.Code.INVALID, last, () -> users.setRole(anna, "ANNA", Role.ENGINEER));
    assertRefused(Status.Code.INVALID, last, () -> users.remove(anna, "anna"));

    users.add(anna, "bert", Role.ADMINISTRATOR, PASSWORD);
    users.setRole(anna, "anna", Role.ENGINEER);
    users.remove(ADMIN, "bert");
    assertThat(users.list(ADMIN)).extracting(Users.User::role).containsExactly(Role.ENGINEER);
  }

  @Test
  void anAdministratorWhoCannotUseTheConsoleReplacesNoneWhoCan() {
    Users users = securityData.users();
    users.setRole(ADMIN, "anna", Role.ADMINISTRATOR);
    users.add(ADMIN, "dcs", Role.ADMINISTRATOR, Holder.client("dcs").certificate());
    Actor anna = as("Anna", Role.ADMINISTRATOR);
    assertRefused(Status.Code.INVALID, "with a password", () -> users.remove(anna, "anna"));
    users.remove(anna, "dcs");
    assertThat(users.list(ADMIN)).extracting(Users.User::name).containsExactly("Anna");
  }

  /** From the tests of the reference implementation, phc-winner-argon2. */
  @Test
  void aHashOfTheReferenceImplementationMatches() {
    String hash =
        "$argon2id$v=19$m=256,t=2,p=1$c29tZXNhbHQ$nf65EOgLrQMR/uIPnA4rEsF5h7TKyQwu9U1bMCHGi/4";
    assertThat(Passwords.matches("password", hash)).isTrue();
    assertThat(Passwords.matches("Password", hash)).isFalse();
  }

  @Test
  void nameCaseAndAccentCompositionDoNotCount() {
    securityData.users().setPassword(ADMIN, "anna", "gr\u00FCne Wiese");
    Login login = login("ANNA", "gru\u0308ne Wiese", "a");
    assertThat(login.user()).isEqualTo("Anna");
    assertThat(logins.roleOf(login)).contains(Role.ENGINEER);
    assertRefused(
        Status.Code.INVALID,
        "already",
        () -> securityData.users().add(ADMIN, "anna", Role.OBSERVER, PASSWORD));
  }

  @Test
  void repeatedFailuresAreSlowedAndAuditedButShutNobodyOutElsewhere() {
    for (int i = 0; i < 3; i++) {
      assertRefused(
          Status.Code.DENIED, "wrong user name or password", () -> login("anna", "guess", "a"));
    }
    assertRefused(Status.Code.OVERLOADED, "in 2 s", () -> login("anna", PASSWORD, "a"));
    assertThat(audited)
        .hasSize(3)
        .allMatch(
            entry ->
                entry.action() == AuditEntry.Action.LOGIN
                    && entry.outcome() == AuditEntry.Outcome.REFUSED
                    && entry.user().equals("Anna")
                    && entry.subject().equals("a"));
    assertThat(audited.get(2).detail()).contains("repeated failures");
    assertThat(login("anna", PASSWORD, "b").user()).isEqualTo("Anna");

    now = now.plusSeconds(2);
    assertRefused(Status.Code.DENIED, "wrong", () -> login("anna", "guess", "a"));
    assertRefused(Status.Code.OVERLOADED, "in 4 s", () -> login("anna", "guess", "a"));
    now = now.plusSeconds(4);
    assertThat(login("anna", PASSWORD, "a").user()).isEqualTo("Anna");
  }

  @Test
  void manyNamesFromOneAddressAreSlowedToo() {
    String overlong = "x".repeat(Passwords.LONGEST + 1);
    IntStream.range(0, 20)
        .forEach(
            i ->
                assertRefused(Status.Code.DENIED, "wrong", () -> login("user" + i, overlong, "a")));
    assertRefused(Status.Code.OVERLOADED, "too many", () -> login("another", overlong, "a"));
  }

  @Test
  void noSecretReachesTheDisk() throws IOException {
    String secret =
        securityData.tokens().create(ADMIN, "anna", "backup", Role.OBSERVER, null).secret();
    assertRefused(Status.Code.DENIED, "wrong", () -> login(PASSWORD, "anna", "a"));
    try (Stream<Path> files = Files.walk(folder)) {
      StringBuilder all = new StringBuilder();
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        all.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
      assertThat(Stream.of("$argon2id$", PASSWORD, secret).map(text -> all.indexOf(text) >= 0))
          .containsExactly(true, false, false);
    }
  }

  @Test
  void aLoginFollowsItsAccount() {
    Login first = login("anna", PASSWORD, "a");
    securityData.users().setRole(ADMIN, "anna", Role.OBSERVER);
    assertThat(logins.roleOf(first)).contains(Role.OBSERVER);
    securityData.users().setPassword(as("Anna", Role.OBSERVER), "anna", "another one");
    assertThat(logins.roleOf(first)).isEmpty();

    Login second = login("anna", "another one", "a");
    securityData.users().remove(ADMIN, "anna");
    securityData.users().add(ADMIN, "Anna", Role.ADMINISTRATOR, "another one");
    assertThat(logins.roleOf(second)).isEmpty();
  }

  @Test
  void onlyAnAdministratorManagesOthers() {
    Actor engineer = as("bert", Role.ENGINEER);
    String token =
        securityData.tokens().create(ADMIN, "anna", "backup", Role.OBSERVER, null).token().id();
    audited.clear();
    List<Runnable> changes =
        List.of(
            () -> securityData.users().add(engineer, "carl", Role.OBSERVER, PASSWORD),
            () -> securityData.users().remove(engineer, "anna"),
            () -> securityData.users().setRole(engineer, "bert", Role.ADMINISTRATOR),
            () -> securityData.users().setPassword(engineer, "anna", PASSWORD),
            () ->
                securityData
                    .users()
                    .setCertificate(engineer, "anna", Holder.client("bert").certificate()),
            () -> securityData.tokens().create(engineer, "anna", "mine", Role.OBSERVER, null),
            () -> securityData.tokens().revoke(engineer, token),
            () -> securityData.trust().accept(engineer, "00000000"),
            () -> securityData.trust().reject(engineer, "00000000"),
            () -> securityData.trust().add(engineer, folder));
    changes.forEach(change -> assertRefused(Status.Code.DENIED, "administrator", change));
    assertThat(audited)
        .hasSameSizeAs(changes)
        .allMatch(entry -> entry.outcome() == AuditEntry.Outcome.REFUSED);
    assertRefused(Status.Code.DENIED, "administrator", () -> securityData.users().list(engineer));
    assertRefused(Status.Code.DENIED, "administrator", () -> securityData.trust().list(engineer));
    assertThat(securityData.tokens().list(engineer)).isEmpty();
  }

  @Test
  void aTokenIsNeverMoreThanItsUserAndEnds() {
    Actor anna = as("Anna", Role.ENGINEER);
    assertRefused(
        Status.Code.INVALID,
        "cannot be more",
        () -> securityData.tokens().create(ADMIN, "anna", "up", Role.ADMINISTRATOR, null));
    assertRefused(
        Status.Code.DENIED,
        "engineer",
        () ->
            securityData
                .tokens()
                .create(as("Anna", Role.OBSERVER), "anna", "up", Role.ENGINEER, null));
    ApiTokens.Created brief =
        securityData.tokens().create(anna, "anna", "brief", Role.OPERATOR, now.plusSeconds(60));
    ApiTokens.Created revoked =
        securityData.tokens().create(anna, "anna", "revoked", Role.OPERATOR, null);
    ApiTokens.Created lasting =
        securityData.tokens().create(anna, "anna", "lasting", Role.OPERATOR, null);
    Login login = logins.byToken(lasting.secret(), "web", "a");
    assertThat(logins.roleOf(login)).contains(Role.OPERATOR);
    securityData.users().setRole(ADMIN, "anna", Role.OBSERVER);
    assertThat(logins.roleOf(login)).contains(Role.OBSERVER);

    securityData.tokens().revoke(anna, revoked.token().id());
    assertThat(logins.byToken(brief.secret(), "web", "a").user()).isEqualTo("Anna");
    now = now.plusSeconds(60);
    Stream.of(brief, revoked)
        .forEach(
            each ->
                assertRefused(
                    Status.Code.DENIED,
                    "not valid",
                    () -> logins.byToken(each.secret(), "web", "a")));
    assertThat(securityData.tokens().list(anna))
        .extracting(ApiTokens.Token::label)
        .containsExactly("brief", "lasting");
    securityData.users().remove(ADMIN, "anna");
    assertThat(logins.roleOf(login)).isEmpty();
    assertThat(securityData.tokens().list(ADMIN)).isEmpty();
  }

  @Test
  void aCertificateNamesOneUserWhoHasNoPassword() {
    X509Certificate card = Holder.client("card").certificate();
    securityData.users().add(ADMIN, "bert", Role.OPERATOR, card);
    assertRefused(
        Status.Code.INVALID,
        "belongs to the user bert",
        () -> securityData.users().setCertificate(ADMIN, "anna", card));
    assertRefused(Status.Code.DENIED, "wrong", () -> login("bert", "", "a"));
    assertThat(logins.byCertificate(card, "opcua", "a").user()).isEqualTo("bert");
    now = now.plus(Duration.ofDays(366));
    assertRefused(
        Status.Code.DENIED, "not accepted", () -> logins.byCertificate(card, "opcua", "a"));
  }
}

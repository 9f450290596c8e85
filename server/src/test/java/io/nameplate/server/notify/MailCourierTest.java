package io.nameplate.server.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import io.nameplate.server.config.NotifyEntry;
import io.nameplate.server.config.SecretFile;
import io.nameplate.server.notify.MailCourier.Encryption;
import io.nameplate.server.security.Holder;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MailCourierTest {
  private static final Duration AMPLE = Duration.ofSeconds(60);
  private static final Holder AUTHORITY = Holder.authority("plant");
  private static final Holder SERVER = AUTHORITY.issue("mail");
  private static final String LOGIN =
      Base64.getEncoder().encodeToString("ada\0ada\0s3crét".getBytes(UTF_8));
  @TempDir Path folder;

  /** GreenMail has no STARTTLS. */
  private static Peer smtp(Encryption offered) throws IOException {
    return new Peer(
        peer -> {
          if (offered == Encryption.FROM_THE_START) {
            peer.encrypt(SERVER);
          }
          peer.say("220 ready\r\n");
          for (String line = peer.hear(); !line.equals("QUIT"); line = peer.hear()) {
            if (line.startsWith("EHLO")) {
              peer.say(
                  "250-hello\r\n"
                      + (offered == Encryption.STARTTLS && !peer.isEncrypted()
                          ? "250-STARTTLS\r\n"
                          : "")
                      + "250 AUTH PLAIN\r\n");
            } else if (line.equals("STARTTLS")) {
              peer.say("220 go on\r\n");
              peer.encrypt(SERVER);
            } else if (line.startsWith("AUTH")) {
              peer.say(line.endsWith(LOGIN) ? "235 welcome\r\n" : "535 not " + line + "\r\n");
            } else if (line.equals("DATA")) {
              peer.say("354 go on\r\n");
              String text;
              do {
                text = peer.hear();
              } while (!text.equals("."));
              peer.say("250 queued\r\n");
            } else {
              peer.say(line.contains("gone@") ? "550 no such user\r\n" : "250 ok\r\n");
            }
          }
        });
  }

  private Courier withUser(String host, Peer peer, Encryption encryption, String password)
      throws IOException {
    SecretFile file =
        new SecretFile(Files.writeString(folder.resolve("password"), password), "here");
    return new MailCourier(
        new NotifyEntry.Mail(
            host, peer.port(), "a@example.org", List.of("b@example.org"), "ada", file),
        Couriers.tls(new NotifyEntry.TrustFile(AUTHORITY.saveIn(folder), "here")),
        encryption,
        AMPLE);
  }

  private static Courier withoutUser(int port, Duration limit, String... to) {
    return Couriers.of(
        new NotifyEntry(
            new NotifyEntry.Mail(
                "127.0.0.1", port, "Werk Süd <a@example.org>", List.of(to), null, null),
            Set.of(),
            List.of(),
            null),
        limit);
  }

  @Test
  void textFromADeviceStaysText() throws Exception {
    GreenMail green = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());
    green.start();
    try {
      withoutUser(green.getSmtp().getPort(), AMPLE, "b@example.org")
          .send(Samples.saying("Öl 圧\r\nBcc: eve@example.org\r\n.\r\n=?utf-8?q?=0A?= <b>"));
      assertThat(green.getReceivedMessages()).hasSize(1);
      MimeMessage got = green.getReceivedMessages()[0];
      assertThat(got.getSubject())
          .isEqualTo("Nameplate: FT101 (Line 1): Öl 圧 Bcc: eve@example.org . = ?utf-8?q?=0A?= <b>");
      assertThat(got.getHeader("Bcc")).isNull();
      assertThat(got.getHeader("From")[0]).isEqualTo("=?UTF-8?Q?Werk_S=C3=BCd?= <a@example.org>");
      assertThat(got.getContentType()).isEqualTo("text/plain; charset=UTF-8");
      assertThat((String) got.getContent())
          .contains("Öl 圧 Bcc: eve@example.org . =?utf-8?q?=0A?= <b>", "Check it.");
    } finally {
      green.stop();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"STARTTLS", "FROM_THE_START"})
  void thePasswordGoesEncryptedAndOnlyToTheNamedHost(Encryption encryption) throws Exception {
    try (Peer peer = smtp(encryption)) {
      assertThatThrownBy(
              () -> withUser("localhost", peer, encryption, "s3crét").send(Samples.saying("a")))
          .hasMessageContaining("certificate is not trusted");
      assertThat(peer.heard).noneMatch(line -> line.contains("AUTH"));
      assertThat(
              withUser("127.0.0.1", peer, encryption, "\uFEFFs3crét\r\n").send(Samples.saying("a")))
          .isEmpty();
      assertThat(peer.heard)
          .contains("tls: AUTH PLAIN " + LOGIN, "tls: Subject: Nameplate: FT101 (Line 1): a");
    }
  }

  @Test
  void withoutStartTlsAUserSendsNothing() throws Exception {
    try (Peer peer = smtp(Encryption.STARTTLS_IF_OFFERED)) {
      assertThatThrownBy(
              () ->
                  withUser("127.0.0.1", peer, Encryption.STARTTLS, "s3crét")
                      .send(Samples.saying("a")))
          .hasMessageContaining("does not offer STARTTLS");
      assertThat(peer.heard).noneMatch(line -> line.contains("AUTH") || line.contains("MAIL"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "25, , false, STARTTLS_IF_OFFERED",
    "25, ada, false, STARTTLS",
    "25, , true, STARTTLS",
    "465, ada, false, FROM_THE_START"
  })
  void theKeysChooseTheEncryption(int port, String user, boolean trust, Encryption expected) {
    assertThat(Encryption.of(new NotifyEntry.Mail("h", port, "", List.of(), user, null), trust))
        .isEqualTo(expected);
  }

  @Test
  void aWrongPasswordIsNotQuoted() throws Exception {
    try (Peer peer = smtp(Encryption.STARTTLS)) {
      assertThatThrownBy(
              () ->
                  withUser("127.0.0.1", peer, Encryption.STARTTLS, "wrong")
                      .send(Samples.saying("a")))
          .hasMessage("the mail server refused the user or the password");
    }
  }

  @Test
  void oneWrongAddressDoesNotStopTheOthers() throws Exception {
    try (Peer peer = smtp(Encryption.STARTTLS_IF_OFFERED)) {
      assertThat(
              withoutUser(peer.port(), AMPLE, "gone@example.org", "b@example.org")
                  .send(Samples.saying("a")))
          .isEqualTo("the mail server refused gone@example.org");
      assertThat(peer.heard).contains("DATA");
      assertThatThrownBy(
              () -> withoutUser(peer.port(), AMPLE, "gone@example.org").send(Samples.saying("a")))
          .hasMessageContaining("550 no such user");
    }
  }

  @Test
  void aSilentOrEndlessServerIsGivenUp() throws Exception {
    try (Peer silent = new Peer(Peer::keepSilent);
        Peer endless = new Peer(Peer::flood)) {
      assertThatThrownBy(
              () ->
                  withoutUser(silent.port(), Duration.ofMillis(100), "b@example.org")
                      .send(Samples.saying("a")))
          .hasMessageContaining("did not answer within");
      assertThatThrownBy(
              () -> withoutUser(endless.port(), AMPLE, "b@example.org").send(Samples.saying("a")))
          .hasMessageContaining("too long");
    }
  }
}

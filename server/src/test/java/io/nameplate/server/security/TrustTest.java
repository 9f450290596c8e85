package io.nameplate.server.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.host.Actor;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrustTest {
  private static final Actor ADMIN = Actor.local("cli");
  private static final Holder ROOT = Holder.authority("root");

  @TempDir Path folder;
  private SecurityData securityData;
  private TrustLists trust;

  @BeforeEach
  void open() {
    securityData = SecurityData.visit(folder.resolve("data"));
    trust = securityData.trust();
  }

  @AfterEach
  void close() {
    securityData.close();
  }

  private String verdict(Holder... chain) {
    return trust
        .knock(Stream.of(chain).map(Holder::certificate).toList())
        .map(TrustLists.Refusal::why)
        .orElse("admitted");
  }

  @Test
  void aThumbprintMayBeTypedAsAnyToolShowsIt() {
    Holder client = Holder.client("hmi");
    assertThat(verdict(client)).isEqualTo("is not trusted");
    trust.accept(ADMIN, client.thumbprint().toLowerCase(Locale.ROOT).replaceAll("..(?!$)", "$0:"));
    assertThat(verdict(client)).isEqualTo("admitted");
    trust.reject(ADMIN, client.thumbprint().substring(0, 8));
    assertThat(verdict(client)).isEqualTo("was rejected");
    assertThat(trust.list(ADMIN))
        .extracting(TrustLists.Entry::state)
        .containsExactly(TrustLists.State.REJECTED);
    assertThatThrownBy(() -> trust.accept(ADMIN, client.thumbprint().substring(0, 7)))
        .hasMessageContaining("not a thumbprint");
  }

  @Test
  void anAuthorityVouchesOnlyTogetherWithItsOwnRevocationList() throws IOException {
    Holder client = ROOT.issue("hmi");
    trust.add(ADMIN, ROOT.saveIn(folder));
    trust.add(ADMIN, Holder.client("root").revoke(folder));
    assertThat(verdict(client)).contains("revocation list is missing");
    trust.add(ADMIN, ROOT.revoke(folder));
    assertThat(verdict(client)).isEqualTo("admitted");
    assertThat(verdict(Holder.client("root").issue("hmi"))).isEqualTo("is not trusted");
    trust.reject(ADMIN, client.thumbprint());
    assertThat(verdict(client)).isEqualTo("was rejected");
  }

  @Test
  void aRevokedIntermediateTakesItsClientsWithIt() {
    Holder middle = Holder.make("middle", Holder.client("any").keys(), ROOT, true, 100);
    Holder client = middle.issue("hmi");
    Stream.of(ROOT.saveIn(folder), ROOT.revoke(folder), middle.revoke(folder))
        .forEach(file -> trust.add(ADMIN, file));
    assertThat(verdict(client, middle)).isEqualTo("admitted");
    trust.add(ADMIN, ROOT.revoke(folder, middle));
    assertThat(verdict(client, middle)).isEqualTo("was issued under 'CN=middle', which is revoked");
  }

  @Test
  void anIssuedCertificateCanBeAcceptedAloneAndStillBeRevoked() {
    Holder client = ROOT.issue("hmi");
    trust.add(ADMIN, client.saveIn(folder));
    assertThat(verdict(client)).isEqualTo("admitted");
    assertThat(verdict(ROOT.issue("other"))).isEqualTo("is not trusted");
    trust.add(ADMIN, ROOT.revoke(folder, client));
    assertThat(verdict(client)).isEqualTo("is revoked");
  }

  @Test
  void anAcceptedClientDoesNotVouchForOthers() {
    Holder client = Holder.client("hmi");
    trust.add(ADMIN, client.saveIn(folder));
    assertThat(verdict(client.issue("friend"), client)).isNotEqualTo("admitted");
  }

  @Test
  void aShortKeyIsRefusedEvenIfTrusted() {
    Holder weak = Holder.make("weak", Holder.newKeys(1024), null, false, 10);
    trust.add(ADMIN, weak.saveIn(folder));
    assertThat(verdict(weak)).contains("2048");
  }

  @Test
  void filesCopiedInByHandCountAndARejectionSparesTheRestOfTheirFile() throws IOException {
    Holder first = Holder.client("first");
    Holder second = Holder.client("second");
    Path trusted = folder.resolve("data/pki/trusted");
    Files.writeString(trusted.resolve("notes.txt"), "no certificate");
    Files.writeString(
        trusted.resolve("both.pem"),
        ("Bag Attributes\n" + first.certificatePem() + second.certificatePem())
            .replace("\n", "\r\n"),
        StandardCharsets.UTF_16);
    assertThat(verdict(first)).isEqualTo("admitted");
    trust.reject(ADMIN, first.thumbprint());
    assertThat(List.of(verdict(first), verdict(second)))
        .containsExactly("was rejected", "admitted");
  }

  @Test
  void aDamagedRevocationListLetsNoIssuedCertificateThrough() throws IOException {
    Holder revoked = ROOT.issue("revoked");
    Holder own = Holder.client("own");
    Stream.of(ROOT.saveIn(folder), ROOT.revoke(folder), own.saveIn(folder))
        .forEach(file -> trust.add(ADMIN, file));
    Files.write(
        folder.resolve("data/pki/crl/new.crl"),
        Arrays.copyOf(Files.readAllBytes(ROOT.revoke(folder, revoked)), 100));
    assertThat(verdict(revoked)).contains("new.crl");
    assertThat(verdict(own)).isEqualTo("admitted");
  }

  @Test
  void theWaitingListIsBounded() throws IOException {
    for (int i = 0; i < TrustLists.MOST_WAITING; i++) {
      Holder.client("stranger" + i).saveIn(folder.resolve("data/pki/waiting"));
    }
    Holder last = Holder.client("last");
    verdict(last);
    assertThat(trust.list(ADMIN))
        .hasSize(TrustLists.MOST_WAITING)
        .extracting(TrustLists.Entry::thumbprint)
        .contains(last.thumbprint());
  }
}

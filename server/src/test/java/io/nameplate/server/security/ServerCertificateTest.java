package io.nameplate.server.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.server.config.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerCertificateTest {
  private static final List<String> NAMES = List.of("gateway.example", "127.0.0.1", "::1");

  @TempDir Path folder;

  private ServerCertificate load(String keys) throws IOException {
    return ServerCertificate.of(
        Configuration.load(Files.writeString(folder.resolve("n.yaml"), "security: {" + keys + "}"))
            .security(),
        folder.resolve("data"),
        NAMES);
  }

  @Test
  void itIsMadeOnceForTheAdvertisedNamesAndWarnsBeforeItExpires() throws Exception {
    ServerCertificate made = load("");
    assertThat(load("").certificate()).isEqualTo(made.certificate());
    assertThat(made.keyStore(new char[] {'x'}).getKey("nameplate", new char[] {'x'}))
        .isEqualTo(made.keys().getPrivate());
    Instant expiry = Certificates.expiry(made.certificate());
    assertThat(made.warnings(NAMES, expiry.minus(Duration.ofDays(61)))).isEmpty();
    assertThat(made.warnings(NAMES, expiry.minus(Duration.ofDays(59))))
        .singleElement()
        .asString()
        .contains("expires on", made.file().toString());
    assertThat(made.warnings(NAMES, expiry.plusSeconds(1)))
        .singleElement()
        .asString()
        .contains("expired on");
    assertThat(made.warnings(List.of("GATEWAY.example", "other.example"), Instant.now()))
        .singleElement()
        .asString()
        .contains("does not name other.example.");
  }

  @Test
  void thePlantsOwnMayStandInOneFileInAnyOrder() throws IOException {
    Holder authority = Holder.client("root");
    Holder own = Holder.make("gateway", Holder.newKeys(2048), authority, false, 100);
    Files.writeString(
        folder.resolve("all.pem"),
        authority.certificatePem() + own.keyPem() + own.certificatePem());
    assertThat(load("certificate: all.pem").chain())
        .containsExactly(own.certificate(), authority.certificate());

    authority.saveIn(folder);
    assertThatThrownBy(() -> load("certificate: root.der, key: all.pem"))
        .hasMessageContaining("all.pem is not the RSA key of the certificate in");
  }

  @Test
  void anUnfitCertificateIsRefusedWithItsCause() throws IOException {
    Holder noUri = Holder.make("web", Holder.client("any").keys(), null, true, 100);
    Files.writeString(folder.resolve("web.key"), noUri.keyPem());
    noUri.saveIn(folder);
    assertThatThrownBy(() -> load("certificate: web.der, key: web.key"))
        .hasMessageContaining("needs a URI");
    assertThatThrownBy(() -> load("certificate: web.der"))
        .hasMessageContaining("holds no private key");
    assertThatThrownBy(() -> load("certificate: web.key"))
        .hasMessageContaining("holds no X.509 certificate");
    assertThatThrownBy(() -> load("certificate: gone.pem"))
        .hasMessageContaining("gone.pem: no such file");
    assertThatThrownBy(() -> load("key: web.key"))
        .hasMessageContaining("line 1")
        .hasMessageContaining("needs its 'certificate'");
  }
}

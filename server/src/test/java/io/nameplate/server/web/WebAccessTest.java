package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.host.Role;
import io.nameplate.server.security.ApiTokens;
import io.nameplate.server.web.routes.Metrics;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whom the web front end lets in, and to do what. */
class WebAccessTest {
  private static final String METER = "devices/" + Site.METER;

  @TempDir static Path folder;
  private static Site site;

  @BeforeAll
  static void start() throws IOException {
    site = new Site(folder, "");
    site.commission();
    site.addUser("ada", Role.ADMINISTRATOR);
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  /** Each request is refused to the role below the one that it needs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      OBSERVER | POST   | ~/values              | {'values': {'damping': 3}}
      OBSERVER | POST   | ~/values?side=offline | {'values': {'damping': 3}}
      OBSERVER | POST   | ~/actions             | {'method': 'clear_total'}
      OBSERVER | POST   | ~/lock                |
      OPERATOR | POST   | ~/upload              |
      OPERATOR | POST   | ~/download            | {'from': 'offline'}
      OBSERVER | POST   | ~/snapshots           | {'label': 'a'}
      OPERATOR | GET    | ~/exchanges           |
      OPERATOR | POST   | ~/accept              |
      OPERATOR | POST   | ~/adopt               |
      OPERATOR | PUT    | ~/name                | {'name': 'FT1'}
      OPERATOR | PUT    | ~/pin                 | {}
      OPERATOR | DELETE | ~                     |
      OPERATOR | POST   | devices               | {'name': 'FT1', 'address': '@'}
      OPERATOR | POST   | scans                 | {'targets': ['@']}
      OPERATOR | PUT    | library/a.eds         | [File]
      ENGINEER | POST   | ~/lock/break          |
      ENGINEER | GET    | users                 |
      ENGINEER | POST   | users                 | {'name': 'eve', 'role': 'observer', 'password': '12345678'}
      ENGINEER | PUT    | users/ada/role        | {'role': 'observer'}
      ENGINEER | DELETE | users/ada             |
      ENGINEER | GET    | certificates          |
      ENGINEER | POST   | certificates/01234567/accept |
      """)
  void aRoleTooLowIsRefused(Role role, String method, String path, String body) {
    site.token("ada", role)
        .call(
            method,
            path.replace("~", METER),
            body == null ? null : body.replace("@", site.demo.addresses().get(0).toString()))
        .isProblem(403, "role");
    assertThat(site.demo.meter().number("damping")).isEqualTo(2);
  }

  @Test
  void aStrangerGetsNothingButTheLoginAndTheDocument() {
    site.stranger().get("openapi.json").ok().get("paths").properties().stream()
        .filter(path -> !Set.of("/session", "/openapi.json").contains(path.getKey()))
        .forEach(
            path ->
                path.getValue()
                    .fieldNames()
                    .forEachRemaining(
                        method ->
                            site.stranger()
                                .call(
                                    method.toUpperCase(Locale.ROOT),
                                    path.getKey()
                                        .substring(1)
                                        .replace("{device}", Site.METER)
                                        .replaceAll("\\{\\w+}", "1"),
                                    null)
                                .isProblem(401, "log in")));
    site.stranger("Authorization", "Bearer guess").get("devices").isProblem(401, "token");
  }

  @Test
  void aLoginHasAGuardedCookieAndItsEndFreesItsLocks() {
    site.stranger()
        .post("session", "{'user': 'ada', 'password': 'wrong'}")
        .isProblem(401, "wrong user name or password");
    assertThat(site.stranger().get("session").headers().firstValue("Set-Cookie").orElseThrow())
        .contains("HttpOnly", "SameSite=Strict");
    Site.Client ada = site.logIn("ada");
    ada.post(METER + "/lock", null).ok();
    ada.call("DELETE", "session", null).ok();
    ada.get("devices").isProblem(401, "log in");
    await().until(() -> site.plant.locks().holder(site.plant.device(Site.METER)).isEmpty());
  }

  @Test
  void usersManageTheirOwnPasswordAndTokens() {
    site.token("ada", Role.ADMINISTRATOR)
        .post("users", "{'name': 'otto', 'role': 'operator', 'password': '" + Site.PASSWORD + "'}")
        .ok();
    Site.Client otto = site.logIn("otto");
    otto.post("tokens", "{'label': 'a', 'role': 'engineer'}").isProblem(403, "");
    JsonNode made = otto.post("tokens", "{'label': 'a', 'role': 'observer', 'days': 1}").ok();
    Site.Client script = site.stranger("Authorization", "Bearer " + made.get("secret").asText());
    script
        .post("tokens", "{'label': 'b', 'role': 'observer'}")
        .isProblem(403, "cannot make tokens");
    otto.call("DELETE", "tokens/" + made.at("/token/id").asText(), null).ok();
    script.get("devices").isProblem(401, "token");

    otto.call("PUT", "users/ada/password", "{'password': 'battery staple'}").isProblem(403, "role");
    otto.call("PUT", "users/OTTO/password", "{'password': 'battery staple'}")
        .isProblem(403, "wrong");
    otto.call(
            "PUT",
            "users/otto/password",
            "{'password': 'battery staple', 'old': '" + Site.PASSWORD + "'}")
        .ok();
    otto.get("devices").isProblem(401, "log in");
  }

  @ParameterizedTest
  @CsvSource({
    "Origin, http://other.example",
    "Origin, http://127.0.0.1:1",
    "Origin, null",
    "Sec-Fetch-Site, cross-site",
    "Sec-Fetch-Site, same-site"
  })
  void anotherSiteCannotSendRequestsButCanLinkToTheConsole(String header, String value) {
    site.stranger(header, value).post("session", "{}").isProblem(403, "other web sites");
    assertThat(
            site.stranger(header, value)
                .get("/")
                .headers()
                .firstValue("Content-Security-Policy")
                .orElseThrow())
        .contains("default-src 'none'", "frame-ancestors 'none'");
  }

  @Test
  void aBodyMustBeJsonAndWithinItsLimit() throws IOException {
    site.stranger()
        .send("POST", "session", "text/plain", "{}".getBytes(UTF_8))
        .isProblem(415, "application/json");
    assertThat(
            statusOf(
                "POST /api/v1/session",
                "Host: localhost\r\nContent-Type: application/json\r\nContent-Length: 5000000000"))
        .contains("413");
  }

  @Test
  void onlyTheServersOwnNamesAreAnswered() throws IOException {
    assertThat(statusOf("GET /health", "Host: localhost:80")).contains("200");
    assertThat(statusOf("GET /health", "Host: 127.0.0.1.other.example")).contains("421");
    assertThat(statusOf("GET /", "Host: other.example")).contains("421");
  }

  @Test
  void tlsUsesTheServersCertificate() throws IOException, GeneralSecurityException {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    trusted.setCertificateEntry("server", site.server.accessControl().certificate().certificate());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    try (WebFrontEnd door =
        WebFrontEnd.open(
            site.plant,
            site.server.accessControl(),
            new WebSettings("127.0.0.1", 0, List.of(), true),
            new Metrics(site.plant, site.server.notifier(), List.of())::addTo)) {
      assertThat(door.url()).startsWith("https://");
      HttpResponse<String> answer =
          HttpClient.newBuilder()
              .proxy(HttpClient.Builder.NO_PROXY)
              .sslContext(tls)
              .build()
              .sendAsync(
                  HttpRequest.newBuilder(URI.create(door.url() + "/api/v1/session")).build(),
                  HttpResponse.BodyHandlers.ofString())
              .join();
      assertThat(answer.headers().firstValue("Set-Cookie").orElseThrow()).contains("Secure");
    }
  }

  /** For the headers that Java's client will not send. */
  private static String statusOf(String request, String headers) throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(site.url).getPort())) {
      socket
          .getOutputStream()
          .write((request + " HTTP/1.1\r\n" + headers + "\r\n\r\n").getBytes(UTF_8));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
    }
  }

  @Test
  void aDemotedUserLosesTheLockAndTheMethodThatWaits() {
    site.addUser("dora", Role.OPERATOR);
    Site.Client dora = site.logIn("dora");
    dora.post(METER + "/lock", null).ok();
    String action =
        METER
            + "/actions/"
            + dora.post(METER + "/actions", "{'method': 'calibrate_zero'}").ok().get("id");
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> dora.get(action).ok().hasNonNull("question"));

    site.server.accessControl().securityData().users().setRole(Site.LOCAL, "dora", Role.OBSERVER);
    dora.post(action + "/answer", "{'question': 1, 'answer': ''}").isProblem(403, "role");
    assertThat(dora.get(METER).ok().get("lock").isNull()).isTrue();
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> dora.get(action).ok().get("phase").asText(), "ABORTED"::equals);
  }

  @Test
  void aTokensLockEndsWithTheToken() {
    site.addUser("tom", Role.OPERATOR);
    site.token("tom", Role.OPERATOR).post("devices/" + Site.DRIVE + "/lock", null).ok();
    site.server.accessControl().securityData().users().remove(Site.LOCAL, "tom");
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> site.plant.locks().holder(site.plant.device(Site.DRIVE)).isEmpty());
  }

  @Test
  void aTokenThatOnlyReadsCannotRevokeItsUsersOtherTokens() {
    ApiTokens tokens = site.server.accessControl().securityData().tokens();
    ApiTokens.Created other = tokens.create(Site.LOCAL, "ada", "dcs", Role.OPERATOR, null);
    ApiTokens.Created own = tokens.create(Site.LOCAL, "ada", "metrics", Role.OBSERVER, null);
    Site.Client reader = site.stranger("Authorization", "Bearer " + own.secret());
    reader.call("DELETE", "tokens/" + other.token().id(), null).isProblem(403, "only itself");
    reader.call("DELETE", "tokens/" + own.token().id(), null).ok();
    site.token("ada", Role.ADMINISTRATOR).call("DELETE", "tokens/" + other.token().id(), null).ok();
  }
}

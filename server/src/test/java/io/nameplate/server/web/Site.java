package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.nameplate.host.Actor;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.server.Ports;
import io.nameplate.server.Server;
import io.nameplate.server.ServerKey;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.Sampling;
import io.nameplate.server.web.http.Api;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The demo's devices, and a secured server that has not found them yet and lacks the drive's EDS.
 */
final class Site implements AutoCloseable {
  static final String METER = "Coriolis_CM200-00C0FFEE";
  static final String DRIVE = "Drive_VD40-00401207";
  static final String PASSWORD = "correct horse";
  static final Actor LOCAL = Actor.local("test");

  final DemoPlant demo;
  final Server server;
  final Plant plant;
  final Path driveEds;
  final String url;
  final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  /** How far the devices' clock is ahead, so that a calibration need not be waited for. */
  volatile Duration ahead = Duration.ZERO;

  record Answer(int status, java.net.http.HttpHeaders headers, String text) {
    JsonNode json() {
      return parse(text);
    }

    /** The body of a request that must have succeeded. */
    JsonNode ok() {
      assertThat(status).as(text).isBetween(200, 204);
      return json();
    }

    void isProblem(int expected, String detail) {
      assertThat(status).as(text).isEqualTo(expected);
      assertThat(headers.firstValue("Content-Type")).contains("application/problem+json");
      assertThat(json().get("detail").asText()).contains(detail);
    }
  }

  /** Calls the API with these headers. In a body, ' stands for a double quote. */
  final class Client {
    private final String[] headers;

    Client(String... headers) {
      this.headers = headers;
    }

    Answer get(String path) {
      return call("GET", path, null);
    }

    Answer post(String path, String body) {
      return call("POST", path, body);
    }

    Answer call(String method, String path, String body) {
      return send(
          method,
          path,
          "application/json",
          body == null ? new byte[0] : body.replace('\'', '"').getBytes(UTF_8));
    }

    Answer send(String method, String path, String type, byte[] body) {
      HttpResponse<String> response =
          http.sendAsync(
                  request(path)
                      .header("Content-Type", type)
                      .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                      .build(),
                  HttpResponse.BodyHandlers.ofString())
              .join();
      return new Answer(response.statusCode(), response.headers(), response.body());
    }

    Stream<String> lines(String path) {
      return http.sendAsync(request(path).build(), HttpResponse.BodyHandlers.ofLines())
          .join()
          .body();
    }

    private HttpRequest.Builder request(String path) {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(
              URI.create(url + (path.startsWith("/") ? path : Api.BASE + "/" + path)));
      return headers.length == 0 ? request : request.headers(headers);
    }
  }

  Site(Path folder, String yaml) throws IOException {
    this(folder, yaml, Map.of());
  }

  Site(Path folder, String yaml, Map<String, Sampling> recorded) throws IOException {
    Path packages = folder.resolve("packages");
    demo = DemoPlant.start(packages, 0, () -> Instant.now().plus(ahead));
    driveEds = Files.move(packages.resolve("drive-vd40.eds"), folder.resolve("drive-vd40.eds"));
    ServerKey.placeIn(folder);
    Path file =
        Files.writeString(
            folder.resolve("nameplate.yaml"),
            "packages: [packages]\nopcua: {bind: 127.0.0.1}\n" + yaml);
    server =
        Server.start(Configuration.load(file).onPort(Ports.free()).withWebPort(0), false, recorded);
    plant = server.plant();
    url = server.webUrl().orElseThrow();
  }

  static JsonNode parse(String text) {
    try {
      return new JsonMapper().readTree(text);
    } catch (IOException wrong) {
      throw new UncheckedIOException(text, wrong);
    }
  }

  /** Serves all the demo's devices, each with its description. */
  void commission() throws IOException {
    plant.imports().add(LOCAL, "drive-vd40.eds", Files.readAllBytes(driveEds)).join();
    plant
        .scans()
        .scan(demo.addresses().stream().map(ScanTarget::of).toList())
        .join()
        .forEach(device -> device.firstContact().join());
  }

  void addUser(String name, Role role) {
    server.accessControl().securityData().users().add(LOCAL, name, role, PASSWORD);
  }

  Client stranger(String... headers) {
    return new Client(headers);
  }

  Client token(String user, Role role) {
    return new Client(
        "Authorization",
        "Bearer "
            + server
                .accessControl()
                .securityData()
                .tokens()
                .create(LOCAL, user, "test", role, null)
                .secret());
  }

  Client logIn(String user) {
    Answer answer =
        stranger().post("session", "{'user': '" + user + "', 'password': '" + PASSWORD + "'}");
    answer.ok();
    return new Client(
        "Cookie", answer.headers().firstValue("Set-Cookie").orElseThrow().split(";", 2)[0]);
  }

  @Override
  public void close() {
    server.close();
    demo.close();
  }
}

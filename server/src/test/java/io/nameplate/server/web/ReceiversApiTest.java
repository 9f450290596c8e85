package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.nameplate.host.Role;
import io.nameplate.host.care.Attention;
import io.nameplate.host.store.Matter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReceiversApiTest {
  @TempDir Path folder;

  @Test
  void noticesAndTrialsPassASilentReceiver() throws IOException {
    List<String> bodies = new CopyOnWriteArrayList<>();
    HttpServer chat =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    chat.createContext(
        "/s3cret",
        exchange -> {
          bodies.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    chat.start();
    String hooks =
        """
        notify:
          - webhook: http://127.0.0.1:%d/s3cret
          - webhook: http://127.0.0.1:%d/s3cret
          - {webhook: "http://127.0.0.1:%2$d/other-s3cret", events: drift}
        """;
    try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        Site site =
            new Site(folder, hooks.formatted(silent.getLocalPort(), chat.getAddress().getPort()))) {
      site.plant
          .care()
          .attention()
          .reportServer(
              "disk", new Attention.Finding(Matter.Severity.WARNING, "The disk is full", ""));
      site.addUser("ada", Role.ADMINISTRATOR);
      Site.Client engineer = site.token("ada", Role.ENGINEER);
      engineer.get("receivers").isProblem(403, "");
      engineer.post("receivers/2/trial", null).isProblem(403, "");
      Site.Client admin = site.token("ada", Role.ADMINISTRATOR);
      admin.post("receivers/4/trial", null).isProblem(404, "no receiver 4");
      assertThat(admin.post("receivers/2/trial", null).ok().get("delivered").asBoolean()).isTrue();
      assertThat(admin.post("receivers/3/trial", null).ok().get("text").asText())
          .isEqualTo("The trial was not delivered: it answered with HTTP status 404.");

      await()
          .atMost(Duration.ofSeconds(60))
          .until(() -> admin.get("receivers").ok().at("/1/delivered").asInt() == 1);
      assertThat(bodies)
          .hasSize(2)
          .anyMatch(body -> body.contains("trial, sent by ada"))
          .anyMatch(body -> body.contains("Server: The disk is full"));
      assertThat(admin.get("/metrics").text())
          .contains(
              "nameplate_notices_waiting{receiver=\"1\"} 1",
              "nameplate_notices_delivered_total{receiver=\"2\"} 1");
      assertThat(admin.get("receivers").text())
          .contains("webhook at http://127.0.0.1:")
          .doesNotContain("s3cret");
      assertThat(admin.get("audit?action=TRIAL_NOTICE").text())
          .contains("REFUSED", "DONE", "FAILED")
          .doesNotContain("s3cret");
      assertThat(engineer.get("audit").text()).doesNotContain("TRIAL_NOTICE");
    } finally {
      chat.stop(0);
    }
  }
}

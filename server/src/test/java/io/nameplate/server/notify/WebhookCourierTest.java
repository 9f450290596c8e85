package io.nameplate.server.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.nameplate.host.store.Notice;
import io.nameplate.server.config.NotifyEntry;
import io.nameplate.server.config.SecretFile;
import io.nameplate.server.config.WebhookUrl;
import io.nameplate.server.security.Holder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WebhookCourierTest {
  private static final Duration AMPLE = Duration.ofSeconds(60);
  private final List<String> bodies = new CopyOnWriteArrayList<>();
  @TempDir Path folder;

  private Peer.Script answering(String head) {
    return peer -> {
      bodies.add(peer.hearRequest());
      peer.say("HTTP/1.1 " + head + "\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
    };
  }

  private static Courier to(
      NotifyEntry.Destination destination, NotifyEntry.TrustFile trust, Duration limit) {
    return Couriers.of(new NotifyEntry(destination, Set.of(), List.of(), trust), limit);
  }

  private static NotifyEntry.Webhook hook(String start, Peer peer) {
    return new NotifyEntry.Webhook(
        WebhookUrl.parse(start + "127.0.0.1:" + peer.port() + "/s3cret?key=s3cret"));
  }

  private JsonNode post(NoticeMessage message) throws Exception {
    try (Peer peer = new Peer(answering("200 OK"))) {
      to(hook("http://", peer), null, AMPLE).send(message);
      return new JsonMapper().readTree(bodies.get(0));
    }
  }

  @Test
  void markupIsHarmlessInTheTextAndExactInTheRows() throws Exception {
    String text = "<!channel> @all [go](https://a.example) &lt;b\r\n# Überdruck";
    JsonNode body = post(Samples.saying(text));
    assertThat(body.get("text").asText())
        .endsWith(
            "FT101 (Line 1): ＜!channel＞ ＠all ［go］(https：//a.example) ＆lt;b # Überdruck\nCheck it.");
    JsonNode row = body.get("notices").get(0);
    assertThat(row.get("text").asText()).isEqualTo(text);
    assertThat(row.toString())
        .contains(
            "\"device\":\"FT101\"",
            "\"area\":\"Line 1\"",
            "\"kind\":\"health\"",
            "\"since\":\"2025-03-01T10:00:00Z\"",
            "\"cleared\":false");
  }

  @Test
  void aThousandNoticesHaveAShortText() throws Exception {
    JsonNode body =
        post(
            new NoticeMessage(
                IntStream.range(0, 1000)
                    .mapToObj(i -> Samples.outage("D" + i, "", "Not answering"))
                    .toList(),
                ""));
    assertThat(body.get("notices")).hasSize(1000);
    assertThat(body.get("text").asText())
        .startsWith("Nameplate: 1000 matters need attention\n")
        .containsPattern("and 9\\d\\d more")
        .hasSizeLessThan(4000);
  }

  @Test
  void theTextHasTheLastWordOnEachMatter() throws Exception {
    Notice began = Samples.outage("A", "", "Not answering");
    Notice ended = new Notice(0, began.time(), "", true, began.matter());
    assertThat(post(new NoticeMessage(List.of(began, ended, began), "")).get("text").asText())
        .contains("1 matter needs attention")
        .doesNotContain("Ended");
  }

  @Test
  void aRedirectIsNotFollowed() throws Exception {
    try (Peer other = new Peer(answering("200 OK"));
        Peer peer =
            new Peer(answering("307 Moved\r\nLocation: http://127.0.0.1:" + other.port()))) {
      assertThatThrownBy(() -> to(hook("http://", peer), null, AMPLE).send(Samples.saying("a")))
          .hasMessageContaining("307, a redirect");
      assertThat(other.heard).isEmpty();
    }
  }

  @Test
  void aReplyWithNoEndIsNotRead() throws Exception {
    try (Peer peer =
        new Peer(
            each -> {
              each.hearRequest();
              each.say("HTTP/1.1 200 OK\r\n\r\n");
              each.flood();
            })) {
      assertThat(to(hook("http://", peer), null, AMPLE).send(Samples.saying("a"))).isEmpty();
      await().until(() -> peer.heard.contains("(ended)"));
    }
  }

  @Test
  void aSilentReceiverIsGivenUp() throws Exception {
    try (Peer peer = new Peer(Peer::keepSilent)) {
      assertThatThrownBy(
              () ->
                  to(hook("http://", peer), null, Duration.ofMillis(100)).send(Samples.saying("a")))
          .hasMessageContaining("did not answer within");
    }
  }

  @Test
  void anEchoOfTheUrlIsNotQuoted() throws Exception {
    try (Peer peer = new Peer(each -> each.say(each.hear() + "\r\n\r\n"))) {
      Courier courier = to(hook("http://ada:s3cret@", peer), null, AMPLE);
      assertThatThrownBy(() -> courier.send(Samples.saying("a")))
          .hasMessage("the connection ended without an answer in HTTP")
          .hasNoCause();
      assertThat(courier.name()).isEqualTo("webhook at http://127.0.0.1:" + peer.port());
    }
  }

  @Test
  void theFileIsReadForEachMessageAndItsLoginIsSent() throws Exception {
    Path file = Files.writeString(folder.resolve("url"), "http://127.0.0.1:1/old");
    Courier courier = to(new NotifyEntry.WebhookFile(new SecretFile(file, "here")), null, AMPLE);
    try (Peer peer = new Peer(answering("204 No Content"))) {
      Files.writeString(file, "http://ada:p%40ss@127.0.0.1:" + peer.port() + "/new\n");
      courier.send(Samples.saying("a"));
      assertThat(peer.heard)
          .contains(
              "POST /new HTTP/1.1",
              "Authorization: Basic "
                  + Base64.getEncoder().encodeToString("ada:p@ss".getBytes(UTF_8)));
    }
  }

  @Test
  void aPlantsOwnAuthorityIsTrustedOnlyIfGiven() throws Exception {
    Holder own = Holder.client("chat");
    try (Peer peer =
        new Peer(
            each -> {
              each.encrypt(own);
              answering("200 OK").play(each);
            })) {
      assertThatThrownBy(() -> to(hook("https://", peer), null, AMPLE).send(Samples.saying("a")))
          .hasMessageContaining("certificate is not trusted");
      to(hook("https://", peer), new NotifyEntry.TrustFile(own.saveIn(folder), "here"), AMPLE)
          .send(Samples.saying("a"));
      assertThat(bodies).hasSize(1);
    }
  }
}

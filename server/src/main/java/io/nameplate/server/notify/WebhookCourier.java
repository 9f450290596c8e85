package io.nameplate.server.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.nameplate.server.config.WebhookUrl;
import io.nameplate.server.format.MatterView;
import io.nameplate.server.web.http.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;

/** Posts messages as JSON. */
final class WebhookCourier implements Courier {
  /** With the first and the last line this stays below 4,000, where chat services begin to cut. */
  private static final int MAX_TEXT = 3000;

  /** What chat services take for a mention, a link, an entity or a format. */
  private static final Pattern MARKUP =
      Pattern.compile("[<>@\\[\\]*`~\\\\]|&(?=#?\\w+;)|:(?=//)|(?<=(?i:www))\\.");

  private static final int TO_FULL_WIDTH = 0xFEE0;

  private final String name;
  private final String identity;
  private final Supplier<WebhookUrl> url;
  private final Duration limit;
  private final HttpClient http;

  record Body(String text, List<Row> notices) {}

  record Row(@JsonUnwrapped MatterView matter, boolean cleared, Instant time) {}

  WebhookCourier(
      String name, String identity, Supplier<WebhookUrl> url, SSLContext tls, Duration limit) {
    this.name = name;
    this.identity = identity;
    this.url = url;
    this.limit = limit;
    http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(limit)
            .sslContext(tls)
            .build();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String identity() {
    return identity;
  }

  @Override
  public String send(NoticeMessage message) throws NotDelivered {
    int status = post(request(message));
    if (status / 100 != 2) {
      throw new NotDelivered(
          "it answered with HTTP status "
              + status
              + (status / 100 == 3 ? ", a redirect, which is not followed" : ""),
          status == 413);
    }
    return "";
  }

  private HttpRequest request(NoticeMessage message) {
    List<Row> rows =
        message.notices().stream()
            .map(
                each ->
                    new Row(MatterView.of(each.matter(), each.area()), each.cleared(), each.time()))
            .toList();
    // Each service has its own escapes, but all of them show these forms as they are.
    String text =
        MARKUP
            .matcher(message.text(MAX_TEXT))
            .replaceAll(found -> Character.toString(found.group().charAt(0) + TO_FULL_WIDTH));
    URI address = url.get().secret();
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address)
            .header("Content-Type", "application/json")
            .header("User-Agent", "Nameplate")
            .POST(HttpRequest.BodyPublishers.ofByteArray(Json.bytes(new Body(text, rows))));
    String login = address.getUserInfo();
    if (login != null) {
      byte[] pair = (login.contains(":") ? login : login + ":").getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
    }
    return request.build();
  }

  /** The reply's body is never read: it may have no end, and it may quote the URL. */
  private int post(HttpRequest request) throws NotDelivered {
    CompletableFuture<HttpResponse<InputStream>> exchange =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofInputStream());
    try {
      HttpResponse<InputStream> reply = exchange.get(limit.toMillis(), TimeUnit.MILLISECONDS);
      reply.body().close();
      return reply.statusCode();
    } catch (TimeoutException late) {
      throw NotDelivered.after(limit);
    } catch (ExecutionException | IOException failure) {
      throw failure.getCause() instanceof HttpTimeoutException
          ? NotDelivered.after(limit)
          : NotDelivered.of(failure, "the connection ended without an answer in HTTP");
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw new NotDelivered("the server is stopping");
    } finally {
      exchange.cancel(true);
    }
  }
}

package io.nameplate.server.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;

/** A webhook's address. All but its scheme, host and port is secret, and is in no message. */
public record WebhookUrl(URI secret) {
  /** Throws {@link IllegalArgumentException}. */
  public static WebhookUrl parse(String text) {
    URI url;
    try {
      url = new URI(text.strip());
    } catch (URISyntaxException wrong) {
      // Not kept as the cause, since it quotes the URL.
      throw new IllegalArgumentException(
          "the URL is not valid at character "
              + (Math.max(0, wrong.getIndex()) + 1)
              + ": "
              + wrong.getReason().toLowerCase(Locale.ROOT));
    }
    if (!"http".equalsIgnoreCase(url.getScheme()) && !"https".equalsIgnoreCase(url.getScheme())) {
      throw new IllegalArgumentException(
          "the URL must start with https or http, a colon and two slashes");
    }
    if (url.getHost() == null) {
      throw new IllegalArgumentException("the URL has no valid host name or IP address");
    }
    if (url.getPort() == 0 || url.getPort() > 65535) {
      throw new IllegalArgumentException("the URL's port is not from 1 to 65535");
    }
    return new WebhookUrl(url);
  }

  @Override
  public String toString() {
    return secret.getScheme()
        + "://"
        + secret.getHost()
        + (secret.getPort() < 0 ? "" : ":" + secret.getPort());
  }
}

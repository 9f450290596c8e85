package io.nameplate.server.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * This server's place in a redundant pair.
 *
 * @param peer the other server's endpoint, with its port
 * @param peerUri the other server's application URI; null to take the one that it tells
 */
public record Redundancy(boolean primary, URI peer, @Nullable String peerUri) {
  private static final int DEFAULT_PORT = 4840;

  static @Nullable Redundancy read(YamlValue setting) {
    return setting
        .section(
            keys -> {
              String role = keys.get("role").orNull(value -> value.oneOf("primary", "standby"));
              URI peer = keys.get("peer").orNull(value -> value.parsed(Redundancy::endpoint));
              String uri = keys.get("peerUri").orNull(YamlValue::text);
              if (role != null && peer != null) {
                return Optional.of(new Redundancy(role.equals("primary"), peer, uri));
              }
              if (role != null || peer != null || uri != null) {
                throw setting.error("a pair needs both 'role' and 'peer'");
              }
              return Optional.<Redundancy>empty();
            })
        .orElse(null);
  }

  private static URI endpoint(String text) {
    try {
      URI url = new URI(text);
      if ("opc.tcp".equals(url.getScheme())
          && url.getHost() != null
          && url.getPort() != 0
          && url.getPort() <= 0xFFFF) {
        return new URI(
            "opc.tcp",
            null,
            url.getHost(),
            url.getPort() < 0 ? DEFAULT_PORT : url.getPort(),
            null,
            null,
            null);
      }
    } catch (URISyntaxException wrong) {
      // The one message below says more than the parser's.
    }
    throw new IllegalArgumentException(
        "expected an endpoint such as opc.tcp://other.example:4840, found '"
            + YamlValue.shorten(text)
            + "'");
  }
}

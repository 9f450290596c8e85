package io.nameplate.server.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The broker that values are published to.
 *
 * @param password null unless there is a {@code user}
 * @param trust null to trust the authorities that Java does
 */
public record MqttSettings(
    Broker broker,
    String publisherId,
    String prefix,
    @Nullable String user,
    @Nullable SecretFile password,
    NotifyEntry.@Nullable TrustFile trust) {
  /** The field that every message has beside the parameters. */
  public static final String HEALTH_FIELD = "DeviceHealth";

  private static final int MAX_TOPIC_PART = 200;

  /** An IPv6 {@code host} is in brackets. */
  public record Broker(boolean tls, String host, int port) {
    /** Its errors quote nothing, since a URL may hold a password. */
    private static Broker parse(String text) {
      if (text.contains("@")) {
        throw new IllegalArgumentException(
            "give the login under 'user' and 'passwordFile', and not in the URL");
      }
      try {
        URI url = new URI(text);
        String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
        boolean tls = scheme.equals("ssl") || scheme.equals("mqtts");
        if ((tls || scheme.equals("tcp") || scheme.equals("mqtt")) && url.getHost() != null) {
          if (url.getPort() == 0 || url.getPort() > 0xFFFF) {
            throw new IllegalArgumentException("the port is not from 1 to 65535");
          }
          if (url.getRawPath().length() > 1
              || url.getQuery() != null
              || url.getFragment() != null) {
            throw new IllegalArgumentException(
                "nothing may follow the host and port; the start of the topics goes under 'prefix'");
          }
          return new Broker(
              tls, url.getHost(), url.getPort() > 0 ? url.getPort() : tls ? 8883 : 1883);
        }
      } catch (URISyntaxException wrong) {
        // The parser's message would quote the text.
      }
      throw new IllegalArgumentException(
          "expected a URL with a host and the scheme ssl or mqtts, or without TLS tcp or mqtt");
    }

    @Override
    public String toString() {
      return (tls ? "ssl://" : "tcp://") + host + ":" + port;
    }
  }

  /** What the user may not have meant; {@code settings} is null without the key. */
  public static List<String> warnings(@Nullable MqttSettings settings, Set<String> publishing) {
    if (settings == null) {
      return publishing.isEmpty()
          ? List.of()
          : List.of(
              "nothing is published: device "
                  + Collections.min(publishing)
                  + " has 'publish', but there is no key 'mqtt'");
    }
    List<String> warnings = new ArrayList<>();
    if (publishing.isEmpty()) {
      warnings.add("mqtt: no device has 'publish', so only the status is published");
    }
    if (settings.password != null && !settings.broker.tls()) {
      warnings.add("mqtt: the password is sent unencrypted; use an ssl:// broker");
    }
    return warnings;
  }

  static @Nullable MqttSettings read(YamlValue setting, Path folder) {
    return NotifyEntry.hidingUrls(() -> setting.section(keys -> read(setting, keys, folder)))
        .orElse(null);
  }

  private static Optional<MqttSettings> read(YamlValue setting, YamlSection keys, Path folder) {
    Broker broker = keys.get("broker").orNull(url -> url.parsed(Broker::parse));
    String id = keys.get("publisherId").orNull(value -> value.parsed(MqttSettings::publisherId));
    String prefix = keys.get("prefix").or("opcua", value -> value.parsed(MqttSettings::prefix));
    String user = keys.get("user").orNull(value -> value.parsed(MqttSettings::plain));
    SecretFile password = keys.get("passwordFile").orNull(file -> SecretFile.of(file, folder));
    NotifyEntry.TrustFile trust =
        keys.get("trust").orNull(file -> NotifyEntry.TrustFile.of(file, folder));
    if (keys.all().isEmpty()) {
      return Optional.empty();
    }
    keys.finish(); // A misspelt key is the likeliest cause of what follows.
    if (broker == null || id == null) {
      throw setting.error(
          "the key '" + (broker == null ? "broker" : "publisherId") + "' is missing");
    }
    if (password != null && user == null) {
      throw keys.get("passwordFile").error("a password needs a 'user'");
    }
    if (trust != null && !broker.tls()) {
      throw keys.get("trust").error("it has no effect without TLS; give the broker the scheme ssl");
    }
    return Optional.of(new MqttSettings(broker, id, prefix, user, password, trust));
  }

  private static String publisherId(String text) {
    if (text.contains("/")) {
      throw new IllegalArgumentException("it is one level of a topic, and cannot contain '/'");
    }
    return topicPart(text);
  }

  private static String prefix(String text) {
    if (text.startsWith("/") || text.endsWith("/") || text.contains("//")) {
      throw new IllegalArgumentException(
          "a '/' may stand only between two levels, as in site/opcua");
    }
    if (text.startsWith("$")) {
      throw new IllegalArgumentException("topics that start with '$' are the broker's own");
    }
    return topicPart(text);
  }

  private static String topicPart(String text) {
    if (text.contains("+") || text.contains("#")) {
      throw new IllegalArgumentException("a topic cannot contain the wildcards '+' and '#'");
    }
    if (text.length() > MAX_TOPIC_PART) {
      throw new IllegalArgumentException("it has more than " + MAX_TOPIC_PART + " characters");
    }
    return plain(text);
  }

  /** A broker may close the connection at any of these characters. */
  private static String plain(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("it is empty");
    }
    if (text.codePoints()
        .anyMatch(
            each ->
                Character.isISOControl(each)
                    || !Character.isDefined(each)
                    || Character.getType(each) == Character.SURROGATE)) {
      throw new IllegalArgumentException("it contains a character that is not printable");
    }
    return text;
  }
}

package io.nameplate.server.config;

import java.time.Duration;
import java.util.List;

/** Parameters of one device that are sampled with no client, and how often. */
public record Sampling(List<String> names, Duration interval) {
  public static final Duration INTERVAL = Duration.ofSeconds(1);
  public static final Sampling NONE = new Sampling(List.of(), INTERVAL);

  public Sampling {
    names = names.stream().distinct().toList();
  }

  /** The parameters under a device's key, such as {@code record}, at its {@code sampling}. */
  static Sampling read(YamlSection keys, String key) {
    return new Sampling(
        keys.get(key).list(YamlValue::text),
        keys.get("sampling").or(INTERVAL, YamlValue::duration));
  }
}

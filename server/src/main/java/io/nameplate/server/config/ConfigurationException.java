package io.nameplate.server.config;

import io.nameplate.edd.source.SourceText;
import java.util.Set;

/** A configuration that cannot be used. The message is one line: file, line and cause. */
public final class ConfigurationException extends RuntimeException {
  private Set<String> knownKeys = Set.of();

  public ConfigurationException(String message) {
    super(SourceText.printable(message));
  }

  ConfigurationException inPlaceOf(Set<String> keys) {
    knownKeys = Set.copyOf(keys);
    return this;
  }

  /** For an unknown key, those that may stand in its place. */
  Set<String> knownKeys() {
    return knownKeys;
  }
}

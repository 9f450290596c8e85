package io.nameplate.server.config;

import static java.util.stream.Collectors.joining;

import io.nameplate.edd.source.SourceText;
import java.util.List;
import java.util.Set;

/** A configuration that cannot be used. The message has a line for each fault: place and cause. */
public final class ConfigurationException extends RuntimeException {
  private Set<String> knownKeys = Set.of();

  public ConfigurationException(String message) {
    this(List.of(message));
  }

  ConfigurationException(List<String> faults) {
    super(faults.stream().map(SourceText::printable).collect(joining("\n")));
  }

  public List<String> faults() {
    return String.valueOf(getMessage()).lines().toList();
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

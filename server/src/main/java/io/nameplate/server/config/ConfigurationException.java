package io.nameplate.server.config;

import io.nameplate.edd.source.SourceText;

/** A configuration that cannot be used. The message is one line: file, line and cause. */
public final class ConfigurationException extends RuntimeException {
  public ConfigurationException(String message) {
    super(SourceText.printable(message));
  }
}

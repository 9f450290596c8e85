package io.nameplate.drivers;

import java.util.Locale;
import java.util.Optional;

/** The words for true and false in a configuration. */
public final class Flags {
  private Flags() {}

  public static Optional<Boolean> parse(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> Optional.of(true);
      case "false", "no", "off" -> Optional.of(false);
      default -> Optional.empty();
    };
  }

  /** For {@link Driver#keys}: gives {@code true} or {@code false}. */
  public static String check(String text) {
    return parse(text)
        .orElseThrow(() -> new IllegalArgumentException("expected true or false"))
        .toString();
  }
}

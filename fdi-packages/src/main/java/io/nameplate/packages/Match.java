package io.nameplate.packages;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The description chosen for a device.
 *
 * @param ties others that fit just as well, which the user should be told about
 */
public record Match(Kind kind, Description description, List<Description> ties) {
  /** How well a description fits, best first. */
  public enum Kind {
    PINNED,
    EXACT,
    OLDER,
    /** A Profile package for the device's type, where nothing describes its product. */
    PROFILE,
    /** No file fits, and the device has listed its own parameters. */
    DEVICE,
    GENERIC;

    public boolean hasFile() {
      return this != DEVICE && this != GENERIC;
    }

    public boolean allowsWrites() {
      return this == PINNED || this == EXACT || this == DEVICE;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Match {
    ties = List.copyOf(ties);
  }

  /** The matched file's name, or null if no file fits. */
  public @Nullable String fileName() {
    return kind.hasFile() ? description.fileName() : null;
  }
}

package io.nameplate.packages.iodd;

import io.nameplate.packages.input.XmlElement;
import java.util.Locale;

/** What may be done with a variable or an item of a record. */
record AccessRights(boolean reads, boolean writes) {
  static final AccessRights READ = new AccessRights(true, false);
  static final AccessRights WRITE = new AccessRights(false, true);
  static final AccessRights BOTH = new AccessRights(true, true);

  /** Throws {@link IllegalArgumentException}. */
  static AccessRights of(XmlElement element, String key) {
    return switch (element.text(key).strip().toLowerCase(Locale.ROOT)) {
      case "ro" -> READ;
      case "wo" -> WRITE;
      case "rw" -> BOTH;
      default -> throw new IllegalArgumentException(key + " is none of ro, rw and wo");
    };
  }

  /** What IO-Link leaves of an index, whatever a file claims. A read of 50 moves a transfer on. */
  static AccessRights ofIndex(int index) {
    return switch (index) {
      case 0, 1, 40, 41 -> READ;
      case 2 -> WRITE;
      case 3, 50 -> new AccessRights(false, false);
      default -> BOTH;
    };
  }

  AccessRights and(AccessRights other) {
    return new AccessRights(reads && other.reads, writes && other.writes);
  }
}

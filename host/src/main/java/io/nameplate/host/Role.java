package io.nameplate.host;

import java.util.Locale;

/** What a user may do. Each role has the rights of those before it. */
public enum Role {
  /** Reads. */
  OBSERVER,
  /** Writes, runs methods and takes locks. */
  OPERATOR,
  /** Transfers, imports, changes the list of devices, and has raw access. */
  ENGINEER,
  /** Manages users and trust, and breaks locks. */
  ADMINISTRATOR;

  public boolean includes(Role other) {
    return compareTo(other) >= 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package io.nameplate.drivers;

/** What a request does to a device, from the most harmless up. */
public enum Effect {
  READ,
  SETTING,
  /** It starts, stops or resets something, so a restore sends it only if the user names it. */
  COMMAND,
  /** A controller owns it: it needs {@code writeOutputs}, and a restore must name it too. */
  OUTPUT,
  /** It carries other requests or opens a connection, so it cannot be checked and is not sent. */
  TUNNEL;

  public Effect max(Effect other) {
    return compareTo(other) >= 0 ? this : other;
  }
}

package io.nameplate.transport.channel;

/** Whether a link sends its requests over an explicit (class 3) connection. */
public enum Messaging {
  /** Only what is too large for an unconnected message, or what the device refuses without one. */
  AUTO,
  /** Everything but the identity check, as long as the device grants a connection. */
  CONNECTED,
  /** Nothing: no connection is ever asked for. */
  UNCONNECTED
}

package io.nameplate.simulator.profinet;

/** A habit or a fault of a station, which {@link StationFaults} switches on. */
public enum StationFault {
  /** Replies leave from another port than the one that it listens on. */
  OTHER_PORT,
  /** Replies leave from another loopback address. */
  OTHER_ADDRESS,
  /** Replies are big-endian, whatever the request is. */
  BIG_ENDIAN,
  /** Replies come in small fragments, each of which waits for the one before to be acknowledged. */
  FRAGMENTS,
  /** The endpoint mapper lists itself before the device. */
  MAPPER_FIRST,
  /** Every other read is answered "busy". */
  BUSY,
  /** Every third reply to a lookup or an implicit read is lost. */
  LOSSY,
  /** Writes take effect, and their replies are lost. */
  LOST_WRITE_REPLIES,
  /** Nothing is done or answered. */
  SILENT,
  /** Each reply is sent twice. */
  DUPLICATE_REPLIES,
  /** Each reply is held back until the next call comes. */
  LATE_REPLIES,
  /** A reply lacks its last byte, though its header counts it. */
  SHORT_DATAGRAMS,
  /** A reply lacks its last byte, and only the lengths in its body show that. */
  SHORT_BODIES,
  /** It refuses a device-access AR. */
  NO_DEVICE_ACCESS,
  /** Another tool has its one device-access AR. */
  AR_TAKEN,
  /** It lacks the records F821, F840 and F80C, as old devices do. */
  NO_DEVICE_RECORDS,
  /** Its boot time is always 0, so that a restart does not show. */
  NO_BOOT_TIME
}

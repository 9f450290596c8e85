package io.nameplate.transport.channel;

import io.nameplate.transport.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * What a command of a description addresses, and how: in CIP a service and a path. Each protocol
 * has its own record. The executor compares targets, and never looks inside.
 */
public interface Target {
  /** What a protocol knows of an operation without any description. */
  enum Access {
    /** It changes nothing. */
    READ,
    /** Only the vendor knows what it does. */
    VENDOR,
    CHANGE
  }

  Access access();

  /** Whether its reply is one value and no more, so that a longer one is of another type. */
  default boolean givesOneValue() {
    return false;
  }

  /**
   * Where the value lies, the same for reading and writing it. Saved values are stored with this
   * text and compared by it, so its form never changes.
   */
  String location();

  /** The operation in words, such as {@code service 0x4B}. */
  String operation();

  /** The target that sets the data that this one reads. */
  Target forWriting();

  /** The target that reads the very data that this one sets, if there is one. */
  @Nullable Target forReading();

  default Request request(Bytes data) {
    return new Request.To(this, data);
  }

  /** Whether a READ may use it. No trust makes a write or a reset a read. */
  default boolean mayRead(boolean trustVendorReads) {
    return access() == Access.READ || (trustVendorReads && access() == Access.VENDOR);
  }
}

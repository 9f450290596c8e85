package io.nameplate.transport.iolink;

import io.nameplate.transport.channel.Target;
import org.jspecify.annotations.Nullable;

/**
 * An index of an IO-Link device, or an item in it. Data is big-endian.
 *
 * @param subindex 0 for the whole index, as every read has it
 * @param form how the channel fits the data on the wire to a layout of fixed length
 * @param bytes that length
 */
public record Isdu(int index, int subindex, boolean writes, Form form, int bytes)
    implements Target {
  /** The protocol of a sensor's identity and endpoint. It is stored. */
  public static final String PROTOCOL = "iolink";

  /** What differs between the wire and the layout. */
  public enum Form {
    /** Nothing. */
    EXACT,
    /**
     * A text or a list of events: zeros fill up a shorter reply, and those that end a write are
     * left off.
     */
    SHORTER,
    /** One byte, in which true is written as 0xFF. */
    BOOLEAN
  }

  @Override
  public Access access() {
    return writes ? Access.CHANGE : Access.READ;
  }

  @Override
  public String location() {
    return "index " + index + (subindex == 0 ? "" : ", subindex " + subindex);
  }

  @Override
  public String operation() {
    return writes ? "ISDU write" : "ISDU read";
  }

  @Override
  public Isdu forWriting() {
    return new Isdu(index, subindex, true, form, bytes);
  }

  @Override
  public @Nullable Isdu forReading() {
    return subindex == 0 ? new Isdu(index, 0, false, form, bytes) : null;
  }
}

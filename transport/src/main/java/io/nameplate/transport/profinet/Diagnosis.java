package io.nameplate.transport.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.List;

/**
 * One pending diagnosis.
 *
 * @param channel {@link #WHOLE_SUBMODULE}, or the channel's number
 * @param qualifier a number with one bit set if the severity is {@code QUALIFIED}
 */
public record Diagnosis(
    long api, int slot, int subslot, int channel, Severity severity, long qualifier, Cause cause) {
  public static final int WHOLE_SUBMODULE = 0x8000;

  private static final int CHANNEL = 0x8000;
  private static final int EXTENDED = 0x8002;
  private static final int QUALIFIED = 0x8003;

  /** In the order of their numbers. */
  public enum Severity {
    FAULT,
    MAINTENANCE_REQUIRED,
    MAINTENANCE_DEMANDED,
    QUALIFIED
  }

  /** What is wrong. */
  public sealed interface Cause {}

  /** The extended type and the added value are 0 if the entry has none. */
  public record ChannelError(int type, int extendedType, long addedValue) implements Cause {}

  /** Bytes in a format of the vendor's, or in one that is not known here. */
  public record VendorData(int format, Bytes data) implements Cause {}

  public static List<Diagnosis> allIn(Bytes record) {
    List<Diagnosis> found = new ArrayList<>();
    for (Block block : Block.allOf(0x0010, record)) {
      ByteReader in = block.reader();
      long api = block.minor() == 0 ? 0 : in.u32();
      int slot = in.u16();
      int subslot = in.u16();
      int ownChannel = in.u16();
      int ownProperties = in.u16();
      int format = in.u16();
      if (format != CHANNEL && format != EXTENDED && format != QUALIFIED) {
        if (isPending(ownProperties)) {
          found.add(
              new Diagnosis(
                  api,
                  slot,
                  subslot,
                  ownChannel,
                  severityIn(ownProperties),
                  0,
                  new VendorData(format, in.rest())));
        }
        continue;
      }
      while (in.remaining() > 0) {
        int channel = in.u16();
        int properties = in.u16();
        int type = in.u16();
        ChannelError error =
            format == CHANNEL
                ? new ChannelError(type, 0, 0)
                : new ChannelError(type, in.u16(), in.u32());
        long qualifier = format == QUALIFIED ? in.u32() : 0;
        if (isPending(properties)) {
          found.add(
              new Diagnosis(api, slot, subslot, channel, severityIn(properties), qualifier, error));
        }
      }
    }
    return found;
  }

  /** 2 and 3 say that it has gone. Some devices leave the field 0. */
  private static boolean isPending(int properties) {
    return (properties >> 11 & 3) < 2;
  }

  private static Severity severityIn(int properties) {
    return Severity.values()[properties >> 9 & 3];
  }
}

package io.nameplate.benchmarks;

import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.jspecify.annotations.Nullable;

/**
 * A synthetic device's value, which says where it comes from and when it was read.
 *
 * @param foreign whether another product gave it, in the device's place
 * @param millis the low bits of the machine's clock; only differences have a meaning
 */
record ValueStamp(int device, boolean foreign, int parameter, int millis) {
  static int now() {
    return (int) System.currentTimeMillis();
  }

  static ValueStamp of(long bits) {
    return new ValueStamp(
        (int) (bits >>> 48), ((bits >>> 47) & 1) == 1, (int) (bits >>> 32) & 0x7FFF, (int) bits);
  }

  /**
   * The stamp in a Good value, or null if it holds none or one from another place than the tag's.
   */
  static @Nullable ValueStamp in(DataValue value, GatewayTag tag) {
    ValueStamp stamp = value.value().value() instanceof ULong bits ? of(bits.longValue()) : null;
    return stamp != null
            && !stamp.foreign
            && stamp.device == tag.device()
            && tag.name().equals("Param" + stamp.parameter)
        ? stamp
        : null;
  }

  long bits() {
    return ((long) device << 48)
        | (foreign ? 1L << 47 : 0)
        | ((long) parameter << 32)
        | Integer.toUnsignedLong(millis);
  }
}

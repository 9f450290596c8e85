package io.nameplate.transport.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import java.nio.ByteOrder;
import java.util.UUID;

/** A UUID on the wire: its first three fields follow the byte order, and the rest never does. */
public final class Uuids {
  public static final UUID NIL = new UUID(0, 0);

  private Uuids() {}

  public static UUID read(ByteReader in) {
    long high = in.u32() << 32 | (long) in.u16() << 16 | in.u16();
    return new UUID(high, in.bytes(8).reader(ByteOrder.BIG_ENDIAN).i64());
  }

  public static ByteWriter write(ByteWriter out, UUID id) {
    long high = id.getMostSignificantBits();
    return out.u32(high >>> 32)
        .u16((int) (high >>> 16))
        .u16((int) high)
        .bytes(new ByteWriter(ByteOrder.BIG_ENDIAN).i64(id.getLeastSignificantBits()).toBytes());
  }
}

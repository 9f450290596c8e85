package io.nameplate.transport.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The lookup by which a device lists its RPC interfaces, one for each call. */
public final class EndpointMapper {
  public static final RpcPacket.Procedure LOOKUP =
      new RpcPacket.Procedure(
          Uuids.NIL, UUID.fromString("e1af8308-5d1f-11c9-91a4-08002b14a0fa"), 3, 2);

  private static final int PRODUCT_BYTES = 25;

  /** The place in the list. */
  public record Handle(long attributes, UUID id) {
    public static final Handle START = new Handle(0, Uuids.NIL);
  }

  /**
   * One entry.
   *
   * @param device null if the entry is not that of an IO device
   * @param product the device's own words for its type
   */
  public record Entry(Handle next, @Nullable DeviceObject device, String product) {}

  private EndpointMapper() {}

  /** Little-endian. */
  public static Bytes request(Handle handle) {
    ByteWriter out =
        new ByteWriter().u32(0).u32(1).zeros(16).u32(2).zeros(20).u32(1).u32(handle.attributes());
    return Uuids.write(out, handle.id()).u32(1).toBytes();
  }

  /** Empty at the end of the list. */
  public static Optional<Entry> reply(RpcPacket packet) {
    ByteReader in = packet.reader();
    Handle next = new Handle(in.u32(), Uuids.read(in));
    if (in.u32() == 0) {
      return Optional.empty();
    }
    in.skip(12);
    UUID object = Uuids.read(in);
    in.skip(8);
    Bytes annotation = in.bytes((int) in.u32());
    return Optional.of(
        new Entry(
            next,
            DeviceObject.in(object).orElse(null),
            Block.text(annotation.slice(0, Math.min(PRODUCT_BYTES, annotation.size())))));
  }
}

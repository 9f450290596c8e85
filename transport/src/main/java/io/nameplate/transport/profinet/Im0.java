package io.nameplate.transport.profinet;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;

/**
 * I&M0, the nameplate of a device or a module, without the counter that each write changes.
 *
 * @param supported bit n is set if it has I&Mn
 */
public record Im0(
    int vendorId,
    String orderId,
    String serialNumber,
    int hardwareRevision,
    String softwareRevision,
    int major,
    int minor,
    int profileId,
    int supported) {
  /** Of what has none. */
  public static final Im0 NONE = new Im0(0, "", "", 0, "", 0, 0, 0, 0);

  public static Im0 decode(Bytes record) {
    ByteReader in = Block.firstOf(0x0020, record).reader();
    int vendorId = in.u16();
    String orderId = Block.text(in.bytes(20));
    String serialNumber = Block.text(in.bytes(16));
    int hardware = in.u16();
    String prefix = Block.text(in.bytes(1));
    int major = in.u8();
    int minor = in.u8();
    String software = prefix + major + "." + minor + "." + in.u8();
    in.skip(2);
    int profileId = in.u16();
    in.skip(4);
    return new Im0(
        vendorId, orderId, serialNumber, hardware, software, major, minor, profileId, in.u16());
  }
}

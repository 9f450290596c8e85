package io.nameplate.transport.cip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the Identity object says of a device, less its changing status word. */
public record CipIdentity(
    int vendorId,
    int deviceType,
    int productCode,
    int majorRevision,
    int minorRevision,
    long serialNumber,
    String productName) {
  public static final CipPath PATH = CipPath.of(CipClass.IDENTITY, 1);

  /**
   * Decodes attributes 1 to 7, as Get_Attributes_All and ListIdentity give them; more may follow.
   */
  public static CipIdentity decode(Bytes data) {
    ByteReader in = data.reader();
    int vendorId = in.u16();
    int deviceType = in.u16();
    int productCode = in.u16();
    int major = in.u8() & 0x7F; // The top bit is reserved.
    int minor = in.u8();
    in.skip(2);
    long serial = in.u32();
    // Some devices pad the name with NULs or blanks, or count more characters than they send.
    String name = new String(in.bytes(Math.min(in.u8(), in.remaining())).toArray(), ISO_8859_1);
    int end = name.indexOf(0);
    return new CipIdentity(
        vendorId,
        deviceType,
        productCode,
        major,
        minor,
        serial,
        (end < 0 ? name : name.substring(0, end)).strip());
  }

  /** Attributes 1 to 7. */
  public List<Bytes> attributes(int statusWord) {
    byte[] name = productName.getBytes(ISO_8859_1);
    int length = Math.min(name.length, 0xFF);
    return Stream.of(
            new ByteWriter().u16(vendorId),
            new ByteWriter().u16(deviceType),
            new ByteWriter().u16(productCode),
            new ByteWriter().u8(majorRevision).u8(minorRevision),
            new ByteWriter().u16(statusWord),
            new ByteWriter().u32(serialNumber),
            new ByteWriter().u8(length).bytes(Bytes.copyOf(name, 0, length)))
        .map(ByteWriter::toBytes)
        .toList();
  }

  public Bytes encode(int statusWord) {
    ByteWriter out = new ByteWriter();
    attributes(statusWord).forEach(out::bytes);
    return out.toBytes();
  }

  /** Eight upper-case hex digits (IEC 62769-102-2, 5.8). */
  public String serialText() {
    return "%08X".formatted(serialNumber);
  }

  /** For example {@code 2.15} (IEC 62769-102-2, 5.7). */
  public String revisionText() {
    return majorRevision + "." + minorRevision;
  }

  public DeviceIdentity toDeviceIdentity() {
    return new DeviceIdentity(
        DeviceIdentity.DEFAULT_PROTOCOL,
        vendorId,
        deviceType,
        productCode,
        majorRevision,
        minorRevision,
        revisionText(),
        serialText(),
        productName,
        Map.of());
  }

  /** The reverse of {@link #toDeviceIdentity}, for an identity of this protocol. */
  public static CipIdentity of(DeviceIdentity identity) {
    return new CipIdentity(
        identity.vendorId(),
        requireNonNull(identity.deviceType()),
        identity.productCode(),
        identity.majorRevision(),
        identity.minorRevision(),
        Long.parseLong(identity.serialText(), 16),
        identity.productName());
  }
}

package io.nameplate.transport.profinet.dcp;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.NetworkItem;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * One request to all stations, and its replies, as whole Ethernet frames.
 *
 * @param xid which the replies repeat
 * @param delayFactor stations spread their replies over this many times 10 ms
 */
record DcpIdentify(int xid, int delayFactor) {
  static final int ETHER_TYPE = 0x8892;

  private static final Bytes ALL_STATIONS = Bytes.hex("01 0E CF 00 00 00");
  private static final int VLAN = 0x8100;
  private static final int SERVICE_VLAN = 0x88A8;
  private static final int SHORTEST_FRAME = 60;
  private static final int REQUEST_FRAME = 0xFEFE;
  private static final int REPLY_FRAME = 0xFEFF;
  private static final int IDENTIFY_REQUEST = 0x0500;
  private static final int IDENTIFY_SUCCESS = 0x0501;

  // Each is an option and a suboption.
  private static final int ALL = 0xFFFF;
  private static final int IP_PARAMETER = 0x0102;
  private static final int PRODUCT = 0x0201;
  private static final int NAME = 0x0202;
  private static final int DEVICE_ID = 0x0203;
  private static final int ROLE = 0x0204;

  Bytes request(Bytes ownMac) {
    return new ByteWriter(BIG_ENDIAN)
        .bytes(ALL_STATIONS)
        .bytes(ownMac)
        .u16(ETHER_TYPE)
        .u16(REQUEST_FRAME)
        .u16(IDENTIFY_REQUEST)
        .u32(xid)
        .u16(delayFactor)
        .u16(4)
        .u16(ALL)
        .u16(0)
        .growTo(SHORTEST_FRAME)
        .toBytes();
  }

  /**
   * Empty for a frame that is no reply to this request, such as cyclic data.
   *
   * @throws MalformedException if it is one, and cannot be read
   */
  Optional<DcpStation> stationIn(Bytes frame) {
    ByteReader in = frame.reader(BIG_ENDIAN);
    if (!passHeaders(in)) {
      return Optional.empty();
    }
    Bytes mac = frame.slice(6, 12);
    if ((mac.get(0) & 1) != 0) {
      throw new MalformedException("its sender is a multicast address");
    }
    in.skip(2);
    Map<Integer, Bytes> blocks = blocksIn(in.bytes(in.u16()));
    ByteReader ids =
        value(blocks, DEVICE_ID)
            .orElseThrow(() -> new MalformedException("it has no vendor and device id"));
    return Optional.of(
        new DcpStation(
            NetworkItem.macText(mac),
            value(blocks, IP_PARAMETER).map(ip -> (int) ip.u32()).orElse(0),
            text(blocks, NAME),
            text(blocks, PRODUCT),
            ids.u16(),
            ids.u16(),
            value(blocks, ROLE).map(ByteReader::u8).orElse(0)));
  }

  private boolean passHeaders(ByteReader in) {
    try {
      in.skip(12);
      int type = in.u16();
      while (type == VLAN || type == SERVICE_VLAN) {
        in.skip(2);
        type = in.u16();
      }
      return type == ETHER_TYPE
          && in.u16() == REPLY_FRAME
          && in.u16() == IDENTIFY_SUCCESS
          && (int) in.u32() == xid;
    } catch (MalformedException tooShortToTell) {
      return false;
    }
  }

  private static Map<Integer, Bytes> blocksIn(Bytes data) {
    Map<Integer, Bytes> blocks = new HashMap<>();
    ByteReader in = data.reader(BIG_ENDIAN);
    while (in.remaining() > 0) {
      int option = in.u16();
      blocks.putIfAbsent(option, in.bytes(in.u16()));
      // The length of the data may leave out the last block's pad.
      in.skip(Math.min(in.position() % 2, in.remaining()));
    }
    return blocks;
  }

  /** What follows a block's two bytes of information. */
  private static Optional<ByteReader> value(Map<Integer, Bytes> blocks, int option) {
    Optional<ByteReader> value =
        Optional.ofNullable(blocks.get(option)).map(block -> block.reader(BIG_ENDIAN));
    value.ifPresent(in -> in.skip(2));
    return value;
  }

  private static String text(Map<Integer, Bytes> blocks, int option) {
    return value(blocks, option).map(in -> Block.text(in.rest())).orElse("");
  }
}

package io.nameplate.simulator.profinet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.groupingBy;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.Block;
import io.nameplate.transport.profinet.Diagnosis;
import io.nameplate.transport.profinet.Submodule;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Encodes the standard records that a station gives. */
final class StandardRecords {
  private StandardRecords() {}

  static Bytes block(int type, int minor, ByteWriter content) {
    return new Block(type, minor, content.toBytes()).encode();
  }

  /** Cut, or filled with blanks. */
  static Bytes text(String text, int width) {
    return Bytes.copyOf((text + " ".repeat(width)).getBytes(ISO_8859_1), 0, width);
  }

  static Bytes apis(List<Submodule> plugged) {
    List<Long> apis = plugged.stream().map(Submodule::api).distinct().toList();
    ByteWriter out = Block.writer().u16(apis.size());
    apis.forEach(out::u32);
    return block(0x001A, 0, out);
  }

  /** The layout that RealIdentificationData and the I&M filter share. */
  static Bytes submodules(int type, int minor, List<Submodule> listed) {
    Map<Long, Map<Integer, List<Submodule>>> apis =
        listed.stream()
            .collect(
                groupingBy(
                    Submodule::api,
                    TreeMap::new,
                    groupingBy(Submodule::slot, TreeMap::new, Collectors.toList())));
    ByteWriter out = Block.writer().u16(apis.size());
    apis.forEach(
        (api, slots) -> {
          out.u32(api).u16(slots.size());
          slots.forEach(
              (slot, subslots) -> {
                out.u16(slot).u32(subslots.get(0).moduleIdent()).u16(subslots.size());
                subslots.forEach(each -> out.u16(each.subslot()).u32(each.ident()));
              });
        });
    return block(type, minor, out);
  }

  /** Hardware revision 1 and software V1.0.0, with I&M1 to 3. */
  static Bytes im0(int vendorId, String orderId, String serialNumber, int changes) {
    return block(
        0x0020,
        0,
        Block.writer()
            .u16(vendorId)
            .bytes(text(orderId, 20))
            .bytes(text(serialNumber, 16))
            .u16(1)
            .u8('V')
            .u8(1)
            .u16(0)
            .u16(changes)
            .u32(0)
            .u16(0x0101)
            .u16(0b1110));
  }

  static Bytes inputs(Bytes data, boolean valid) {
    return block(
        0x0015,
        0,
        Block.writer().u8(1).u8(0x80).u8(1).u8(valid ? 0x80 : 0).u16(data.size()).bytes(data));
  }

  static Bytes diagnoses(Stream<Diagnosis> pending) {
    ByteWriter out = Block.writer();
    pending.forEach(each -> out.bytes(diagnosis(each)));
    return out.toBytes();
  }

  static Bytes networkInterface(String name, Bytes mac, int ip) {
    ByteWriter out = aligned(counted(Block.writer(), name)).bytes(mac);
    return block(0x0240, 0, aligned(out).u32(ip).u32(0xFF00_0000L).u32(0));
  }

  /** {@code neighbour} is such as {@code port-003.switch-1}. Without one, the link is down. */
  static Bytes port(Submodule port, @Nullable String neighbour) {
    ByteWriter out = aligned(Block.writer()).u16(port.slot()).u16(port.subslot());
    counted(out, String.format(Locale.ROOT, "port-%03d", port.subslot() & 0xFF));
    aligned(out.u8(neighbour == null ? 0 : 1));
    if (neighbour != null) {
      int dot = neighbour.indexOf('.');
      counted(counted(out, neighbour.substring(0, dot)), neighbour.substring(dot + 1));
      aligned(aligned(out).u32(0).bytes(Bytes.hex("02 00 00 00 00 FE")));
    }
    // 100BASE-TX in full duplex, forwarding, on copper.
    aligned(out.u16(0x0010)).zeros(8).u8(4).u8(neighbour == null ? 2 : 1);
    return block(0x020F, 0, aligned(out).u32(1));
  }

  private static Bytes diagnosis(Diagnosis pending) {
    int appears = 1 << 11;
    int properties =
        appears
            | switch (pending.severity()) {
              case FAULT -> 0;
              case MAINTENANCE_REQUIRED -> 0x200;
              case MAINTENANCE_DEMANDED -> 0x400;
              case QUALIFIED -> 0x600;
            };
    ByteWriter out = Block.writer().u32(pending.api()).u16(pending.slot()).u16(pending.subslot());
    if (pending.cause() instanceof Diagnosis.VendorData vendor) {
      out.u16(pending.channel()).u16(properties).u16(vendor.format()).bytes(vendor.data());
    } else if (pending.cause() instanceof Diagnosis.ChannelError error) {
      int format =
          pending.severity() == Diagnosis.Severity.QUALIFIED
              ? 0x8003
              : error.extendedType() != 0 ? 0x8002 : 0x8000;
      out.u16(Diagnosis.WHOLE_SUBMODULE)
          .u16(appears)
          .u16(format)
          .u16(pending.channel())
          .u16(properties)
          .u16(error.type());
      if (format != 0x8000) {
        out.u16(error.extendedType()).u32(error.addedValue());
      }
      if (format == 0x8003) {
        out.u32(pending.qualifier());
      }
    }
    return block(0x0010, 1, out);
  }

  private static ByteWriter counted(ByteWriter out, String text) {
    int length = Math.min(240, text.length());
    return out.u8(length).bytes(text(text, length));
  }

  /** Pads count from the start of the block's header. */
  private static ByteWriter aligned(ByteWriter content) {
    return content.zeros(Math.floorMod(-content.size() - Block.HEADER_BYTES, 4));
  }
}

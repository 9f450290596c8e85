package io.nameplate.transport.profinet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * One of the blocks of which requests and standard records are made. They are always big-endian.
 *
 * @param minor the second number of its version
 */
public record Block(int type, int minor, Bytes content) {
  public static final int HEADER_BYTES = 6;

  public static ByteWriter writer() {
    return new ByteWriter(ByteOrder.BIG_ENDIAN);
  }

  /** The next block. */
  public static Block read(ByteReader in) {
    int type = in.u16();
    int length = in.u16();
    in.skip(1);
    int minor = in.u8();
    return new Block(type, minor, in.bytes(length - 2));
  }

  /** The blocks of one type in a record. */
  public static List<Block> allOf(int type, Bytes data) {
    List<Block> found = new ArrayList<>();
    for (ByteReader in = data.reader(ByteOrder.BIG_ENDIAN); in.remaining() >= HEADER_BYTES; ) {
      Block block = read(in);
      if (block.type() == type) {
        found.add(block);
      }
    }
    return found;
  }

  public static Block firstOf(int type, Bytes data) {
    return allOf(type, data).stream()
        .findFirst()
        .orElseThrow(
            () -> new MalformedException("the record lacks its block 0x%04X".formatted(type)));
  }

  /** A text without the blanks or zeros that fill its field. */
  public static String text(Bytes field) {
    String text = new String(field.toArray(), ISO_8859_1);
    int nul = text.indexOf(0);
    return (nul < 0 ? text : text.substring(0, nul)).strip();
  }

  /** Stands after the header, and counts its position from the block's start, as pads do. */
  public ByteReader reader() {
    ByteReader in = encode().reader(ByteOrder.BIG_ENDIAN);
    in.skip(HEADER_BYTES);
    return in;
  }

  public Bytes encode() {
    return writer().u16(type).u16(content.size() + 2).u8(1).u8(minor).bytes(content).toBytes();
  }
}

package io.nameplate.transport.enip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;

/**
 * An encapsulation message.
 *
 * @param context the sender context, which a reply repeats
 */
public record Frame(int command, long session, long status, long context, Bytes data) {
  public static final int PORT = 44818;
  public static final int HEADER_BYTES = 24;

  /** The most bytes in an unconnected CIP message. */
  public static final int MAX_UNCONNECTED = 504;

  public static final int NOP = 0x00;
  public static final int LIST_SERVICES = 0x04;
  public static final int LIST_IDENTITY = 0x63;
  public static final int REGISTER_SESSION = 0x65;
  public static final int UNREGISTER_SESSION = 0x66;
  public static final int SEND_RR_DATA = 0x6F;
  public static final int SEND_UNIT_DATA = 0x70;

  public static final int UNSUPPORTED_COMMAND = 0x01;
  public static final int OUT_OF_MEMORY = 0x02;
  public static final int INCORRECT_DATA = 0x03;
  public static final int INVALID_SESSION = 0x64;
  public static final int INVALID_LENGTH = 0x65;
  public static final int UNSUPPORTED_VERSION = 0x69;

  /** The data of RegisterSession: protocol version 1, no options. */
  public static final Bytes VERSION_1 = Bytes.hex("01 00 00 00");

  /** Decodes one frame, and nothing past its length field. */
  public static Frame decode(Bytes bytes) {
    ByteReader in = bytes.reader();
    int command = in.u16();
    int length = in.u16();
    long session = in.u32();
    long status = in.u32();
    long context = in.i64();
    in.skip(4);
    return new Frame(command, session, status, context, in.bytes(length));
  }

  public Bytes encode() {
    return new ByteWriter()
        .u16(command)
        .u16(data.size())
        .u32(session)
        .u32(status)
        .i64(context)
        .u32(0)
        .bytes(data)
        .toBytes();
  }

  public Frame reply(long status, Bytes data) {
    return new Frame(command, session, status, context, data);
  }

  /** For example {@code invalid session handle (encapsulation status 0x64)}. */
  public String statusText() {
    String name =
        switch ((int) status) {
          case 0 -> "success";
          case UNSUPPORTED_COMMAND -> "unsupported command";
          case OUT_OF_MEMORY -> "out of memory or sessions";
          case INCORRECT_DATA -> "incorrect data";
          case INVALID_SESSION -> "invalid session handle";
          case INVALID_LENGTH -> "invalid length";
          case UNSUPPORTED_VERSION -> "unsupported protocol version";
          default -> "unknown error";
        };
    return "%s (encapsulation status 0x%02X)".formatted(name, status);
  }
}

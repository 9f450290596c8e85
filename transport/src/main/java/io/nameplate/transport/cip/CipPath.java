package io.nameplate.transport.cip;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;

/** A request path, held as the padded EPATH that goes on the wire. */
public record CipPath(Bytes bytes) {
  public static final CipPath EMPTY = new CipPath(Bytes.EMPTY);

  /** The logical segment types, with the segment byte of their 8-bit form. */
  public enum Logical {
    CLASS(0x20),
    INSTANCE(0x24),
    MEMBER(0x28),
    CONNECTION_POINT(0x2C),
    ATTRIBUTE(0x30);

    private final int code;

    Logical(int code) {
      this.code = code;
    }

    public int code() {
      return code;
    }
  }

  public CipPath {
    if (bytes.size() % 2 != 0 || bytes.size() > 2 * 0xFF) {
      throw new IllegalArgumentException(
          "a path has up to 255 whole words, not " + bytes.size() + " bytes");
    }
  }

  public static CipPath of(int classId, long instance) {
    return EMPTY.then(Logical.CLASS, classId).then(Logical.INSTANCE, instance);
  }

  public static CipPath of(int classId, long instance, int attribute) {
    return of(classId, instance).then(Logical.ATTRIBUTE, attribute);
  }

  /** Adds a segment in the smallest form that holds its value: some devices refuse wider ones. */
  public CipPath then(Logical type, long value) {
    if (value < 0 || value > 0xFFFF_FFFFL) {
      throw new IllegalArgumentException(type + " " + value + " does not fit 32 bits");
    }
    ByteWriter out = new ByteWriter().bytes(bytes);
    if (value <= 0xFF) {
      out.u8(type.code).u8((int) value);
    } else if (value <= 0xFFFF) {
      out.u8(type.code | 1).u8(0).u16((int) value);
    } else {
      out.u8(type.code | 2).u8(0).u32(value);
    }
    return new CipPath(out.toBytes());
  }

  @Override
  public String toString() {
    return bytes.toString();
  }
}

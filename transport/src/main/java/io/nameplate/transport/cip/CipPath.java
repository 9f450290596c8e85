package io.nameplate.transport.cip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request path, held as the padded EPATH that goes on the wire. */
public record CipPath(Bytes bytes) {
  public static final CipPath EMPTY = new CipPath(Bytes.EMPTY);

  private static final int SYMBOL = 0x91;
  private static final Pattern TAG_PART =
      Pattern.compile("([^\\[\\]\\s]+)(?:\\[(\\d{1,10}(?:,\\d{1,10}){0,7})])?");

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

  public static CipPath of(List<PathSegment> segments) {
    CipPath path = EMPTY;
    for (PathSegment segment : segments) {
      path =
          segment instanceof PathSegment.Numbered numbered
              ? path.then(numbered.type(), numbered.value())
              : path.then(((PathSegment.Symbol) segment).name());
    }
    return path;
  }

  /** The path of a symbol with its members and indices, such as {@code Line.Speed[2]}. */
  public static CipPath symbolic(String name) {
    CipPath path = EMPTY;
    for (String part : name.split("\\.", -1)) {
      Matcher form = TAG_PART.matcher(part);
      if (!form.matches()) {
        throw new IllegalArgumentException(
            "\"" + name + "\" is not a symbol, such as Line.Speed[2]");
      }
      path = path.then(form.group(1));
      if (form.group(2) != null) {
        for (String index : form.group(2).split(",", -1)) {
          path = path.then(Logical.MEMBER, Long.parseLong(index));
        }
      }
    }
    return path;
  }

  /** Parses a padded EPATH in hex, such as {@code 20 04 24 64 30 03}. It is sent as it is. */
  public static CipPath parse(String hex) {
    try {
      return new CipPath(Bytes.hex(hex));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "\""
              + hex
              + "\" is not a path: expected up to 255 words in hex, such as 20 04 24 64 30 03",
          e);
    }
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

  /** Adds an ANSI extended symbol segment. */
  public CipPath then(String symbol) {
    if (symbol.isEmpty() || symbol.length() > 0xFF || !ISO_8859_1.newEncoder().canEncode(symbol)) {
      throw new IllegalArgumentException(
          "a symbol has 1 to 255 Latin-1 characters, unlike \"" + symbol + "\"");
    }
    ByteWriter out =
        new ByteWriter()
            .bytes(bytes)
            .u8(SYMBOL)
            .u8(symbol.length())
            .bytes(Bytes.copyOf(symbol.getBytes(ISO_8859_1)));
    return new CipPath(out.growTo(out.size() + symbol.length() % 2).toBytes());
  }

  /**
   * Decodes the path; a segment that is neither logical nor a symbol is a {@link
   * MalformedException}.
   */
  public List<PathSegment> segments() {
    ByteReader in = bytes.reader();
    List<PathSegment> segments = new ArrayList<>();
    while (in.remaining() > 0) {
      segments.add(segment(in));
    }
    return segments;
  }

  private static PathSegment segment(ByteReader in) {
    int first = in.u8();
    if (first == SYMBOL) {
      int length = in.u8();
      if (length > 0) {
        String name = new String(in.bytes(length).toArray(), ISO_8859_1);
        in.skip(length % 2);
        return new PathSegment.Symbol(name);
      }
    }
    int format = first & 3;
    for (Logical type : Logical.values()) {
      if (type.code == first - format && format < 3) {
        in.skip(format == 0 ? 0 : 1);
        return new PathSegment.Numbered(
            type, format == 0 ? in.u8() : format == 1 ? in.u16() : in.u32());
      }
    }
    throw new MalformedException("segment %02X is neither logical nor a symbol".formatted(first));
  }

  /** The same path with each segment in its smallest form. */
  public CipPath smallest() {
    return of(segments());
  }

  public boolean startsWith(CipPath prefix) {
    int size = prefix.bytes.size();
    return size <= bytes.size() && bytes.slice(0, size).equals(prefix.bytes);
  }

  @Override
  public String toString() {
    return bytes.toString();
  }
}

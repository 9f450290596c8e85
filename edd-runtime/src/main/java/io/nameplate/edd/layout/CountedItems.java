package io.nameplate.edd.layout;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.value.Value;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.nio.charset.Charset;

/** The CIP types that state their own length: the five strings, and EPATH. */
final class CountedItems {
  private static final Bytes ENGLISH = Bytes.copyOf("eng".getBytes(US_ASCII));
  private static final int LATIN_1 = 4;
  private static final int UNICODE = 1000;
  private static final Charset UTF_32LE = Charset.forName("UTF-32LE");

  private CountedItems() {}

  static Value read(WireType type, ByteReader in) {
    return type == WireType.EPATH
        ? new Value.Octets(in.bytes(2 * in.u16()))
        : new Value.Text(text(type, in));
  }

  static Bytes write(WireType type, Value value) {
    if (value instanceof Value.Octets path
        && type == WireType.EPATH
        && path.value().size() % 2 == 0) {
      return new ByteWriter().u16(path.value().size() / 2).bytes(path.value()).toBytes();
    }
    if (!(value instanceof Value.Text text) || !type.isString()) {
      throw new UnrepresentableException("the value is not a " + type);
    }
    ByteWriter out = new ByteWriter();
    int count = text.value().length();
    if (count > (type == WireType.SHORT_STRING ? 0xFF : 0xFFFF)) {
      throw new UnrepresentableException("the text is too long for a " + type);
    }
    boolean narrow = ISO_8859_1.newEncoder().canEncode(text.value());
    switch (type) {
      case SHORT_STRING -> out.u8(count).bytes(latin1(text.value()));
      case STRING -> out.u16(count).bytes(latin1(text.value()));
      case STRING2 -> out.u16(count).bytes(Bytes.copyOf(text.value().getBytes(UTF_16LE)));
      case STRINGN ->
          out.u16(narrow ? 1 : 2).bytes(write(narrow ? WireType.STRING : WireType.STRING2, value));
      default -> {
        WireType inner = narrow ? WireType.STRING : WireType.STRING2;
        out.u8(1)
            .bytes(ENGLISH)
            .u8(inner.code())
            .u16(narrow ? LATIN_1 : UNICODE)
            .bytes(write(inner, value));
      }
    }
    return out.toBytes();
  }

  private static Bytes latin1(String text) {
    return encoded(text, ISO_8859_1);
  }

  static Bytes encoded(String text, Charset charset) {
    if (!charset.newEncoder().canEncode(text)) {
      throw new UnrepresentableException(
          "the device holds "
              + (charset.equals(ISO_8859_1) ? "Latin-1" : charset.name())
              + " characters only");
    }
    return Bytes.copyOf(text.getBytes(charset));
  }

  /** Devices count the NULs with which they fill a buffer; those are not text. */
  static String characters(Bytes bytes, Charset charset) {
    String text = new String(bytes.toArray(), charset);
    int nul = text.indexOf('\0');
    return nul < 0 ? text : text.substring(0, nul);
  }

  private static String text(WireType type, ByteReader in) {
    return switch (type) {
      case SHORT_STRING -> characters(in.bytes(in.u8()), ISO_8859_1);
      case STRING -> characters(in.bytes(in.u16()), ISO_8859_1);
      case STRING2 -> characters(in.bytes(2 * in.u16()), UTF_16LE);
      case STRINGN ->
          switch (in.u16()) {
            case 1 -> text(WireType.STRING, in);
            case 2 -> text(WireType.STRING2, in);
            case 4 -> characters(in.bytes(4 * in.u16()), UTF_32LE);
            default -> throw new MalformedException("a STRINGN has 1, 2 or 4 bytes a character");
          };
      case STRINGI -> international(in);
      default -> throw new MalformedException(type + " is not a string");
    };
  }

  /** The English text of a STRINGI, else its first. */
  private static String international(ByteReader in) {
    String chosen = null;
    for (int left = in.u8(); left > 0; left--) {
      Bytes language = in.bytes(3);
      WireType type =
          WireType.ofCode(in.u8())
              .filter(inner -> inner != WireType.STRINGI)
              .orElseThrow(() -> new MalformedException("a STRINGI holds an unknown type"));
      in.skip(2); // the character set
      String text = text(type, in);
      chosen = chosen == null || language.equals(ENGLISH) ? text : chosen;
    }
    return requireNonNullElse(chosen, "");
  }
}

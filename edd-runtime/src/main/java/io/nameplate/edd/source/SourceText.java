package io.nameplate.edd.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.transport.Bytes;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A text file with its encoding and line ends undone; {@code \n} ends each line. */
public final class SourceText {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String SINGLE_BYTES =
      IntStream.range(0, 0x100)
          .mapToObj(b -> new String(new byte[] {(byte) b}, WINDOWS_1252))
          .collect(Collectors.joining());
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  private static final int EXCERPT = 100;

  private final String name;
  private final String text;
  private final int[] lineStarts;

  public SourceText(String name, String text) {
    this.name = name;
    // CR CR LF is what a second conversion to Windows line ends leaves.
    String lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    this.text = lines;
    this.lineStarts =
        IntStream.rangeClosed(0, lines.length())
            .filter(i -> i == 0 || lines.charAt(i - 1) == '\n')
            .toArray();
  }

  /** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. */
  public static SourceText decode(String name, byte[] bytes) {
    return new SourceText(name, characters(bytes).replace("\uFEFF", ""));
  }

  /** Text from a file or a device, made safe for a terminal or a log: one line, no controls. */
  public static String printable(String text) {
    return CONTROLS.matcher(text).replaceAll(" ");
  }

  public String name() {
    return name;
  }

  public String text() {
    return text;
  }

  /** The file and line of an offset in {@link #text()}, as {@code meter.edd:12}. */
  public String place(int offset) {
    return name + ":" + (lineOf(offset) + 1);
  }

  private int lineOf(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return found >= 0 ? found : -found - 2;
  }

  /** A diagnostic that points at an offset in {@link #text()}. */
  public Diagnostic at(int offset, Diagnostic.Severity severity, String message) {
    int line = lineOf(offset);
    int start = lineStarts[line];
    int end = line + 1 < lineStarts.length ? lineStarts[line + 1] - 1 : text.length();
    int from =
        end - start <= EXCERPT ? start : Math.max(start, Math.min(offset, end) - EXCERPT / 2);
    String excerpt = text.substring(from, Math.min(end, from + EXCERPT)).strip();
    return new Diagnostic(severity, name, line + 1, offset - start + 1, message, excerpt);
  }

  private static String characters(byte[] bytes) {
    Charset wide = utf16(bytes);
    if (wide != null) {
      return new String(bytes, wide);
    }
    boolean marked = bytes.length >= 3 && Bytes.copyOf(bytes, 0, 3).equals(Bytes.hex("EF BB BF"));
    int start = marked ? 3 : 0;
    ByteBuffer in = ByteBuffer.wrap(bytes, start, bytes.length - start);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder decoder = UTF_8.newDecoder();
    int strays = 0;
    for (; decoder.decode(in, out, true).isError(); strays++) {
      out.put(SINGLE_BYTES.charAt(in.get() & 0xFF));
    }
    String text = out.flip().toString();
    // A byte pasted in from elsewhere must not garble all the other characters of a UTF-8 file.
    return strays == 0 || marked || text.chars().filter(c -> c > 0x7F).count() > 2L * strays
        ? text
        : new String(bytes, WINDOWS_1252);
  }

  /** Without a mark, UTF-16 shows as NUL in most of the even or most of the odd bytes. */
  private static @Nullable Charset utf16(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    int pairs = Math.min(bytes.length, 1024) / 2;
    int[] nuls = new int[2];
    for (int i = 0; i < 2 * pairs; i++) {
      nuls[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (mark == 0xFFFE || (mark != 0xFEFF && nuls[1] - nuls[0] > pairs / 3)) {
      return UTF_16LE;
    }
    return mark == 0xFEFF || nuls[0] - nuls[1] > pairs / 3 ? UTF_16BE : null;
  }
}

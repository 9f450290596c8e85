package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decodes the paths of an EDS: hexadecimal bytes, packed or padded, with Params among them. */
final class PathReader {
  private static final int KEY = 0x34;
  private static final int KEY_BYTES = 9;
  private static final int DATA = 0x80;
  private static final int PARAMETER_CLASS = 0x0F;
  private static final Pattern TOKEN = Pattern.compile("[^\\s\\[\\],]+");
  private static final Pattern HEX = Pattern.compile("(?i)(?:0x)?([0-9a-f]{1,1024})");

  record Segment(CipPath.Logical type, long value) {}

  private final Map<Keyword, Param> params;

  PathReader(Map<Keyword, Param> params) {
    this.params = params;
  }

  static Header parameterInstance(long instance) {
    return Header.get(PARAMETER_CLASS, instance, 1);
  }

  /** The attribute that a path names. Link paths are usually packed, and others padded. */
  Optional<Header> attribute(String path, boolean packed) {
    return Stream.of(packed, !packed)
        .flatMap(form -> segments(path, form).flatMap(PathReader::header).stream())
        .findFirst();
  }

  /** The instances and connection points of a path that stays within the Assembly object. */
  List<Segment> assemblies(String path) {
    List<Segment> segments = segments(path, false).or(() -> segments(path, true)).orElse(List.of());
    Segment assemblies = new Segment(CipPath.Logical.CLASS, Assembly.CLASS);
    List<Segment> ids =
        segments.stream()
            .filter(
                each ->
                    !each.equals(assemblies)
                        && !each.equals(new Segment(CipPath.Logical.ATTRIBUTE, Assembly.DATA)))
            .toList();
    return segments.indexOf(assemblies) == 0 && ids.stream().allMatch(PathReader::isInstance)
        ? ids
        : List.of();
  }

  private static Optional<Header> header(List<Segment> path) {
    if (path.size() < 2
        || path.size() > 3
        || path.get(0).type() != CipPath.Logical.CLASS
        || path.get(0).value() > 0xFFFF) {
      return Optional.empty();
    }
    int classId = (int) path.get(0).value();
    long instance = path.get(1).value();
    if (classId == Assembly.CLASS
        ? !isInstance(path.get(1))
        : path.get(1).type() != CipPath.Logical.INSTANCE) {
      return Optional.empty();
    }
    if (path.size() == 3) {
      return Optional.of(path.get(2))
          .filter(last -> last.type() == CipPath.Logical.ATTRIBUTE && last.value() <= 0xFFFF)
          .map(last -> Header.get(classId, instance, (int) last.value()));
    }
    return Optional.ofNullable(
        classId == Assembly.CLASS
            ? Assembly.data(instance)
            : classId == PARAMETER_CLASS ? parameterInstance(instance) : null);
  }

  private static boolean isInstance(Segment segment) {
    return segment.type() == CipPath.Logical.INSTANCE
        || segment.type() == CipPath.Logical.CONNECTION_POINT;
  }

  private Optional<List<Segment>> segments(String path, boolean packed) {
    List<Segment> segments = new ArrayList<>();
    try {
      for (ByteReader in = bytes(path).reader(); in.remaining() > 0; ) {
        int code = in.u8();
        if (code == DATA && !segments.isEmpty()) {
          break;
        } else if (code == KEY) {
          in.skip(KEY_BYTES);
          continue;
        }
        int width = code & 3;
        Optional<CipPath.Logical> type =
            Arrays.stream(CipPath.Logical.values())
                .filter(each -> each.code() == code - width)
                .findFirst();
        if (type.isEmpty() || width == 3 || (width > 0 && !packed && in.u8() != 0)) {
          return Optional.empty();
        }
        segments.add(
            new Segment(type.get(), width == 0 ? in.u8() : width == 1 ? in.u16() : in.u32()));
      }
      return Optional.of(segments);
    } catch (MalformedException notAPath) {
      return Optional.empty();
    }
  }

  Bytes bytes(String path) {
    ByteWriter out = new ByteWriter();
    for (Matcher tokens = TOKEN.matcher(path); tokens.find(); ) {
      Matcher hex = HEX.matcher(tokens.group());
      if (hex.matches() && (hex.group(1).length() == 1 || hex.group(1).length() % 2 == 0)) {
        out.bytes(Bytes.hex((hex.group(1).length() == 1 ? "0" : "") + hex.group(1)));
        continue;
      }
      Param param = Keyword.parse(tokens.group()).map(params::get).orElse(null);
      if (param == null || !(param.variable().defaultValue() instanceof Value.Int value)) {
        throw new MalformedException("not a byte");
      }
      // After an 8-bit segment only one byte makes sense, however wide the Param is.
      int before = out.size() == 0 ? -1 : out.toBytes().get(out.size() - 1);
      boolean narrow =
          value.value().bitLength() <= 8 && out.size() % 2 == 1 && (before & 0xE3) == 0x20;
      out.setBits(8 * out.size(), narrow ? 8 : 8 * param.bytes(), value.value().longValue());
      if (out.size() > 2 * 0xFF) {
        throw new MalformedException("too long");
      }
    }
    return out.toBytes();
  }
}

package io.nameplate.packages.gsdml;

import static java.util.stream.Collectors.toMap;

import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.value.DataType;
import io.nameplate.transport.profinet.DriveParameter;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A data type of GSDML, and how its values are served.
 *
 * @param bits 0 where the item states its length
 * @param wire null for text and bytes
 */
public record GsdmlType(String word, int bits, @Nullable WireType wire, DataType.Kind kind) {
  public static final GsdmlType BIT = new GsdmlType("Bit", 1, WireType.BOOL, DataType.Kind.BOOLEAN);
  static final GsdmlType BIT_AREA =
      new GsdmlType("BitArea", 0, WireType.USINT, DataType.Kind.UNSIGNED_INTEGER);

  private static final Map<String, GsdmlType> ALL =
      Stream.of(
              BIT,
              BIT_AREA,
              number("Integer8", WireType.SINT, DataType.Kind.INTEGER),
              number("Integer16", WireType.INT, DataType.Kind.INTEGER),
              number("Integer32", WireType.DINT, DataType.Kind.INTEGER),
              number("Integer64", WireType.LINT, DataType.Kind.INTEGER),
              number("Unsigned8", WireType.USINT, DataType.Kind.UNSIGNED_INTEGER),
              number("Unsigned16", WireType.UINT, DataType.Kind.UNSIGNED_INTEGER),
              number("Unsigned32", WireType.UDINT, DataType.Kind.UNSIGNED_INTEGER),
              number("Unsigned64", WireType.ULINT, DataType.Kind.UNSIGNED_INTEGER),
              number("Float32", WireType.REAL, DataType.Kind.FLOAT),
              number("Float64", WireType.LREAL, DataType.Kind.DOUBLE),
              new GsdmlType("VisibleString", 0, null, DataType.Kind.ASCII),
              octets("OctetString", 0),
              octets("F_MessageTrailer4Byte", 4),
              octets("F_MessageTrailer5Byte", 5),
              // The length of these is in their names. Their meaning is a profile's, so they stay
              // bytes.
              octets("N2", 2),
              octets("N4", 4),
              octets("V2", 2),
              octets("L2", 2),
              octets("R2", 2),
              octets("T2", 2),
              octets("T4", 4),
              octets("D2", 2),
              octets("E2", 2),
              octets("C4", 4),
              octets("X2", 2),
              octets("X4", 4),
              octets("Unsigned8_S", 1),
              octets("Unsigned16_S", 2),
              octets("Integer16_S", 2),
              octets("Unsigned32_S", 4),
              octets("Integer32_S", 4),
              octets("Unipolar2.16", 2),
              // Times and other texts stay bytes too.
              octets("Date", 7),
              octets("TimeOfDay with date indication", 6),
              octets("TimeOfDay without date indication", 4),
              octets("TimeDifference with date indication", 6),
              octets("TimeDifference without date indication", 4),
              octets("NetworkTime", 8),
              octets("NetworkTimeDifference", 8),
              octets("TimeStamp", 12),
              octets("TimeStampDifference", 12),
              octets("TimeStampDifferenceShort", 8),
              octets("UnicodeString8", 0),
              octets("UTF8String", 0))
          .collect(toMap(GsdmlType::word, type -> type));

  public static Optional<GsdmlType> named(String word) {
    return Optional.ofNullable(ALL.get(word.strip()));
  }

  /** The same word for a drive's Boolean, which takes a byte. */
  static GsdmlType of(DriveParameter.Format format) {
    return format == DriveParameter.Format.BOOLEAN
        ? number(format.toString(), WireType.BOOL, DataType.Kind.BOOLEAN)
        : named(format.toString()).orElseThrow();
  }

  private static GsdmlType number(String word, WireType wire, DataType.Kind kind) {
    return new GsdmlType(word, 8 * wire.bytes(), wire, kind);
  }

  private static GsdmlType octets(String word, int bytes) {
    return new GsdmlType(word, 8 * bytes, null, DataType.Kind.OCTET);
  }

  boolean isWithinByte() {
    return equals(BIT) || equals(BIT_AREA);
  }

  /** PROFIsafe's trailer is no value. */
  boolean isTrailer() {
    return word.startsWith("F_");
  }

  public DataType dataType(int bitLength) {
    return new DataType(kind, (bitLength + 7) / 8);
  }
}

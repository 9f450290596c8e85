package io.nameplate.edd.cip;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.Scalars;
import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Optional;

/** Which CIP type carries an EDDL type (IEC 62769-102-2, Table 2), and which others may. */
public final class TypeMapping {
  private static final List<WireType> SIGNED =
      List.of(WireType.SINT, WireType.INT, WireType.DINT, WireType.LINT);
  private static final List<WireType> UNSIGNED =
      List.of(WireType.USINT, WireType.UINT, WireType.UDINT, WireType.ULINT);

  private TypeMapping() {}

  /** The encoding of an item that starts at a position and has no mapping. */
  public static Encoding standard(DataType type, Position at) {
    return switch (type.kind()) {
      case BOOLEAN -> Encoding.Scalar.of(WireType.BOOL);
      case INTEGER -> integer(SIGNED, type.size());
      case UNSIGNED_INTEGER -> integer(UNSIGNED, type.size());
      case FLOAT -> Encoding.Scalar.of(WireType.REAL);
      case DOUBLE -> Encoding.Scalar.of(WireType.LREAL);
      case ASCII -> new Encoding.FixedText(type.size());
      case OCTET -> new Encoding.Raw(at.plus(8 * type.size()));
      case DATE -> Encoding.Scalar.of(WireType.DATE);
      case TIME -> Encoding.Scalar.of(WireType.TIME_OF_DAY);
      case DATE_AND_TIME -> Encoding.Scalar.of(WireType.DATE_AND_TIME);
      case DURATION -> Encoding.Scalar.of(WireType.TIME);
    };
  }

  /** The encoding that a mapping asks for, if the item can hold every value of the CIP type. */
  public static Optional<Encoding> mapped(DataType item, WireType wire) {
    DataType carried = typeOf(wire);
    boolean fits =
        (item.isInteger() && carried.isInteger())
            ? (item.kind() == carried.kind()
                ? carried.size() <= item.size()
                : item.kind() == DataType.Kind.INTEGER && carried.size() < item.size())
            : item.kind() == carried.kind();
    if (!fits) {
      return Optional.empty();
    }
    return Optional.of(
        wire.bytes() == 0 ? new Encoding.Counted(wire, 0) : Encoding.Scalar.of(wire));
  }

  /** The EDDL type that holds just the values of a CIP type. */
  public static DataType typeOf(WireType wire) {
    return switch (wire) {
      case BOOL -> DataType.BOOLEAN;
      case SINT, INT, DINT, LINT -> DataType.integer(wire.bytes());
      case USINT, UINT, UDINT, ULINT, BYTE, WORD, DWORD, LWORD, ENGUNIT ->
          DataType.unsigned(wire.bytes());
      case REAL -> DataType.FLOAT;
      case LREAL -> DataType.DOUBLE;
      case DATE -> DataType.of(DataType.Kind.DATE);
      case TIME_OF_DAY -> DataType.of(DataType.Kind.TIME);
      case DATE_AND_TIME, UTIME, STIME -> DataType.of(DataType.Kind.DATE_AND_TIME);
      case NTP_TIME -> DataType.of(DataType.Kind.DATE_AND_TIME);
      case TIME, ITIME, FTIME, LTIME, NTIME, NTP_SPAN -> DataType.of(DataType.Kind.DURATION);
      case STRING, STRING2, STRINGN, STRINGI, SHORT_STRING -> DataType.of(DataType.Kind.ASCII);
      case EPATH -> DataType.of(DataType.Kind.OCTET);
    };
  }

  /** The bits of a constant; throws {@link UnrepresentableException} if it does not fit. */
  public static long bits(Encoding.Scalar encoding, Value value) {
    return Scalars.encode(encoding.type(), value, encoding.bits());
  }

  private static Encoding integer(List<WireType> types, int bytes) {
    return new Encoding.Scalar(
        types.stream().filter(type -> type.bytes() >= bytes).findFirst().orElseThrow(),
        8 * bytes,
        0);
  }
}

package io.nameplate.server.enip.fdi;

import io.nameplate.edd.source.SourceText;

/** FDI7's EddDataTypeEnum, in its order. */
public enum EddDataType {
  BOOLEAN,
  DOUBLE,
  FLOAT,
  INTEGER,
  UNSIGNED_INTEGER,
  DATE,
  DATE_AND_TIME,
  DURATION,
  TIME,
  TIME_VALUE,
  BIT_ENUMERATED,
  ENUMERATED,
  ASCII,
  BITSTRING,
  EUC,
  OCTET,
  PACKED_ASCII,
  PASSWORD,
  VISIBLE;

  /** Takes a name or a number. Throws {@link IllegalArgumentException} for any other text. */
  public static EddDataType parse(String text) {
    for (EddDataType type : values()) {
      if (type.name().equalsIgnoreCase(text) || String.valueOf(type.number()).equals(text)) {
        return type;
      }
    }
    throw new IllegalArgumentException(SourceText.printable(text) + " is not an EddDataType");
  }

  @SuppressWarnings("EnumOrdinal") // the order is the standard's
  int number() {
    return ordinal() + 1;
  }

  boolean isInteger() {
    return this == INTEGER
        || this == UNSIGNED_INTEGER
        || this == ENUMERATED
        || this == BIT_ENUMERATED;
  }

  boolean isText() {
    return this == ASCII || this == EUC || this == PASSWORD || this == VISIBLE;
  }

  /** Whether it is a row of bytes, which has no byte order. */
  boolean isRow() {
    return isText() || this == OCTET || this == BITSTRING || this == PACKED_ASCII;
  }
}

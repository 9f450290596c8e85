package io.nameplate.edd.layout;

import java.util.Arrays;
import java.util.Optional;

/** The elementary data types of CIP, with their type codes. */
public enum WireType {
  UTIME(0xC0, 8),
  BOOL(0xC1, 1),
  SINT(0xC2, 1),
  INT(0xC3, 2),
  DINT(0xC4, 4),
  LINT(0xC5, 8),
  USINT(0xC6, 1),
  UINT(0xC7, 2),
  UDINT(0xC8, 4),
  ULINT(0xC9, 8),
  REAL(0xCA, 4),
  LREAL(0xCB, 8),
  STIME(0xCC, 8),
  DATE(0xCD, 2),
  TIME_OF_DAY(0xCE, 4),
  DATE_AND_TIME(0xCF, 6),
  STRING(0xD0, 0),
  BYTE(0xD1, 1),
  WORD(0xD2, 2),
  DWORD(0xD3, 4),
  LWORD(0xD4, 8),
  STRING2(0xD5, 0),
  FTIME(0xD6, 4),
  LTIME(0xD7, 8),
  ITIME(0xD8, 2),
  STRINGN(0xD9, 0),
  SHORT_STRING(0xDA, 0),
  TIME(0xDB, 4),
  EPATH(0xDC, 0),
  ENGUNIT(0xDD, 2),
  STRINGI(0xDE, 0),
  NTIME(0xDF, 8),
  /** Not of CIP, so its code is none: a time since 1900 in units of 2^-32 s. */
  NTP_TIME(Integer.MIN_VALUE, 8),
  /** A signed span in those units. */
  NTP_SPAN(Integer.MIN_VALUE, 8);

  private final int code;
  private final int bytes;

  WireType(int code, int bytes) {
    this.code = code;
    this.bytes = bytes;
  }

  public static Optional<WireType> ofCode(int code) {
    return Arrays.stream(values()).filter(type -> code >= 0 && type.code == code).findFirst();
  }

  public int code() {
    return code;
  }

  /** The size on the wire, or 0 where it depends on the value. */
  public int bytes() {
    return bytes;
  }

  public boolean isString() {
    return bytes == 0 && this != EPATH;
  }
}

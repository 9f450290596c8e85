package io.nameplate.server.enip.fdi;

/** One item of a request or a response, with the bytes that it takes on the host's side. */
public record EddDataTypeInfo(EddDataType type, long size) {
  /** More than any CIP message holds. */
  static final int MAX_BYTES = 0xFFFF;

  public EddDataTypeInfo {
    if (size < 1 || size > MAX_BYTES) {
      throw new IllegalArgumentException("a Size is from 1 to " + MAX_BYTES + ", not " + size);
    }
  }
}

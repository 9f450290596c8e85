package io.nameplate.transport.cip;

/** What the Identity object says of a device, less its changing status word. */
public record Identity(
    int vendorId,
    int deviceType,
    int productCode,
    int majorRevision,
    int minorRevision,
    long serialNumber,
    String productName) {
  /** Eight upper-case hex digits (IEC 62769-102-2, 5.8). */
  public String serialText() {
    return "%08X".formatted(serialNumber);
  }

  /** For example {@code 2.15} (IEC 62769-102-2, 5.7). */
  public String revisionText() {
    return majorRevision + "." + minorRevision;
  }
}

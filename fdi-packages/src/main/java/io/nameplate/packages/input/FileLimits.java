package io.nameplate.packages.input;

/** What a file may cost. Each is far above any real file, and docs/packages.md states them. */
public final class FileLimits {
  private static final int MEBIBYTE = 1 << 20;

  /** Bytes of an EDS, an EDDL source, a GSDML file or an IODD. */
  public static final int TEXT_BYTES = 32 * MEBIBYTE;

  /** Bytes of a package or a zip, both packed and unpacked. */
  public static final int ARCHIVE_BYTES = 256 * MEBIBYTE;

  /** Bytes of the file that a device hands over, before unpacking. */
  public static final int UPLOAD_BYTES = 8 * MEBIBYTE;

  public static final int ARCHIVE_ENTRIES = 5_000;

  /** Archives within archives, the outermost included. */
  public static final int ARCHIVE_DEPTH = 3;

  public static final int XML_BYTES = 4 * MEBIBYTE;
  public static final int XML_DEPTH = 50;
  public static final int XML_ELEMENTS = 500_000;
  public static final int XML_ATTRIBUTES = 200;
  public static final int DEVICE_TYPES = 200;
  public static final int SIGNATURES = 16;

  public static final int EDS_FIELDS = 2_000_000;
  public static final int CONNECTIONS = 2_000;
  public static final int ASSEMBLY_DEPTH = 16;
  public static final int ASSEMBLY_BYTES = 0xFFFF;

  /** Members of all the assemblies of one EDS, with nested ones written out. */
  public static final int MEMBERS = 500_000;

  /** The variants of one block, where each bit of a BitStringVariant counts as one. */
  public static final int VARIANT_PARTS = 256;

  public static final int VARIANT_MEMBERS = 20_000;

  public static final int WARNINGS = 200;

  private FileLimits() {}

  /** Refuses what is larger than a limit in bytes. */
  public static void checkSize(String what, long size, int limit) {
    if (size > limit) {
      throw new RefusedException(
          what + " is larger than the limit of " + limit / MEBIBYTE + " MiB");
    }
  }
}

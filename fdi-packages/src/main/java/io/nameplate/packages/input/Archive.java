package io.nameplate.packages.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Unpacks ZIP files into memory, under one allowance for an archive and all those inside it. */
public final class Archive {
  private static final Pattern ESCAPES = Pattern.compile("^/|^[A-Za-z]:|(^|/)\\.\\.(/|$)");

  private long unpacked;
  private int entries;

  public static boolean isZip(byte[] bytes) {
    return bytes.length >= 4 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] < 8 && bytes[3] < 8;
  }

  /** The wanted files by their paths, which use {@code /} and never leave the archive. */
  public Map<String, byte[]> unpack(byte[] zip, Predicate<String> wanted) {
    if (!isZip(zip)) {
      throw new RefusedException("this is not a ZIP archive");
    }
    // Windows writes names in the DOS code page, and sets a flag when they are UTF-8.
    try (ZipFile file =
        ZipFile.builder()
            .setSeekableByteChannel(new SeekableInMemoryByteChannel(zip))
            .setCharset(Charset.forName("IBM437"))
            .setIgnoreLocalFileHeader(true)
            .get()) {
      Map<String, byte[]> files = new LinkedHashMap<>();
      for (Map.Entry<String, ZipArchiveEntry> each : list(file, wanted).entrySet()) {
        files.put(each.getKey(), content(file, each.getValue()));
      }
      return files;
    } catch (IOException | IllegalArgumentException damaged) {
      throw new RefusedException(
          "the archive is damaged or only partly copied: " + damaged.getMessage());
    }
  }

  /** Checks the directory first, so that a bomb is refused before anything is inflated. */
  private Map<String, ZipArchiveEntry> list(ZipFile file, Predicate<String> wanted) {
    Map<String, ZipArchiveEntry> listed = new LinkedHashMap<>();
    for (ZipArchiveEntry entry : Collections.list(file.getEntries())) {
      String name = entry.getName().replace('\\', '/');
      if (++entries > FileLimits.ARCHIVE_ENTRIES) {
        throw new RefusedException(
            "the archive has more than the limit of " + FileLimits.ARCHIVE_ENTRIES + " entries");
      }
      if (ESCAPES.matcher(name).find()) {
        throw new RefusedException("the path " + name + " leaves the archive");
      }
      if (name.endsWith("/") || !wanted.test(name)) {
        continue;
      }
      if (entry.getGeneralPurposeBit().usesEncryption()) {
        throw new RefusedException("the archive is protected by a password; unpack it first");
      }
      int method = entry.getMethod();
      if (method != ZipArchiveEntry.STORED
          && method != ZipArchiveEntry.DEFLATED
          && method != ZipMethod.ENHANCED_DEFLATED.getCode()) {
        throw new RefusedException(
            name + " uses compression method " + method + "; unpack the archive first");
      }
      unpacked += Math.min(entry.getSize(), Integer.MAX_VALUE);
      FileLimits.checkSize("the unpacked content", unpacked, FileLimits.ARCHIVE_BYTES);
      if (listed.put(name, entry) != null) {
        throw new RefusedException("the archive holds " + name + " twice");
      }
    }
    return listed;
  }

  private static byte[] content(ZipFile file, ZipArchiveEntry entry) throws IOException {
    try (InputStream in = file.getInputStream(entry)) {
      byte[] bytes = in.readNBytes((int) entry.getSize());
      CRC32 crc = new CRC32();
      crc.update(bytes);
      if (in.read() >= 0 || bytes.length != entry.getSize() || crc.getValue() != entry.getCrc()) {
        throw new IOException(entry.getName() + " does not have its stated size and checksum");
      }
      return bytes;
    }
  }
}

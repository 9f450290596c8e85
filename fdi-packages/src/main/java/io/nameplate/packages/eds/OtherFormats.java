package io.nameplate.packages.eds;

import io.nameplate.packages.input.RefusedException;
import java.util.List;
import java.util.regex.Pattern;

/** Names the files that people mistake for a CIP EDS. */
final class OtherFormats {
  private static final int HEAD = 1 << 16;
  private static final Pattern DEVICE = Pattern.compile("(?i)\\[ ?Device ?]");

  private record Format(Pattern mark, String name) {
    Format(String mark, String name) {
      this(Pattern.compile(mark, Pattern.CASE_INSENSITIVE | Pattern.DOTALL), name);
    }
  }

  /** By how they begin, the more special first. */
  private static final List<Format> MARKUP =
      List.of(
          new Format("\\A(?=<).*<ISO15745Profile.*(GSDML|PROFINET)", "a PROFINET GSDML file"),
          new Format("\\A(?=<).*<IODevice", "an IO-Link IODD file"),
          new Format("\\A(?=<).*<EtherCATInfo", "an EtherCAT ESI file"),
          new Format(
              "\\A(?=<).*<(!doctype html|html|head|body)\\b",
              "an HTML page (download the file itself, not the page that shows it)"),
          new Format("\\A<", "an XML file"),
          new Format("\\A%PDF", "a PDF document"),
          new Format("\\A\\{\\\\rtf", "a rich text document"),
          new Format("\\Aversion https://git-lfs", "a Git LFS pointer"));

  private static final List<Format> WITHOUT_DEVICE =
      List.of(
          new Format("\\[(FileInfo|DeviceInfo|MandatoryObjects)]", "a CANopen EDS"),
          new Format("#Profibus_DP", "a PROFIBUS GSD file"),
          new Format("\\x00", "a binary file"));

  private OtherFormats() {}

  static void refuse(String text) {
    if (text.isBlank()) {
      throw new RefusedException("the file is empty");
    }
    String head = text.substring(0, Math.min(text.length(), HEAD)).strip();
    refuse(MARKUP, head.substring(0, Math.min(head.length(), 4096)));
    if (!DEVICE.matcher(text).find()) {
      refuse(WITHOUT_DEVICE, head);
      throw new RefusedException("this is not an EDS: it has no [Device] section");
    }
  }

  private static void refuse(List<Format> formats, String head) {
    for (Format format : formats) {
      if (format.mark().matcher(head).find()) {
        throw new RefusedException("this is " + format.name() + ", not an EtherNet/IP EDS");
      }
    }
  }
}

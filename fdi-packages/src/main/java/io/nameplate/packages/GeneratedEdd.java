package io.nameplate.packages;

import io.nameplate.packages.generate.EddlWriter;
import java.util.function.Consumer;

/** The EDD of a package that was built from an EDS alone. Its first line shows any later edit. */
final class GeneratedEdd {
  private GeneratedEdd() {}

  static String of(Sheet sheet, Consumer<String> warnings) {
    String body = EddlWriter.write(sheet.eds().device(), sheet.model(), warnings);
    return firstLine(body, sheet) + body;
  }

  static boolean isUnedited(String edd, Sheet sheet) {
    return edd.startsWith(firstLine(edd.substring(edd.indexOf('\n') + 1), sheet));
  }

  private static String firstLine(String body, Sheet sheet) {
    return "/* Generated from the attached EDS; checksum "
        + new ContentId().add(sheet.eds().source().text()).add(body).hash()
        + " */\n";
  }
}

package io.nameplate.packages.cip;

import io.nameplate.packages.ContentId;
import io.nameplate.packages.generate.EddlWriter;
import java.util.function.Consumer;

/** The EDD of a package that was built from an EDS alone. Its first line shows any later edit. */
public final class GeneratedEdd {
  private GeneratedEdd() {}

  public static String of(CompiledEds compiledEds, Consumer<String> warnings) {
    String body = EddlWriter.write(compiledEds.eds().device(), compiledEds.model(), warnings);
    return firstLine(body, compiledEds) + body;
  }

  static boolean isUnedited(String edd, CompiledEds compiledEds) {
    return edd.startsWith(firstLine(edd.substring(edd.indexOf('\n') + 1), compiledEds));
  }

  private static String firstLine(String body, CompiledEds compiledEds) {
    return "/* Generated from the attached EDS; checksum "
        + new ContentId().add(compiledEds.eds().source().text()).add(body).hash()
        + " */\n";
  }
}

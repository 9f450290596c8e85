package io.nameplate.benchmarks;

import java.util.Locale;

/** One line of the table. */
record ResultRow(String work, String nameplate, String baseline, String target, String result) {
  static final String HEADER =
      "| Work | Nameplate | Baseline | Target | Result |\n|---|---|---|---|---|";

  static String judged(boolean met, String format, Object... figures) {
    return (met ? "met: " : "**missed**: ") + text(format, figures);
  }

  static String text(String format, Object... figures) {
    return String.format(Locale.ROOT, format, figures);
  }

  String markdown() {
    return "| " + String.join(" | ", work, nameplate, baseline, target, result) + " |";
  }
}

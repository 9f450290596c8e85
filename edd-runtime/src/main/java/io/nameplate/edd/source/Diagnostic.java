package io.nameplate.edd.source;

/**
 * A fault or a doubt in a file.
 *
 * @param line from 1, or 0 where it concerns the whole file
 * @param column from 1, or 0 where unknown
 * @param excerpt the line's text, shortened if it is long
 */
public record Diagnostic(
    Severity severity, String file, int line, int column, String message, String excerpt) {
  /** An error makes the file unusable; a warning does not. */
  public enum Severity {
    WARNING,
    ERROR
  }

  public static Diagnostic error(String file, String message) {
    return new Diagnostic(Severity.ERROR, file, 0, 0, message, "");
  }

  public static Diagnostic warning(String file, String message) {
    return new Diagnostic(Severity.WARNING, file, 0, 0, message, "");
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }

  /** One line, as compilers print it: {@code meter.edd:12:5: error: message}. */
  public String summary() {
    String place = file + (line > 0 ? ":" + line : "") + (column > 0 ? ":" + column : "");
    return SourceText.printable(place + (isError() ? ": error: " : ": warning: ") + message);
  }

  /** The summary, with the excerpt on a line below it. */
  @Override
  public String toString() {
    return excerpt.isEmpty() ? summary() : summary() + "\n    " + SourceText.printable(excerpt);
  }
}

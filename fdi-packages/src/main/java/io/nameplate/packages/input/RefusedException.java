package io.nameplate.packages.input;

import io.nameplate.edd.source.Diagnostic;
import java.util.List;

/** A file cannot be used. The message names the cause, in words for the user. */
public final class RefusedException extends RuntimeException {
  private final List<Diagnostic> located;

  /** For a fault of the whole file, whose name the catcher knows. */
  public RefusedException(String message) {
    super(message);
    this.located = List.of();
  }

  /** For faults with a place; at least one is an error. */
  public RefusedException(List<Diagnostic> diagnostics) {
    super(diagnostics.stream().filter(Diagnostic::isError).findFirst().orElseThrow().summary());
    this.located = List.copyOf(diagnostics);
  }

  public List<Diagnostic> diagnostics(String file) {
    return located.isEmpty()
        ? List.of(Diagnostic.error(file, String.valueOf(getMessage())))
        : located;
  }
}

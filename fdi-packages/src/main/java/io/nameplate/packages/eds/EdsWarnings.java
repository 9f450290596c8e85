package io.nameplate.packages.eds;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects the warnings about one file, each once and up to a limit, and words its refusals. */
final class EdsWarnings {
  private final SourceText source;
  private final Set<Diagnostic> warnings = new LinkedHashSet<>();

  EdsWarnings(SourceText source) {
    this.source = source;
  }

  void warn(int offset, String message) {
    if (warnings.size() < FileLimits.WARNINGS) {
      warnings.add(source.at(offset, Diagnostic.Severity.WARNING, message));
    } else {
      warnings.add(Diagnostic.warning(source.name(), "further warnings are left out"));
    }
  }

  RefusedException refuse(int offset, String message) {
    return new RefusedException(List.of(source.at(offset, Diagnostic.Severity.ERROR, message)));
  }

  List<Diagnostic> warnings() {
    return List.copyOf(warnings);
  }
}

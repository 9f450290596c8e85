package io.nameplate.packages;

import io.nameplate.edd.source.Diagnostic;
import java.util.List;

/**
 * What became of one file. A refused file has no description and at least one error.
 *
 * @param file its path as given; for a member of an archive, the archive's, {@code !/} and its own
 */
public record Verdict(String file, List<Description> descriptions, List<Diagnostic> diagnostics) {
  public Verdict {
    descriptions = List.copyOf(descriptions);
    diagnostics = List.copyOf(diagnostics);
  }

  public boolean isAccepted() {
    return !descriptions.isEmpty();
  }
}

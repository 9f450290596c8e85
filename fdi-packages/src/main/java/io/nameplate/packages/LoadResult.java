package io.nameplate.packages;

import io.nameplate.edd.source.Diagnostic;
import java.util.List;

/**
 * What became of one file. A refused file has no description and at least one error.
 *
 * @param file its path as given; for a member of an archive, the archive's, {@code !/} and its own
 */
public record LoadResult(
    String file, List<Description> descriptions, List<Diagnostic> diagnostics) {
  /** Starts the message for a fault of the reader itself, which must not stop other files. */
  static final String INTERNAL_FAULT = "reading it failed on a fault in Nameplate: ";

  /** The cause for a file such as an XML file of some other program. */
  static final String FOREIGN = "the content is of no format that describes devices";

  public LoadResult {
    descriptions = List.copyOf(descriptions);
    diagnostics = List.copyOf(diagnostics);
  }

  public boolean isAccepted() {
    return !descriptions.isEmpty();
  }

  /** Whether it only has the name of a description, and so is no fault in a folder or a zip. */
  boolean isForeign() {
    return diagnostics.stream().anyMatch(each -> each.message().equals(FOREIGN));
  }

  public static LoadResult refused(String file, String cause) {
    return new LoadResult(file, List.of(), List.of(Diagnostic.error(file, cause)));
  }
}

package io.nameplate.edd.eddl;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.source.Diagnostic;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A compiled EDD. The description must not be used if any diagnostic is an error.
 *
 * @param identification absent where the source has no MANUFACTURER line
 */
public record Edd(
    @Nullable Identification identification,
    DeviceDescription description,
    List<Diagnostic> diagnostics) {
  /** For EtherNet/IP, MANUFACTURER is the vendor id and DEVICE_TYPE the product code. */
  public record Identification(
      int manufacturer, int deviceType, int deviceRevision, int ddRevision) {}

  static final DeviceDescription UNREAD =
      new DeviceDescription(List.of(), List.of(), List.of(), Map.of());

  public Edd {
    diagnostics = List.copyOf(diagnostics);
  }

  public boolean hasErrors() {
    return diagnostics.stream().anyMatch(Diagnostic::isError);
  }

  /** Whether compiling ended at a limit, so that nothing is known of the identification. */
  @SuppressWarnings("ReferenceEquality") // a source with no items gives an equal description
  public boolean isPastLimit() {
    return description == UNREAD;
  }
}

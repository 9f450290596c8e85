package io.nameplate.server.format;

import io.nameplate.host.store.Matter;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that needs attention, as the API, notices and commands give it.
 *
 * @param device null for a matter of the server
 * @param advice the next step
 */
public record MatterView(
    @Nullable String device,
    String area,
    String kind,
    String severity,
    Instant since,
    String text,
    String advice) {
  public static MatterView of(Matter matter, String area) {
    return new MatterView(
        matter.device().isEmpty() ? null : matter.device(),
        area,
        matter.kind().word(),
        matter.severity().name().toLowerCase(Locale.ROOT),
        matter.since(),
        matter.text(),
        matter.advice());
  }
}

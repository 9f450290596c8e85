package io.nameplate.server.notify;

import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import java.time.Instant;
import java.util.List;

/** Notices for the tests. */
final class Samples {
  private Samples() {}

  static Notice outage(String device, String area, String text) {
    Instant time = Instant.parse("2025-03-01T10:00:00Z");
    return new Notice(
        0,
        time,
        area,
        false,
        new Matter(
            device, Matter.Kind.HEALTH, "", time, Matter.Severity.FAILURE, text, "Check it."));
  }

  static NoticeMessage saying(String text) {
    return new NoticeMessage(List.of(outage("FT101", "Line 1", text)), "");
  }
}

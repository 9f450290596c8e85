package io.nameplate.host.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which entries of the audit trail are wanted. A null matches all.
 *
 * @param text found in the subject, the values or the detail, in any ASCII letter case
 * @param before only entries with a lower id, which is how to get the next page
 */
public record AuditQuery(
    @Nullable String device,
    @Nullable String user,
    AuditEntry.@Nullable Action action,
    @Nullable Instant from,
    @Nullable Instant until,
    @Nullable String text,
    long before,
    int limit) {
  public static final int MAX_LIMIT = 10_000;

  public AuditQuery {
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new IllegalArgumentException("the limit is from 1 to " + MAX_LIMIT);
    }
  }

  public static AuditQuery latest(int limit) {
    return new AuditQuery(null, null, null, null, null, null, Long.MAX_VALUE, limit);
  }

  public AuditQuery below(long id) {
    return new AuditQuery(device, user, action, from, until, text, id, limit);
  }
}

package io.nameplate.edd.value;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A value with its status and the time at which it was read. Only a Bad one has no value. */
public record Reading(@Nullable Value value, Status status, Instant time) {
  public static Reading bad(Status status, Instant time) {
    return new Reading(null, status, time);
  }
}

package io.nameplate.server.security;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** Counts failures by key, and imposes a pause that doubles with each. */
final class LoginThrottle {
  private static final Duration MEMORY = Duration.ofMinutes(15);
  private static final int MOST_KEYS = 10_000;

  private record Failures(int count, Instant last) {}

  private final int first;
  private final Duration longest;
  private final Map<String, Failures> byKey = new LinkedHashMap<>();

  /** The failure numbered {@code first} brings a pause of two seconds. */
  LoginThrottle(int first, Duration longest) {
    this.first = first;
    this.longest = longest;
  }

  /** What is left of the pause; zero if there is none. */
  synchronized Duration pause(String key, Instant now) {
    Failures failures = byKey.get(key);
    if (failures == null || failures.count() < first || now.isBefore(failures.last())) {
      return Duration.ZERO;
    }
    long seconds = Math.min(longest.toSeconds(), 2L << Math.min(failures.count() - first, 20));
    Duration left = Duration.between(now, failures.last().plusSeconds(seconds));
    return left.isNegative() ? Duration.ZERO : left;
  }

  synchronized void failed(String key, Instant now) {
    Failures before = byKey.remove(key);
    byKey.put(
        key,
        new Failures(
            before == null || before.last().plus(MEMORY).isBefore(now) ? 1 : before.count() + 1,
            now));
    if (byKey.size() > MOST_KEYS) {
      byKey.remove(byKey.keySet().iterator().next());
    }
  }

  synchronized void forget(String key) {
    byKey.remove(key);
  }
}

package io.nameplate.transport.channel;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a device is asked for cyclic inputs.
 *
 * @param rpi the wanted packet interval; the nearest one that the description allows is asked for
 * @param connection the keyword of an input-only or listen-only connection; null lets the host
 *     choose
 * @param multicast true or false insists on one way; null takes point-to-point wherever the
 *     description has it
 */
public record CyclicSettings(
    Duration rpi, @Nullable String connection, @Nullable Boolean multicast) {
  /** The longest packet interval. */
  public static final Duration MAX_RPI = Duration.ofSeconds(10);

  /** The shortest packet interval. */
  public static final Duration MIN_RPI = Duration.ofMillis(1);

  public static final CyclicSettings DEFAULT =
      new CyclicSettings(Duration.ofMillis(100), null, null);

  public CyclicSettings {
    if (rpi.compareTo(MIN_RPI) < 0 || rpi.compareTo(MAX_RPI) > 0) {
      throw new IllegalArgumentException("an RPI must be from 1 ms to 10 s");
    }
  }
}

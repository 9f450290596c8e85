package io.nameplate.transport.channel;

import io.nameplate.transport.net.InputRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a device is asked for cyclic inputs.
 *
 * @param rpi the wanted packet interval; the nearest one that the EDS allows is asked for
 * @param connection the keyword of an input-only or listen-only connection; null lets the host
 *     choose
 * @param multicast true or false insists on one way; null takes point-to-point wherever the EDS has
 *     it
 */
public record CyclicSettings(
    Duration rpi, @Nullable String connection, @Nullable Boolean multicast) {
  public static final CyclicSettings DEFAULT =
      new CyclicSettings(Duration.ofMillis(100), null, null);

  public CyclicSettings {
    if (rpi.compareTo(InputRequest.MIN_RPI) < 0 || rpi.compareTo(InputRequest.MAX_RPI) > 0) {
      throw new IllegalArgumentException("an RPI must be from 1 ms to 10 s");
    }
  }
}

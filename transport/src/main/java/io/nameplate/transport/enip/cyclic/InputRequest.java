package io.nameplate.transport.enip.cyclic;

import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.IoPacket;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What to ask of a device for its cyclic inputs. The other direction is always a bare heartbeat.
 *
 * @param path the configuration instance, the heartbeat's connection point and that of the inputs
 * @param bytes the size of the inputs, without sequence count and header
 * @param server the direction bit of the transport class
 */
public record InputRequest(
    CipPath path,
    int bytes,
    Format format,
    boolean multicast,
    boolean server,
    Terms heartbeat,
    Terms input) {
  /** The most that one datagram carries over Ethernet, after the headers of IP, UDP and CIP. */
  public static final int MAX_BYTES = 1448;

  /** A pause of the JVM's should not cost the connection. */
  private static final Duration LEAST_SILENCE = Duration.ofSeconds(1);

  private static final int MAX_MULTIPLIER = 7;

  /** How the device says that it is idle: the real-time format. */
  public enum Format {
    MODELESS,
    ZERO_LENGTH,
    RUN_IDLE_HEADER
  }

  /** The terms of one direction. */
  public record Terms(Duration rpi, IoForwardOpen.Priority priority, boolean variable) {
    public Terms {
      if (rpi.compareTo(CyclicSettings.MIN_RPI) < 0 || rpi.compareTo(CyclicSettings.MAX_RPI) > 0) {
        throw new IllegalArgumentException("an RPI must be from 1 ms to 10 s");
      }
    }

    private IoForwardOpen.Direction direction(int bytes, boolean multicast) {
      return new IoForwardOpen.Direction(
          rpi.toNanos() / 1000, IoPacket.COUNT_BYTES + bytes, multicast, priority, variable);
    }
  }

  public InputRequest {
    if (bytes < 1 || bytes > MAX_BYTES) {
      throw new IllegalArgumentException(
          "cyclic inputs have 1 to " + MAX_BYTES + " bytes, not " + bytes);
    }
  }

  int headerBytes() {
    return format == Format.RUN_IDLE_HEADER ? IoPacket.HEADER_BYTES : 0;
  }

  IoForwardOpen forwardOpen(
      ForwardOpen.Triad triad,
      long inputId,
      Route route,
      Duration timeout,
      IoForwardOpen.@Nullable Key key) {
    return new IoForwardOpen(
        triad,
        inputId,
        route,
        timeout,
        multiplier(input.rpi),
        heartbeat.direction(0, false),
        input.direction(headerBytes() + bytes, multicast),
        server,
        key,
        path);
  }

  /**
   * How long a device may be silent. It goes by the interval granted, which may be far from the one
   * asked for.
   */
  static Duration silence(Duration interval) {
    return interval.multipliedBy(4L << multiplier(interval));
  }

  private static int multiplier(Duration interval) {
    int multiplier = 0;
    while (multiplier < MAX_MULTIPLIER
        && interval.multipliedBy(4L << multiplier).compareTo(LEAST_SILENCE) < 0) {
      multiplier++;
    }
    return multiplier;
  }
}

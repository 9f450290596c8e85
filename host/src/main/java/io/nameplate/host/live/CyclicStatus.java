package io.nameplate.host.live;

import java.time.Duration;
import java.util.Locale;

/**
 * How a device's cyclic inputs are doing. The counters run over all its connections.
 *
 * @param connection the EDS's keyword for the open connection, with its kind; else empty
 * @param interval at which the device says that it sends; zero without a connection
 * @param lastError why the latest connection ended or none was opened; it stays after a recovery
 * @param lost the gaps in the packets' numbers
 * @param rejected packets from another source, of another size, repeated or late
 */
public record CyclicStatus(
    State state,
    String connection,
    Duration interval,
    String lastError,
    long packets,
    long lost,
    long rejected) {
  public static final CyclicStatus OFF =
      new CyclicStatus(State.OFF, "", Duration.ZERO, "", 0, 0, 0);

  /** In all states but {@code RUNNING} and {@code IDLE}, the inputs are polled. */
  public enum State {
    /** The device is not set up for cyclic inputs. */
    OFF,
    /** The link is down, or the first connection over it has given no data yet. */
    OPENING,
    RUNNING,
    /** The device sends, and says that its data is not in use. */
    IDLE,
    /** A connection was refused or timed out, or the description has none. */
    POLLING;

    @Override
    public String toString() {
      return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }
  }
}

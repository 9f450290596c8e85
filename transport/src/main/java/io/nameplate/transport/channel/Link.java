package io.nameplate.transport.channel;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps up the connection to one device: connects, reads its identity, hands out a channel, and
 * starts again when that is lost. Its methods may be called from any thread, and none blocks.
 */
public interface Link extends AutoCloseable {
  /**
   * Called in order, on a network thread that must not be blocked, and no more after {@link
   * #close}.
   */
  interface Listener {
    /** The channel serves this identity, until the next call of {@link #disconnected}. */
    void connected(DeviceIdentity identity, DeviceChannel channel);

    /** The connection was lost, or an attempt to make one failed. */
    void disconnected(String reason);
  }

  /**
   * Counters since the link was opened.
   *
   * @param requests round trips; a packet of several requests is one
   * @param errors lost connections, failed attempts, and requests refused on the way; a device's
   *     status is an answer, not an error
   * @param roundTrip a moving average, zero before the first reply
   * @param lastError empty if there has been none
   * @param setAside the reads that the device does not answer, which are sent only now and then
   */
  record Statistics(
      long requests, long errors, Duration roundTrip, String lastError, List<String> setAside) {
    public static final Statistics NONE = new Statistics(0, 0, Duration.ZERO, "", List.of());
  }

  /**
   * One round trip, without the wrapping of its route or connection. It holds raw values, secret
   * ones too.
   */
  record Exchange(
      Instant time, Duration roundTrip, Request request, DeviceChannel.Outcome outcome) {}

  /**
   * The IP address that the device's host name stood for at the latest connect, if it has a name.
   */
  default @Nullable InetSocketAddress reached() {
    return null;
  }

  Statistics statistics();

  /** Starts or stops keeping the latest 64 exchanges; stopping forgets them. */
  void record(boolean on);

  /** The recorded exchanges, oldest first. */
  List<Exchange> recent();

  /** Fails the requests that have not left. One that has left still gets its answer. */
  @Override
  void close();
}

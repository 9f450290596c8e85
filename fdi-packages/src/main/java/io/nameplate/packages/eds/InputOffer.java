package io.nameplate.packages.eds;

import io.nameplate.edd.cip.Header;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.enip.cyclic.InputRequest;
import java.time.Duration;

/**
 * A connection of an EDS that gives a device's inputs and owns nothing.
 *
 * @param at the data attribute of the assembly that it carries
 * @param path its application path, with no key and no data
 * @param size of the inputs
 * @param server the direction bit of its transport class
 */
public record InputOffer(
    Keyword keyword,
    boolean listenOnly,
    Header at,
    CipPath path,
    ByteSize size,
    InputRequest.Format format,
    boolean pointToPoint,
    boolean multicast,
    boolean server,
    Side heartbeat,
    Side input) {

  /** What the file allows in one direction. */
  public record Side(
      Duration shortest, Duration longest, IoForwardOpen.Priority priority, boolean variable) {
    private InputRequest.Terms near(Duration rpi) {
      return new InputRequest.Terms(
          rpi.compareTo(shortest) < 0 ? shortest : rpi.compareTo(longest) > 0 ? longest : rpi,
          priority,
          variable);
    }
  }

  /** Whether its inputs may have this many bytes. */
  public boolean admits(int bytes) {
    return bytes >= Math.max(1, size.min())
        && bytes <= Math.min(size.max(), InputRequest.MAX_BYTES);
  }

  /** The request for it, at the RPI within the file's range that is nearest to the wanted one. */
  public InputRequest request(Duration rpi, int bytes, boolean byMulticast) {
    InputRequest.Terms terms = input.near(rpi);
    return new InputRequest(
        path, bytes, format, byMulticast, server, heartbeat.near(terms.rpi()), terms);
  }
}

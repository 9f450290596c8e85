package io.nameplate.transport.profinet.dcp;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Sends one Identify on a network interface, and listens. No station is contacted beyond that. */
public final class DcpScan {
  /** Replies are spread over a second, so that they do not crowd out cyclic data. */
  private static final int DELAY_FACTOR = 100;

  private static final Duration SHORTEST_WAIT = Duration.ofSeconds(2);

  private DcpScan() {}

  /**
   * Blocks for {@code wait}, or as long as stations may delay their replies.
   *
   * @throws IOException with a message for the user
   */
  public static DcpReplies run(String interfaceName, Duration wait) throws IOException {
    String system = System.getProperty("os.name", "");
    if (!system.equals("Linux")) {
      throw new IOException("it needs Linux, and this is " + system);
    }
    DcpIdentify identify = new DcpIdentify(ThreadLocalRandom.current().nextInt(), DELAY_FACTOR);
    DcpReplies replies = new DcpReplies(identify);
    try (PacketSocket socket = PacketSocket.open(interfaceName, DcpIdentify.ETHER_TYPE)) {
      socket.send(identify.request(socket.mac()));
      long end = System.nanoTime() + Math.max(wait.toNanos(), SHORTEST_WAIT.toNanos());
      for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
        socket.receive(Duration.ofNanos(left)).ifPresent(replies::add);
      }
    } catch (LinkageError noJna) {
      throw new IOException(
          "JNA's native library cannot be loaded (-Djna.tmpdir names the folder that it is run from): "
              + noJna.getMessage(),
          noJna);
    }
    return replies;
  }
}

package io.nameplate.server;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/** Ports for a server that takes a while to start. */
public final class Ports {
  private static final int FIRST = 20_000;
  private static final int COUNT = 12_000;
  private static final AtomicInteger next = new AtomicInteger(new Random().nextInt(COUNT));

  private Ports() {}

  /** One below those that the system hands out, so that no other socket gets it in the meantime. */
  public static int free() throws IOException {
    for (int tries = 1; ; tries++) {
      try (ServerSocket socket =
          new ServerSocket(
              FIRST + next.incrementAndGet() % COUNT, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (BindException taken) {
        if (tries == 100) {
          throw taken;
        }
      }
    }
  }
}

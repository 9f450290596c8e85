package io.nameplate.server;

import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** TCP ports for a server that takes a while to start. */
public final class Ports {
  private static final int FIRST = 20_000;
  private static final int COUNT = 12_000;
  private static final Random RANDOM = new Random();

  /** Whoever holds the UDP port of a number has claimed it, among all test processes. */
  private static final List<DatagramSocket> CLAIMS = new ArrayList<>();

  private Ports() {}

  /** One below those that the system hands out, so that no other socket gets it in the meantime. */
  public static synchronized int free() throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    for (int tries = 1; ; tries++) {
      int port = FIRST + RANDOM.nextInt(COUNT);
      try {
        CLAIMS.add(new DatagramSocket(port, loopback));
        new ServerSocket(port, 1, loopback).close();
        return port;
      } catch (BindException taken) {
        if (tries == 100) {
          throw taken;
        }
      }
    }
  }
}

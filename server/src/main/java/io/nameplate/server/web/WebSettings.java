package io.nameplate.server.web;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;

/**
 * Where the console listens.
 *
 * @param port 0 for any free one
 * @param hostnames the names by which browsers may call it, besides IP addresses and localhost
 */
public record WebSettings(String bind, int port, List<String> hostnames, boolean tls) {
  public static final int DEFAULT_PORT = 8080;

  public WebSettings {
    hostnames = List.copyOf(hostnames);
  }

  /**
   * Whether only this machine can reach an address. A name other than localhost may be anything.
   */
  public static boolean isLoopback(String bind) {
    InetAddress literal = NetUtil.createInetAddressFromIpAddressString(bind);
    return literal == null ? bind.equalsIgnoreCase("localhost") : literal.isLoopbackAddress();
  }
}

package io.nameplate.server.web;

import java.util.List;

/**
 * Where the console listens.
 *
 * @param port 0 for any free one
 * @param hostnames the names by which browsers may call it, besides IP addresses and localhost
 */
public record WebSettings(String bind, int port, List<String> hostnames) {
  public static final int DEFAULT_PORT = 8080;

  public WebSettings {
    hostnames = List.copyOf(hostnames);
  }
}

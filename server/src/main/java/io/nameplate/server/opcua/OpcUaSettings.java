package io.nameplate.server.opcua;

import java.nio.file.Path;
import java.util.List;

/**
 * Where and to whom the OPC UA server listens.
 *
 * @param hostnames the names under which clients reach it, the preferred one first
 * @param insecure adds SecurityPolicy None, and gives anonymous clients every right
 */
public record OpcUaSettings(
    String bind, int port, List<String> hostnames, boolean insecure, Path pki) {
  public OpcUaSettings {
    hostnames = List.copyOf(hostnames);
  }

  public String url() {
    return "opc.tcp://" + hostnames.get(0) + ":" + port;
  }
}

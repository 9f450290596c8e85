package io.nameplate.server.opcua.session;

import io.nameplate.server.config.SecurityOptions;
import java.util.List;

/**
 * Where the OPC UA server listens, and for how many.
 *
 * @param hostnames the names under which clients reach it, the preferred one first
 */
public record OpcUaSettings(
    String bind, int port, List<String> hostnames, SecurityOptions.Limits limits) {
  public OpcUaSettings {
    hostnames = List.copyOf(hostnames);
  }

  public String url() {
    return "opc.tcp://" + inUrl(hostnames.get(0)) + ":" + port;
  }

  static String inUrl(String host) {
    return host.contains(":") ? "[" + host + "]" : host;
  }
}

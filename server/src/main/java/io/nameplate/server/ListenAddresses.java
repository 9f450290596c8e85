package io.nameplate.server;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.server.config.Configuration;
import io.nameplate.server.opcua.session.OpcUaSettings;
import io.nameplate.server.web.WebSettings;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where the front ends listen, and under which names clients can reach them. */
final class ListenAddresses {
  private ListenAddresses() {}

  static OpcUaSettings of(Configuration configuration, boolean insecure) {
    Configuration.OpcUa opcua = configuration.opcua();
    String bind = requireNonNullElse(opcua.bind(), insecure ? "127.0.0.1" : "0.0.0.0");
    List<String> hostnames = opcua.hostnames().isEmpty() ? namesOf(bind) : opcua.hostnames();
    return new OpcUaSettings(bind, opcua.port(), hostnames, configuration.security().limits());
  }

  static WebSettings web(Configuration configuration, boolean insecure) {
    Configuration.Web web = configuration.web();
    List<String> hostnames = new ArrayList<>(configuration.opcua().hostnames());
    hostnames.addAll(namesOf(web.bind()));
    return new WebSettings(
        web.bind(),
        requireNonNullElse(web.port(), WebSettings.DEFAULT_PORT),
        hostnames,
        !insecure && !WebSettings.isLoopback(web.bind()));
  }

  /** Clients dial the name that we advertise, so every one by which they may come is listed. */
  private static List<String> namesOf(String bind) {
    if (!bind.equals("0.0.0.0") && !bind.equals("::")) {
      return bind.equals("127.0.0.1") ? List.of(bind, "localhost") : List.of(bind);
    }
    Set<String> names = new LinkedHashSet<>();
    try {
      NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(address -> address instanceof Inet4Address && !address.isLoopbackAddress())
          .forEach(address -> names.add(address.getHostAddress()));
    } catch (SocketException none) {
      names.clear();
    }
    machineName().ifPresent(names::add);
    names.addAll(List.of("127.0.0.1", "localhost"));
    return List.copyOf(names);
  }

  /** Not from InetAddress, which would ask a name server. */
  private static Optional<String> machineName() {
    String name;
    try {
      name = Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      name =
          requireNonNullElse(
              System.getenv("COMPUTERNAME"), System.getenv().getOrDefault("HOSTNAME", ""));
    }
    return Optional.of(name).filter(each -> each.matches("[A-Za-z0-9][A-Za-z0-9.-]*"));
  }
}

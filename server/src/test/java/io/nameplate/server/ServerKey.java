package io.nameplate.server;

import io.nameplate.host.store.PrivateFiles;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.security.ServerCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One key and certificate for the tests' servers, since making them takes a second or more. */
public final class ServerKey {
  private static final Map<String, byte[]> FILES = new HashMap<>();

  private ServerKey() {}

  /** Puts them where a server on 127.0.0.1 whose configuration is in {@code folder} finds them. */
  public static synchronized void placeIn(Path folder) throws IOException {
    Configuration defaults = Configuration.defaults(folder);
    Path pki = defaults.data().resolve("pki");
    PrivateFiles.folder(defaults.data());
    PrivateFiles.folder(pki);
    if (FILES.isEmpty()) {
      ServerCertificate.of(
          defaults.security(), defaults.data(), ListenAddresses.of(defaults, true).hostnames());
      for (String name : List.of("server.key", "server.der")) {
        FILES.put(name, Files.readAllBytes(pki.resolve(name)));
      }
    }
    for (Map.Entry<String, byte[]> file : FILES.entrySet()) {
      PrivateFiles.replace(pki.resolve(file.getKey()), file.getValue());
    }
  }
}

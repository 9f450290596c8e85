package io.nameplate.server.config;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code security}.
 *
 * @param anonymousRead whether a client that names no user is an observer
 * @param certificate the plant's own certificate for the server; null to make one
 * @param key its private key; null if that stands in the certificate's file
 */
public record SecurityOptions(
    boolean anonymousRead, @Nullable Path certificate, @Nullable Path key, Limits limits) {
  /** What all OPC UA clients together may take. */
  public record Limits(int connections, int sessions, int subscriptions, int monitoredItems) {
    private static Limits read(YamlSection keys) {
      return new Limits(
          keys.get("connections").or(500, most -> most.integer(1, 10_000)),
          keys.get("sessions").or(100, most -> most.integer(1, 10_000)),
          keys.get("subscriptions").or(10_000, most -> most.integer(1, 1_000_000)),
          keys.get("monitoredItems").or(500_000, most -> most.integer(1, 100_000_000)));
    }
  }

  static SecurityOptions read(YamlSection keys, Path folder) {
    Path certificate = keys.get("certificate").orNull(file -> file.path(folder));
    Path key =
        keys.get("key")
            .orNull(
                file -> {
                  if (certificate == null) {
                    throw file.error("a key needs its 'certificate'");
                  }
                  return file.path(folder);
                });
    return new SecurityOptions(
        keys.get("anonymousRead").or(false, YamlValue::flag),
        certificate,
        key,
        keys.get("limits").section(Limits::read));
  }
}

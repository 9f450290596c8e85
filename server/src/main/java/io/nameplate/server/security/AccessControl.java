package io.nameplate.server.security;

import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.SecurityOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the front ends of a running server share in deciding who comes in.
 *
 * @param insecure whether the server was started with {@code --insecure}
 * @param anonymous the role of a client that names no user: administrator when insecure, observer
 *     with {@code security.anonymousRead}, else null, and then it is not let in
 */
public record AccessControl(
    SecurityData securityData,
    ServerCertificate certificate,
    boolean insecure,
    @Nullable Role anonymous)
    implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(AccessControl.class);

  /** Logs what an administrator must still do, and goes on warning each day of what expires. */
  public static AccessControl open(
      Configuration configuration, boolean insecure, List<String> hostnames, Plant plant) {
    SecurityOptions options = configuration.security();
    ServerCertificate certificate = ServerCertificate.of(options, configuration.data(), hostnames);
    SecurityData securityData = SecurityData.serve(configuration.data(), plant);
    if (!insecure) {
      log.info(
          "The server's certificate has the thumbprint {} ({})", certificate, certificate.file());
      if (securityData.users().isEmpty()) {
        log.warn(
            "Nobody can log in yet. To make the first user, type: {}",
            securityData.command("user add admin --role administrator"));
      }
    }
    Runnable warn =
        () -> {
          certificate
              .warnings(hostnames, Instant.now())
              .forEach(warning -> log.warn("{}", warning));
          securityData.trust().warnOfOldLists();
        };
    warn.run();
    securityData.every(Duration.ofDays(1), warn);
    return new AccessControl(
        securityData,
        certificate,
        insecure,
        insecure ? Role.ADMINISTRATOR : options.anonymousRead() ? Role.OBSERVER : null);
  }

  /**
   * The present role of a login, or with null of an anonymous client; empty if it has no rights.
   * This never waits.
   */
  public Optional<Role> roleOf(@Nullable Login login) {
    return login == null ? Optional.ofNullable(anonymous) : securityData.logins().roleOf(login);
  }

  @Override
  public void close() {
    securityData.close();
  }
}

package io.nameplate.server.security;

import io.nameplate.host.Plant;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Store;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The users, tokens and trust lists of one data folder. A command may open them beside the running
 * server, which then follows within a second.
 *
 * <p>Methods of this package wait for the disk unless they say otherwise, and refuse with a {@link
 * HostException}: {@code DENIED}, {@code NOT_FOUND}, {@code INVALID}, or {@code OVERLOADED} for a
 * login that must wait.
 */
public final class SecurityData implements AutoCloseable {
  /** The user name of a client that gave none. No account can have it. */
  public static final String ANONYMOUS = "anonymous";

  private static final Logger log = LoggerFactory.getLogger(SecurityData.class);

  private final Path data;
  private final AccountStore accountStore;
  private final TrustLists trust;
  private final Users users;
  private final ApiTokens tokens;
  private final Logins logins;
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(
          new DefaultThreadFactory("nameplate-access", true));

  SecurityData(Path data, Consumer<AuditEntry> announce, InstantSource clock) {
    this.data = data.toAbsolutePath().normalize();
    accountStore = new AccountStore(Store.visit(data), announce, clock);
    try {
      trust = new TrustLists(this.data.resolve("pki"), accountStore, this::command);
    } catch (RuntimeException failure) {
      accountStore.close();
      throw failure;
    }
    users = new Users(accountStore);
    tokens = new ApiTokens(accountStore);
    logins = new Logins(accountStore, trust);
  }

  /** For one command. */
  public static SecurityData visit(Path data) {
    return new SecurityData(data, entry -> {}, InstantSource.system());
  }

  /** For a server, whose plant's listeners hear of what is audited here. */
  public static SecurityData serve(Path data, Plant plant) {
    SecurityData securityData =
        new SecurityData(data, plant.audit()::announce, InstantSource.system());
    securityData.every(Duration.ofSeconds(1), securityData.accountStore::refresh);
    return securityData;
  }

  public Users users() {
    return users;
  }

  public ApiTokens tokens() {
    return tokens;
  }

  public Logins logins() {
    return logins;
  }

  public TrustLists trust() {
    return trust;
  }

  /** What to type, in any folder, to run a {@code user} or {@code trust} command on this data. */
  public String command(String words) {
    String folder = data.toString();
    return "nameplate "
        + words
        + " --data "
        + (folder.matches("[\\w/\\\\:.+@-]+") ? folder : '"' + folder + '"');
  }

  /** Runs a check now and then, until this is closed. */
  public void every(Duration pause, Runnable check) {
    Runnable guarded =
        () -> {
          try {
            check.run();
          } catch (RuntimeException failure) {
            if (!watcher.isShutdown()) {
              log.error("a periodic security check failed: {}", failure.toString());
            }
          }
        };
    watcher.scheduleWithFixedDelay(
        guarded, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    watcher.shutdownNow();
    accountStore.close();
  }
}

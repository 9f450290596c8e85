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
public final class Access implements AutoCloseable {
  /** The user name of a client that gave none. No account can have it. */
  public static final String ANONYMOUS = "anonymous";

  private static final Logger log = LoggerFactory.getLogger(Access.class);

  private final Path data;
  private final Ledger ledger;
  private final Trust trust;
  private final Users users;
  private final Tokens tokens;
  private final Logins logins;
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(
          new DefaultThreadFactory("nameplate-access", true));

  Access(Path data, Consumer<AuditEntry> announce, InstantSource clock) {
    this.data = data.toAbsolutePath().normalize();
    ledger = new Ledger(Store.visit(data), announce, clock);
    try {
      trust = new Trust(this.data.resolve("pki"), ledger, this::command);
    } catch (RuntimeException failure) {
      ledger.close();
      throw failure;
    }
    users = new Users(ledger);
    tokens = new Tokens(ledger);
    logins = new Logins(ledger, trust);
  }

  /** For one command. */
  public static Access visit(Path data) {
    return new Access(data, entry -> {}, InstantSource.system());
  }

  /** For a server, whose plant's listeners hear of what is audited here. */
  public static Access serve(Path data, Plant plant) {
    Access access = new Access(data, plant.audit()::announce, InstantSource.system());
    access.every(Duration.ofSeconds(1), access.ledger::refresh);
    return access;
  }

  public Users users() {
    return users;
  }

  public Tokens tokens() {
    return tokens;
  }

  public Logins logins() {
    return logins;
  }

  public Trust trust() {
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
    ledger.close();
  }
}

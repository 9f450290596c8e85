package io.nameplate.host.store;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * The database. A change is on the disk when its future completes, and changes that wait together
 * share one commit. Reads block their caller, so the network's threads make none.
 */
public final class Store implements AutoCloseable {
  public static final String FILE = "nameplate.db";

  private static final int MAX_WAITING = 10_000;

  private final String name;
  private final Connection connection;
  private final Sql sql;
  private final @Nullable FolderLock folderLock;
  private final BlockingQueue<Change<?>> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("store", true));

  private record Change<T>(Sql.Work<T> work, CompletableFuture<T> done) {
    /** Gives what tells the caller, which must wait for the commit. */
    Runnable apply(Sql sql) throws SQLException {
      T result = work.on(sql);
      return () -> done.complete(result);
    }
  }

  private Store(
      String name,
      String url,
      @Nullable FolderLock folderLock,
      @Nullable Path visited,
      List<String> steps) {
    this.name = name;
    this.folderLock = folderLock;
    try {
      connection = new SQLiteConfig().createConnection(url);
    } catch (SQLException failure) {
      throw explain(failure);
    }
    sql = new Sql(connection);
    try {
      sql.execute("PRAGMA busy_timeout = 10000");
      int version = Schema.check(sql, name, steps);
      sql.execute("PRAGMA journal_mode = WAL");
      sql.execute("PRAGMA synchronous = FULL");
      sql.execute("PRAGMA foreign_keys = ON");
      if (version < steps.size()) {
        migrate(version > 0 ? visited : null, steps);
      }
    } catch (SQLException | StoreException failure) {
      close();
      throw explain(failure);
    }
  }

  /** A database that ends with the process. */
  public static Store inMemory() {
    return new Store("the database", "jdbc:sqlite::memory:", null, null, Schema.STEPS);
  }

  /** Opens or makes the database of a server, and refuses a folder that another server has. */
  public static Store open(Path folder) {
    return open(folder, true, Schema.STEPS);
  }

  /** Opens the database for one command, beside the server if that is running. */
  public static Store visit(Path folder) {
    return open(folder, false, Schema.STEPS);
  }

  /** Whether a server is running on a data folder that exists. */
  public static boolean isServed(Path folder) throws IOException {
    return FolderLock.isTaken(folder);
  }

  static Store open(Path folder, boolean exclusive, List<String> steps) {
    Path file = folder.toAbsolutePath().resolve(FILE);
    FolderLock lock = null;
    try {
      PrivateFiles.folder(folder);
      lock = exclusive ? FolderLock.take(folder) : null;
      PrivateFiles.touch(file);
      return new Store(
          file.toString(), "jdbc:sqlite:" + file.toUri(), lock, exclusive ? null : folder, steps);
    } catch (IOException | StoreException failure) {
      if (lock != null) {
        lock.close();
      }
      throw failure instanceof StoreException known
          ? known
          : new StoreException(
              "cannot use the data folder " + folder + ": " + PrivateFiles.cause(failure), failure);
    }
  }

  public synchronized <T> T read(Sql.Work<T> query) {
    try {
      return query.on(sql);
    } catch (SQLException failure) {
      throw explain(failure);
    }
  }

  /** A number that changes whenever another connection, such as a command's, has committed. */
  public long versionOfOthers() {
    return read(each -> each.list(row -> row.getLong(1), "PRAGMA data_version").get(0));
  }

  /** Reads without blocking, and sees every change that was asked for before. */
  public <T> CompletableFuture<T> query(Sql.Work<T> query) {
    return change(query);
  }

  /**
   * Makes all of a change or none. The future fails with a {@link StoreException}, or with what the
   * work throws.
   */
  public <T> CompletableFuture<T> change(Sql.Work<T> work) {
    Change<T> change = new Change<>(work, new CompletableFuture<>());
    if (!waiting.offer(change)) {
      return failedFuture(StoreException.passing("too many changes are waiting for " + name, null));
    }
    try {
      writer.execute(this::drain);
    } catch (RejectedExecutionException closed) {
      waiting.remove(change);
      change.done().completeExceptionally(new StoreException(name + " is closed"));
    }
    return change.done().copy();
  }

  /** Writes a consistent copy into a file that does not exist yet, while others go on working. */
  public void copyTo(Path file) {
    try {
      PrivateFiles.touch(file);
    } catch (IOException failure) {
      throw new StoreException(
          "cannot write " + file + ": " + PrivateFiles.cause(failure), failure);
    }
    read(each -> each.update("VACUUM INTO ?", file.toAbsolutePath().toString()));
  }

  /** Commits what is waiting first. */
  @Override
  public void close() {
    writer.shutdown();
    try {
      writer.awaitTermination(30, TimeUnit.SECONDS);
      synchronized (this) {
        connection.close();
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } catch (SQLException failure) {
      throw explain(failure);
    } finally {
      if (folderLock != null) {
        folderLock.close();
      }
    }
  }

  /** A command must not change the tables under an older server that is still running. */
  private void migrate(@Nullable Path visited, List<String> steps) throws SQLException {
    FolderLock lock;
    try {
      lock = visited == null ? null : FolderLock.take(visited);
    } catch (IOException | StoreException taken) {
      throw new StoreException(
          name
              + " is of an older Nameplate, which seems to be running; restart the server with this version first",
          taken);
    }
    try {
      transaction(each -> Schema.migrate(each, name, steps));
    } finally {
      if (lock != null) {
        lock.close();
      }
    }
  }

  private void drain() {
    List<Change<?>> batch = new ArrayList<>();
    if (waiting.drainTo(batch) > 0) {
      commit(batch);
    }
  }

  private void commit(List<Change<?>> batch) {
    List<Runnable> answers = new ArrayList<>();
    try {
      transaction(
          each -> {
            for (Change<?> change : batch) {
              answers.add(change.apply(each));
            }
            return answers;
          });
    } catch (SQLException | RuntimeException | Error failure) {
      if (batch.size() == 1) {
        batch
            .get(0)
            .done()
            .completeExceptionally(
                failure instanceof SQLException refused ? explain(refused) : failure);
      } else {
        batch.forEach(change -> commit(List.of(change))); // so that one failure is not everybody's
      }
      return;
    }
    answers.forEach(Runnable::run);
  }

  private synchronized void transaction(Sql.Work<?> work) throws SQLException {
    sql.transaction(() -> work.on(sql));
  }

  private StoreException explain(Exception failure) {
    if (failure instanceof StoreException known) {
      return known;
    }
    int code = failure instanceof SQLException refused ? refused.getErrorCode() & 0xFF : 0;
    SQLiteErrorCode kind = SQLiteErrorCode.getErrorCode(code);
    String cause =
        switch (kind) {
          case SQLITE_FULL -> "the disk is full";
          case SQLITE_IOERR -> "the disk is full or failing";
          case SQLITE_NOTADB, SQLITE_CORRUPT -> "the file is damaged, or is no database";
          case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM ->
              "the file or its folder cannot be written";
          case SQLITE_BUSY -> "another program keeps it locked";
          default -> String.valueOf(failure.getMessage());
        };
    return switch (kind) {
      case SQLITE_FULL, SQLITE_IOERR, SQLITE_BUSY ->
          StoreException.passing(name + ": " + cause, failure);
      default -> new StoreException(name + ": " + cause, failure);
    };
  }
}

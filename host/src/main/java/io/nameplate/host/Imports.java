package io.nameplate.host;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.DeviceFile;
import io.nameplate.drivers.Drivers;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.PrivateFiles;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.DescriptionFormats;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.ReadOptions;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings descriptions into a running plant: from users, from devices, and from the folders. */
public final class Imports {
  private static final Logger log = LoggerFactory.getLogger(Imports.class);
  private static final Pattern FILE_NAME =
      Pattern.compile("(?iu)[^.\\s\\p{C}/\\\\:*?\"<>|][^\\p{C}/\\\\:*?\"<>|]{0,119}\\.\\w{1,8}");

  private final Plant plant;
  private final @Nullable Path folder;
  private final ReadOptions signatures;

  /** By file name, so that each kind of device is asked once in a run. */
  private final Map<String, CompletableFuture<?>> fetched = new ConcurrentHashMap<>();

  Imports(Plant plant, @Nullable Path folder, ReadOptions signatures) {
    this.plant = plant;
    this.folder = folder;
    this.signatures = signatures;
  }

  /**
   * Reads a file, and keeps it if a description in it is usable. An earlier import of that name is
   * replaced. When the future completes, the devices have been matched again.
   */
  public CompletableFuture<List<LoadResult>> add(Actor actor, String name, byte[] content) {
    AuditEntry entry = plant.audit().entry(actor, AuditEntry.Action.IMPORT, "", name);
    Status right = actor.may(Role.ENGINEER);
    if (right.isGood()
        && !(FILE_NAME.matcher(name).matches() && DescriptionFormats.isDescription(name))) {
      right =
          Status.of(
              Status.Code.INVALID,
              "expected the plain name of an " + DescriptionFormats.extensionsText("or") + " file");
    }
    if (!right.isGood()) {
      return plant.audit().refuse(entry, right);
    }
    return plant
        .audit()
        .save(List.of(entry), sql -> 0)
        .thenComposeAsync(
            pending -> {
              try {
                List<LoadResult> loadResults = DescriptionFiles.read(name, content, signatures);
                return plant
                    .audit()
                    .end(pending.get(0), keep(name, content, loadResults))
                    .thenApply(status -> loadResults);
              } catch (HostException failure) {
                return plant.audit().refuse(pending.get(0), failure.status());
              }
            },
            plant.background());
  }

  /** Asks a device that nothing describes for its description. The future never fails. */
  CompletableFuture<?> fetchFrom(Device device, DeviceIdentity identity, DeviceChannel channel) {
    DeviceFile file = Drivers.of(identity.protocol()).fileOf(identity).orElse(null);
    if (file == null) {
      return completedFuture(true);
    }
    String name = file.name();
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    CompletableFuture<?> earlier = fetched.putIfAbsent(name, done);
    if (earlier != null) {
      return earlier;
    }
    file.fetch(channel)
        .thenAcceptAsync(
            content ->
                content.ifPresent(
                    bytes -> {
                      Status status = keep(name, bytes, List.of(file.read(bytes)));
                      log.info(
                          "{}: {}",
                          device.name(),
                          status.isGood()
                              ? "fetched its description as " + name
                              : "its own description is not usable: "
                                  + SourceText.printable(status.detail()));
                      plant
                          .audit()
                          .end(
                              plant
                                  .audit()
                                  .entry(
                                      Actor.SERVER, AuditEntry.Action.IMPORT, device.name(), name),
                              status);
                    }),
            plant.background())
        .whenComplete(
            (nothing, failure) -> {
              if (failure != null) {
                log.warn(
                    "{}: its description was not fetched: {}",
                    device.name(),
                    SourceText.printable(
                        String.valueOf(
                            requireNonNullElse(failure.getCause(), failure).getMessage())));
                fetched.remove(name); // the next connection tries again
              }
              done.complete(true);
            });
    return done;
  }

  /** Takes up what has changed in the packages folders. */
  synchronized void reload() {
    if (plant.descriptions().reload()) {
      rematch();
    }
  }

  private synchronized Status keep(String name, byte[] content, List<LoadResult> loadResults) {
    if (loadResults.stream().noneMatch(LoadResult::isAccepted)) {
      return Status.of(
          Status.Code.INVALID,
          loadResults.stream()
              .flatMap(each -> each.diagnostics().stream())
              .filter(Diagnostic::isError)
              .map(Diagnostic::summary)
              .findFirst()
              .orElse("it holds no description"));
    }
    if (folder == null) {
      plant.descriptions().add(loadResults);
    } else {
      try {
        PrivateFiles.replace(PrivateFiles.folder(folder).resolve(name), content);
      } catch (IOException | InvalidPathException failure) {
        throw new HostException(
            Status.Code.NOT_STORED, "cannot keep " + name + ": " + PrivateFiles.cause(failure));
      }
      plant.descriptions().readImported();
    }
    rematch();
    return Status.GOOD;
  }

  private void rematch() {
    plant.tell(Plant.Listener::descriptionsChanged);
    plant.inventory().all().forEach(device -> device.link().rematch());
  }
}

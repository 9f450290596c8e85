package io.nameplate.host;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.DeviceFile;
import io.nameplate.drivers.Drivers;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.library.Additions;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.PrivateFiles;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.DescriptionFormats;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.Match;
import io.nameplate.packages.ReadOptions;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntConsumer;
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

  /** By name, so that of each kind of device only one is asked. */
  private final Map<String, Fetch> fetches = new ConcurrentHashMap<>();

  private record Fetch(CompletableFuture<Void> done, List<IntConsumer> listeners) {}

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

  /** Asks a device that no file describes for its own. The future never fails. */
  CompletableFuture<?> fetchFrom(Device device, DeviceIdentity identity, DeviceChannel channel) {
    for (DeviceFile file :
        Drivers.of(identity.protocol()).filesOf(identity, device.settings().keys())) {
      if (file instanceof DeviceFile.Whole) {
        return fetch(device, identity, file, file.name(), channel, percent -> {})
            .exceptionally(
                failure -> {
                  log.warn(
                      "{}: its description was not fetched: {}",
                      device.name(),
                      SourceText.printable(
                          String.valueOf(
                              requireNonNullElse(failure.getCause(), failure).getMessage())));
                  return null;
                });
      }
    }
    return completedFuture(null);
  }

  /**
   * Fetches a device's file and takes it into use. If another device is giving the same one, this
   * waits for that, and takes over if that one fails.
   */
  CompletableFuture<Void> fetch(
      Device device,
      DeviceIdentity identity,
      DeviceFile file,
      String name,
      DeviceChannel channel,
      IntConsumer percent) {
    Fetch own = new Fetch(new CompletableFuture<>(), new CopyOnWriteArrayList<>(List.of(percent)));
    Fetch earlier = fetches.putIfAbsent(name, own);
    if (earlier != null) {
      if (!earlier.done().isDone()) {
        earlier.listeners().add(percent);
      }
      return earlier
          .done()
          .exceptionallyComposeAsync(
              failure -> fetch(device, identity, file, name, channel, percent), plant.background());
    }
    CompletableFuture<Void> taken =
        plant.descriptions().additions().isComplete(name)
            ? completedFuture(null)
            : file.fetch(channel, share -> own.listeners().forEach(each -> each.accept(share)))
                .thenAcceptAsync(
                    content -> take(device, identity, file, name, content), plant.background());
    taken.whenComplete(
        (nothing, failure) -> {
          // A whole file is asked for once in a run, and Additions knows when to ask for the rest.
          if (failure != null || file instanceof DeviceFile.Addition) {
            fetches.remove(name);
          }
          own.listeners().clear();
          if (failure == null) {
            own.done().complete(null);
          } else {
            own.done().completeExceptionally(failure);
          }
        });
    return own.done();
  }

  /** Matches one device again. The slow part is done first, while its link is not held up. */
  void rematch(Device device, DeviceIdentity identity) {
    Match match = plant.descriptions().match(device.settings(), identity);
    plant.descriptions().effects(match.description(), device.settings().connection());
    device.link().rematch();
  }

  private void take(
      Device device,
      DeviceIdentity identity,
      DeviceFile file,
      String name,
      DeviceFile.Content content) {
    Additions additions = plant.descriptions().additions();
    boolean news =
        !content
            .bytes()
            .equals(additions.find(name).map(DeviceFile.Content::bytes).orElse(Bytes.EMPTY));
    if (file instanceof DeviceFile.Addition) {
      additions.put(name, content);
    }
    if (!news) {
      return;
    }
    Status status = Status.of(Status.Code.GOOD, content.lacking());
    if (file instanceof DeviceFile.Whole whole) {
      byte[] bytes = content.bytes().toArray();
      status = keep(name, bytes, List.of(whole.read(bytes)));
    } else {
      rematch(device, identity);
      rematch();
      if (plant.isGuest()) {
        return;
      }
    }
    log.info(
        "{}: {}",
        device.name(),
        SourceText.printable(
            !status.isGood()
                ? "its own description is not usable: " + status.detail()
                : "fetched its description as "
                    + name
                    + (content.isComplete() ? "" : "; " + content.lacking())));
    plant
        .audit()
        .end(
            plant.audit().entry(Actor.SERVER, AuditEntry.Action.IMPORT, device.name(), name),
            status);
  }

  /** Takes up what has changed in the packages folders. */
  synchronized void reload() {
    boolean changed = plant.descriptions().reload();
    if (plant.descriptions().additions().forgetDeleted() || changed) {
      rematch();
    }
    plant.inventory().all().forEach(device -> device.ownDescription().resume());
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

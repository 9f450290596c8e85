package io.nameplate.host.library;

import static java.util.stream.Collectors.toSet;

import io.nameplate.drivers.Drivers;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import io.nameplate.host.Binding;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.packages.Description;
import io.nameplate.packages.Library;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.Match;
import io.nameplate.packages.ReadOptions;
import io.nameplate.transport.channel.DeviceIdentity;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The descriptions that the plant can use: its packages, and the files that devices pin. */
public final class Descriptions {
  private static final Logger log = LoggerFactory.getLogger(Descriptions.class);

  private final Map<String, Library> pinnedFiles = new ConcurrentHashMap<>();
  private final Map<Index, WriteEffects> indexes = new ConcurrentHashMap<>();
  private final ReadOptions signatures;
  private final Additions additions;
  private final @Nullable Path importFolder;

  /** Descriptions that lie in no folder. */
  private final List<LoadResult> loose = new ArrayList<>();

  private Library listed;
  private Library imported;
  private volatile Library packages;
  private volatile Map<String, Description> byId = Map.of();
  private volatile List<Description> safety = List.of();

  /** An identity of each product that was ever found to be a safety device. */
  private final List<DeviceIdentity> knownSafety = new CopyOnWriteArrayList<>();

  /** By id, what drivers made for single devices. */
  private final Map<String, Derived> derived = new ConcurrentHashMap<>();

  private final Object listing = new Object();

  /** {@code from} is the id of the description that it was made from. */
  private record Derived(Description description, String from) {}

  private record Index(String description, @Nullable String connection) {}

  public Descriptions(
      List<Path> paths, @Nullable Path importFolder, ReadOptions signatures, Additions additions) {
    this.additions = additions;
    this.signatures = signatures;
    this.importFolder = importFolder;
    listed = Library.load(paths, signatures);
    imported = loadImported(importFolder, signatures);
    packages = Library.load(List.of());
    combine();
  }

  public Library packages() {
    return packages;
  }

  public Additions additions() {
    return additions;
  }

  /** All descriptions by id, the generic one too. */
  public Map<String, Description> byId() {
    return byId;
  }

  /** The index of a description, which all devices of a type share. */
  public Parameters parameters(Description description, @Nullable String connection) {
    return effects(description, connection).parameters();
  }

  public WriteEffects effects(Description description, @Nullable String connection) {
    return indexes.computeIfAbsent(
        new Index(description.id(), connection),
        key ->
            new WriteEffects(
                Drivers.of(description.product().protocol()),
                description.model(),
                new Parameters(description.model(), connection)));
  }

  /**
   * Whether any description of a device's product, in any revision, marks it as a safety device, or
   * one was found to be.
   */
  public boolean marksSafety(DeviceIdentity identity) {
    return safety.stream().anyMatch(each -> each.describes(identity)) || isKnownSafety(identity);
  }

  /** The finding then holds for every device of the product, under any name. */
  public void noteSafety(DeviceIdentity identity) {
    if (!isKnownSafety(identity)) {
      knownSafety.add(identity);
    }
  }

  private boolean isKnownSafety(DeviceIdentity identity) {
    return knownSafety.stream().anyMatch(each -> each.isSameProduct(identity));
  }

  /**
   * What a device's pin stands for, with no contact to the device; nothing if the file is refused.
   */
  public List<Description> pinnedBy(DeviceSettings device) {
    require(device);
    String pin = device.description();
    return pin == null ? List.of() : pinned(pin);
  }

  /** Loads a pinned file, or throws if there is none such. One that is only faulty is reported. */
  public synchronized void require(DeviceSettings device) {
    String pin = device.description();
    if (pin == null) {
      return;
    }
    Path file = Path.of(pin);
    if (file.isAbsolute() && Files.isRegularFile(file)) {
      if (!pinnedFiles.containsKey(pin)) {
        Library library = Library.load(List.of(file), signatures);
        report(library, packages.loadResults());
        pinnedFiles.put(pin, library);
        list();
      }
    } else if (packages.named(pin).isEmpty()
        && packages.loadResults().stream()
            .noneMatch(loadResult -> loadResult.file().endsWith(File.separator + pin))) {
      throw new HostException(
          "device " + device.name() + ": the description " + pin + " was not found");
    }
    String connection = device.connection();
    for (Description description : connection == null ? List.<Description>of() : pinned(pin)) {
      Set<String> known = description.model().connections().keySet();
      if (known.stream().noneMatch(each -> each.equalsIgnoreCase(connection))) {
        throw new HostException(
            "device %s: %s has no connection %s; it has %s"
                .formatted(device.name(), description.fileName(), connection, known));
      }
    }
  }

  /** The description for a device. A pin gives its file even if that is for another product. */
  public Match match(DeviceSettings device, @Nullable DeviceIdentity identity) {
    Match file = matchFile(device, identity);
    if (identity == null) {
      return file;
    }
    Match added = additions.addTo(file, device, identity);
    Description own =
        Drivers.of(identity.protocol()).describe(added.description(), identity, device.keys());
    if (own.id().equals(file.description().id())) {
      return file;
    }
    Derived known = derived.putIfAbsent(own.id(), new Derived(own, file.description().id()));
    if (known == null) {
      list();
    }
    return new Match(added.kind(), known == null ? own : known.description(), file.ties());
  }

  private Match matchFile(DeviceSettings device, @Nullable DeviceIdentity identity) {
    String pin = device.description();
    String protocol = device.endpoint().protocol();
    Match generic = new Match(Match.Kind.GENERIC, Library.generic(protocol), List.of());
    if (pin == null) {
      return identity == null ? generic : packages.match(identity);
    }
    Comparator<Description> fit =
        Comparator.comparing((Description each) -> identity != null && each.describes(identity))
            .thenComparing(
                each ->
                    identity != null && each.majorRevisions().contains(identity.majorRevision()));
    return pinned(pin).stream()
        .filter(each -> each.product().protocol().equals(protocol))
        .max(fit)
        .map(best -> new Match(Match.Kind.PINNED, best, List.of()))
        .orElse(generic);
  }

  /** The description that a device had in another major revision, if the library has it. */
  public @Nullable WriteEffects ofRevision(
      Binding binding, int major, @Nullable String connection) {
    DeviceIdentity now = binding.identity();
    if (now == null || binding.description().majorRevisions().contains(major)) {
      return binding.effects();
    }
    Match then = packages.match(now.inRevision(major));
    return then.kind() == Match.Kind.EXACT ? effects(then.description(), connection) : null;
  }

  /** Adds descriptions that lie in no folder. */
  public synchronized void add(List<LoadResult> loadResults) {
    loadResults.forEach(
        loadResult -> loose.removeIf(earlier -> earlier.file().equals(loadResult.file())));
    loose.addAll(loadResults);
    combine();
  }

  /** Takes up a file that is known to be whole, without the wait that others get. */
  public synchronized void readImported() {
    imported =
        imported.loadResults().isEmpty()
            ? loadImported(importFolder, signatures)
            : imported.reload().reload();
    combine();
  }

  /** Looks at the files again, and tells whether any has changed. */
  @SuppressWarnings("ReferenceEquality")
  public synchronized boolean reload() {
    boolean changed = false;
    for (Map.Entry<String, Library> pinned : pinnedFiles.entrySet()) {
      Library next = pinned.getValue().reload();
      if (next != pinned.getValue()) {
        report(next, pinned.getValue().loadResults());
        pinned.setValue(next);
        changed = true;
      }
    }
    Library nextListed = listed.reload();
    Library nextImported = imported.reload();
    if (changed || nextListed != listed || nextImported != imported) {
      log.info("the descriptions have changed");
      listed = nextListed;
      imported = nextImported;
      combine();
      return true;
    }
    return false;
  }

  private void combine() {
    // The data folder may lie within a packages folder.
    Set<String> files = listed.loadResults().stream().map(LoadResult::file).collect(toSet());
    Library before = packages;
    packages =
        listed.with(
            Stream.concat(imported.loadResults().stream(), loose.stream())
                .filter(each -> !files.contains(each.file()))
                .toList());
    report(packages, before.loadResults());
    list();
  }

  private static Library loadImported(@Nullable Path folder, ReadOptions signatures) {
    return Library.load(
        folder != null && Files.isDirectory(folder) ? List.of(folder) : List.of(), signatures);
  }

  private List<Description> pinned(String pin) {
    Library file = pinnedFiles.get(pin);
    return file == null ? packages.named(pin) : file.descriptions();
  }

  /** It has a monitor of its own, since links call it while files may be read. */
  private void list() {
    synchronized (listing) {
      Map<String, Description> all = new TreeMap<>();
      Stream.concat(Stream.of(packages), pinnedFiles.values().stream())
          .flatMap(library -> library.descriptions().stream())
          .forEach(each -> all.putIfAbsent(each.id(), each));
      Drivers.all().stream()
          .map(driver -> Library.generic(driver.protocol()))
          .forEach(each -> all.put(each.id(), each));
      derived.values().removeIf(each -> !all.containsKey(each.from()));
      derived.forEach((id, each) -> all.put(id, each.description()));
      indexes.keySet().removeIf(index -> !all.containsKey(index.description()));
      byId = Collections.unmodifiableMap(all);
      safety =
          all.values().stream()
              .filter(
                  each ->
                      each.product().safety()
                          && each.kind() != Description.Kind.PROFILE
                          && !derived.containsKey(each.id()))
              .toList();
    }
  }

  private static void report(Library library, List<LoadResult> known) {
    Set<LoadResult> reported = Collections.newSetFromMap(new IdentityHashMap<>());
    reported.addAll(known);
    for (LoadResult loadResult : library.loadResults()) {
      if (reported.contains(loadResult)) {
        continue;
      }
      Optional<Diagnostic> error =
          loadResult.diagnostics().stream().filter(Diagnostic::isError).findFirst();
      if (error.isPresent()) {
        log.warn("{}", error.get().summary());
      } else if (!loadResult.diagnostics().isEmpty()) {
        log.info(
            "{}: loaded with warnings, which 'nameplate inspect' lists",
            SourceText.printable(loadResult.file()));
      }
    }
  }
}

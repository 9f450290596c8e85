package io.nameplate.host.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.DeviceFile;
import io.nameplate.drivers.Drivers;
import io.nameplate.edd.source.SourceText;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.store.PrivateFiles;
import io.nameplate.packages.Description;
import io.nameplate.packages.Match;
import io.nameplate.packages.input.FileLimits;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What devices have added to their descriptions. A complete addition is a file in a folder, under
 * the name of its kind of device. Where units of a kind differ, a further file for each unit says
 * which variant it was last found to be.
 */
public final class Additions {
  private static final Logger log = LoggerFactory.getLogger(Additions.class);

  /** No format has these, so they are never taken for packages. */
  private static final String CONTENT = ".txt";

  private static final String UNIT = ".unit";

  private final @Nullable Path folder;
  private final boolean stores;
  private final Map<String, Entry> byName = new ConcurrentHashMap<>();
  private final Map<String, String> variants = new ConcurrentHashMap<>();

  /** {@code added} has the results, by the id of the description that it was added to. */
  private record Entry(DeviceFile.Content content, boolean stored, Map<String, Description> added) {
    Entry(DeviceFile.Content content, boolean stored) {
      this(content, stored, new ConcurrentHashMap<>());
    }
  }

  /** {@code stores} is false beside a server, whose folder is then only read. */
  public Additions(@Nullable Path folder, boolean stores) {
    this.folder = folder;
    this.stores = stores;
    if (folder != null && Files.isDirectory(folder)) {
      try (Stream<Path> files = Files.list(folder)) {
        files.forEach(this::load);
      } catch (IOException failure) {
        log.warn("cannot read {}: {}", folder, PrivateFiles.cause(failure));
      }
    }
  }

  /** What this device may add. One whose pinned file is faulty must not become writable by it. */
  public static Optional<DeviceFile.Addition> offeredBy(
      DeviceSettings device, DeviceIdentity identity, Match match) {
    if (device.description() != null && !match.kind().hasFile()) {
      return Optional.empty();
    }
    return Drivers.of(identity.protocol()).filesOf(identity, device.keys()).stream()
        .filter(DeviceFile.Addition.class::isInstance)
        .map(DeviceFile.Addition.class::cast)
        .findFirst();
  }

  /** The name of what describes this very unit. */
  public String nameOf(DeviceFile.Addition file, DeviceIdentity identity) {
    String variant = variants.isEmpty() ? null : variants.get(unitOf(file, identity));
    return variant == null ? file.name() : file.name() + "-" + variant;
  }

  public boolean hasVariant(DeviceFile.Addition file, DeviceIdentity identity) {
    return variants.containsKey(unitOf(file, identity));
  }

  /** Tells whether that is news. This may write a file. */
  public boolean setVariant(DeviceFile.Addition file, DeviceIdentity identity, String variant) {
    String unit = unitOf(file, identity);
    String before = variant.isEmpty() ? variants.remove(unit) : variants.put(unit, variant);
    boolean news = !variant.equals(requireNonNullElse(before, ""));
    if (news) {
      store(unit + UNIT, variant.getBytes(UTF_8));
    }
    return news;
  }

  public Optional<DeviceFile.Content> find(String name) {
    return Optional.ofNullable(byName.get(name)).map(Entry::content);
  }

  public boolean isComplete(String name) {
    return find(name).filter(DeviceFile.Content::isComplete).isPresent();
  }

  /** This may write a file. That a device offers nothing is known only for this run. */
  public void put(String name, DeviceFile.Content content) {
    boolean stored =
        content.isComplete()
            && !content.bytes().isEmpty()
            && store(name + CONTENT, content.bytes().toArray());
    byName.put(name, new Entry(content, stored));
  }

  /** Forgets those whose files were deleted, and tells whether there were any. */
  public boolean forgetDeleted() {
    Path kept = folder;
    return kept != null
        && byName
            .entrySet()
            .removeIf(
                each ->
                    each.getValue().stored()
                        && Files.notExists(kept.resolve(each.getKey() + CONTENT)));
  }

  /** The kind of match stays, unless no file fits. */
  Match addTo(Match match, DeviceSettings device, DeviceIdentity identity) {
    DeviceFile.Addition file =
        byName.isEmpty() ? null : offeredBy(device, identity, match).orElse(null);
    if (file == null) {
      return match;
    }
    String name = nameOf(file, identity);
    Entry entry = byName.get(name);
    Description matched = match.description();
    if (entry == null
        || entry.content().bytes().isEmpty()
        || (match.kind().hasFile() && !matched.describes(identity))) {
      return match;
    }
    try {
      Description added =
          entry
              .added()
              .computeIfAbsent(matched.id(), id -> file.addTo(matched, entry.content().bytes()));
      return added.id().equals(matched.id())
          ? match
          : new Match(
              match.kind().hasFile() ? match.kind() : Match.Kind.DEVICE, added, match.ties());
    } catch (RefusedException damaged) {
      log.warn(
          "{}{} is not usable, so its device is asked again: {}",
          name,
          CONTENT,
          SourceText.printable(String.valueOf(damaged.getMessage())));
      byName.remove(name, entry);
      return match;
    }
  }

  private static String unitOf(DeviceFile.Addition file, DeviceIdentity identity) {
    return file.name() + "-" + identity.serialText().replaceAll("[^A-Za-z0-9]", "_");
  }

  private void load(Path file) {
    String name = file.getFileName().toString();
    String base = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    try {
      if (Files.size(file) == 0 || Files.size(file) > FileLimits.TEXT_BYTES) {
        return;
      }
      if (name.endsWith(CONTENT)) {
        byName.put(
            base,
            new Entry(new DeviceFile.Content(Bytes.copyOf(Files.readAllBytes(file)), ""), true));
      } else if (name.endsWith(UNIT)) {
        variants.put(base, Files.readString(file).replaceAll("[^A-Za-z0-9]", ""));
      }
    } catch (IOException failure) {
      log.warn("cannot read {}: {}", file, PrivateFiles.cause(failure));
    }
  }

  /** A full disk costs only another walk after a restart. */
  private boolean store(String name, byte[] content) {
    if (folder == null || !stores) {
      return false;
    }
    try {
      PrivateFiles.replace(PrivateFiles.folder(folder).resolve(name), content);
      return true;
    } catch (IOException failure) {
      log.warn("cannot keep {}: {}", name, PrivateFiles.cause(failure));
      return false;
    }
  }
}

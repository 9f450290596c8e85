package io.nameplate.packages;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.packages.DiskFolder.Stamp;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files behind a {@link Library}: finds them, and reads again those that have changed. */
final class LibraryFiles {
  /**
   * One file as it was last read.
   *
   * @param stamps of the file and of all that reading it looked for
   * @param trust those of the stamps that are of the files in the trust folder
   * @param inUse its descriptions, or those of its last good version
   */
  private record Entry(
      Map<Path, Stamp> stamps,
      Map<Path, Stamp> trust,
      List<LoadResult> loadResults,
      List<Description> inUse) {}

  private final List<Path> roots;
  private final ReadOptions options;
  private final Map<Path, Entry> entries;
  private final List<LoadResult> unsearched;

  /** What the last look found of the files that have changed and are not yet read. */
  private final Map<Path, Map<Path, Stamp>> sightings;

  private LibraryFiles(
      List<Path> roots,
      ReadOptions options,
      Map<Path, Entry> entries,
      List<LoadResult> unsearched,
      Map<Path, Map<Path, Stamp>> sightings) {
    this.roots = List.copyOf(roots);
    this.options = options;
    this.entries = entries;
    this.unsearched = unsearched;
    this.sightings = sightings;
  }

  static LibraryFiles load(List<Path> roots, ReadOptions options) {
    FileSearch search = new FileSearch(roots);
    Map<Path, Entry> entries = new LinkedHashMap<>();
    search.files().forEach(file -> entries.put(file, read(file, options)));
    return new LibraryFiles(roots, options, entries, search.failures(), new ConcurrentHashMap<>());
  }

  Stream<Description> descriptions() {
    return entries.values().stream().flatMap(entry -> entry.inUse().stream());
  }

  /** A file that another includes need not be a description by itself. */
  Stream<LoadResult> loadResults() {
    Set<Path> included = new HashSet<>();
    entries.forEach(
        (file, entry) ->
            entry.stamps().keySet().stream()
                .filter(each -> !each.equals(absolute(file)))
                .forEach(included::add));
    return Stream.concat(
        entries.entrySet().stream()
            .filter(
                each -> !included.contains(absolute(each.getKey())) || !isFragment(each.getValue()))
            .flatMap(
                each ->
                    each.getValue().loadResults().stream()
                        .filter(result -> !result.isForeign() || roots.contains(each.getKey()))),
        unsearched.stream());
  }

  @SuppressWarnings("ReferenceEquality") // entries that were not read again are the same objects
  LibraryFiles reload() {
    FileSearch search = new FileSearch(roots);
    Set<Path> found = search.files();
    Map<Path, Entry> next = new LinkedHashMap<>();
    for (Path file : found) {
      Entry entry = refresh(file, entries.get(file));
      if (entry != null) {
        next.put(file, entry);
      }
    }
    // Some programs replace a file by deleting it first.
    entries.forEach(
        (file, entry) -> {
          if (!found.contains(file) && !seenBefore(file, Map.of())) {
            next.put(file, entry);
          }
        });
    sightings.keySet().removeIf(file -> !found.contains(file) && !next.containsKey(file));
    boolean same =
        next.size() == entries.size()
            && next.entrySet().stream()
                .allMatch(each -> each.getValue() == entries.get(each.getKey()));
    return same && search.failures().equals(unsearched)
        ? this
        : new LibraryFiles(roots, options, next, search.failures(), sightings);
  }

  private @Nullable Entry refresh(Path file, @Nullable Entry old) {
    Map<Path, Stamp> now = stampsOf(old == null ? Set.of(absolute(file)) : old.stamps().keySet());
    if (old != null && now.equals(old.stamps())) {
      sightings.remove(file);
      return old;
    }
    // An archive shows whether it is whole; the first part of a text can pass for all of it.
    boolean settled = seenBefore(file, now);
    boolean archive = isArchive(file);
    if (!settled
        && !(archive
            && (old == null
                || !Objects.equals(now.get(absolute(file)), old.stamps().get(absolute(file)))))) {
      return old;
    }
    Entry fresh = read(file, options);
    if (!stampsOf(fresh.stamps().keySet()).equals(fresh.stamps())
        || (!settled && fresh.inUse().isEmpty())) {
      return old;
    }
    return old == null ? fresh : succeed(file, old, fresh);
  }

  private static Entry succeed(Path file, Entry old, Entry fresh) {
    if (isCutFrom(old, fresh)) {
      LoadResult cut =
          LoadResult.refused(
              file.toString(),
              "the file is only the start of the version in use, and seems partly copied");
      return new Entry(fresh.stamps(), fresh.trust(), List.of(cut), old.inUse());
    }
    Map<String, Description> known = new HashMap<>();
    old.inUse().forEach(each -> known.put(key(each), each));
    List<LoadResult> loadResults =
        fresh.loadResults().stream()
            .map(
                each ->
                    new LoadResult(
                        each.file(),
                        each.descriptions().stream()
                            .map(made -> known.getOrDefault(key(made), made))
                            .toList(),
                        each.diagnostics()))
            .toList();
    // A version that was good under other certificates may be so no longer.
    boolean keepsOld = fresh.inUse().isEmpty() && fresh.trust().equals(old.trust());
    return new Entry(
        fresh.stamps(),
        fresh.trust(),
        loadResults,
        keepsOld ? old.inUse() : descriptionsOf(loadResults));
  }

  private static boolean isCutFrom(Entry old, Entry fresh) {
    return old.inUse().size() == 1
        && fresh.inUse().size() == 1
        && DescriptionFormats.all()
            .anyMatch(format -> format.isCutFrom(old.inUse().get(0), fresh.inUse().get(0)));
  }

  private static boolean isFragment(Entry entry) {
    return entry.loadResults().stream()
        .anyMatch(result -> DescriptionFormats.all().anyMatch(format -> format.isFragment(result)));
  }

  private static String key(Description description) {
    return description.id() + "/" + description.fileName() + "/" + description.signature();
  }

  private boolean seenBefore(Path file, Map<Path, Stamp> now) {
    return now.equals(sightings.put(file, now));
  }

  private static Entry read(Path file, ReadOptions options) {
    DiskFolder folder = new DiskFolder(file);
    Path trustFolder = isArchive(file) ? options.trustFolder() : null;
    Map<Path, Stamp> stamps =
        new HashMap<>(trustFolder == null ? Map.of() : stampsOf(Set.of(absolute(trustFolder))));
    Map<Path, Stamp> trust = trustFolder == null ? Map.of() : trustStamps(trustFolder);
    List<LoadResult> loadResults = DescriptionFiles.read(file, folder, options);
    stamps.putAll(trust);
    stamps.putAll(folder.stamps());
    return new Entry(stamps, trust, loadResults, descriptionsOf(loadResults));
  }

  private static Map<Path, Stamp> trustStamps(Path folder) {
    Set<Path> paths = new HashSet<>();
    for (String name : requireNonNullElse(folder.toFile().list(), new String[0])) {
      if (!DescriptionFormats.isDescription(name)) {
        paths.add(absolute(folder.resolve(name)));
      }
    }
    return stampsOf(paths);
  }

  private static boolean isArchive(Path file) {
    return DescriptionFormats.isArchive(file.toString());
  }

  private static List<Description> descriptionsOf(List<LoadResult> loadResults) {
    return loadResults.stream().flatMap(loadResult -> loadResult.descriptions().stream()).toList();
  }

  private static Map<Path, Stamp> stampsOf(Set<Path> files) {
    return files.stream().collect(Collectors.toMap(file -> file, Stamp::of));
  }

  private static Path absolute(Path file) {
    return file.toAbsolutePath().normalize();
  }
}

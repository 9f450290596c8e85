package io.nameplate.packages;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.transport.channel.DeviceIdentity;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The descriptions in some files and folders, as they were at one moment. */
public final class Library {
  /** A package before a bare EDS, then the newest. */
  private static final Comparator<Description> PREFERENCE =
      Comparator.comparing(Description::kind)
          .thenComparing(Library::age, (a, b) -> Arrays.compare(b, a));

  private static final Map<String, Description> GENERIC = new ConcurrentHashMap<>();

  private final LibraryFiles libraryFiles;
  private final List<LoadResult> added;
  private final List<Description> descriptions;

  private Library(LibraryFiles libraryFiles, List<LoadResult> added) {
    this.libraryFiles = libraryFiles;
    this.added = List.copyOf(added);
    this.descriptions =
        Stream.concat(
                libraryFiles.descriptions(),
                added.stream().flatMap(loadResult -> loadResult.descriptions().stream()))
            .toList();
  }

  public static Library load(List<Path> filesOrFolders) {
    return load(filesOrFolders, ReadOptions.DEFAULT);
  }

  /**
   * Searches folders to any depth. A path that is missing or a file that is bad is refused in its
   * result.
   */
  public static Library load(List<Path> filesOrFolders, ReadOptions options) {
    return new Library(LibraryFiles.load(filesOrFolders, options), List.of());
  }

  /** For a device that no file describes: what its protocol gives all devices, if anything. */
  public static Description generic(String protocol) {
    return GENERIC.computeIfAbsent(
        protocol,
        key ->
            DescriptionFormats.all()
                .flatMap(format -> format.generic(key).stream())
                .findFirst()
                .orElseGet(() -> empty(key)));
  }

  /**
   * The library as the files now are, or this very one if nothing has changed. Call it every few
   * seconds: a text file is read, and a file is given up, once two calls in a row find it the same.
   * Where a file's new version is refused, the descriptions of its last good one stay in use.
   */
  @SuppressWarnings("ReferenceEquality")
  public Library reload() {
    LibraryFiles next = libraryFiles.reload();
    return next == libraryFiles ? this : new Library(next, added);
  }

  /** Adds files that were read elsewhere; each replaces an earlier addition of the same name. */
  public Library with(List<LoadResult> loadResults) {
    Set<String> names = loadResults.stream().map(LoadResult::file).collect(Collectors.toSet());
    return new Library(
        libraryFiles,
        Stream.concat(
                added.stream().filter(each -> !names.contains(each.file())), loadResults.stream())
            .toList());
  }

  public List<LoadResult> loadResults() {
    return Stream.concat(libraryFiles.loadResults(), added.stream()).toList();
  }

  public List<Description> descriptions() {
    return descriptions;
  }

  /** The descriptions from files of this name, best first; its letter case counts only in a tie. */
  public List<Description> named(String fileName) {
    List<Description> found =
        descriptions.stream()
            .filter(each -> each.fileName().equalsIgnoreCase(fileName))
            .sorted(PREFERENCE)
            .toList();
    List<Description> exact =
        found.stream().filter(each -> each.fileName().equals(fileName)).toList();
    return exact.isEmpty() ? found : exact;
  }

  /** The best description for a device. One of a newer major revision is never taken. */
  public Match match(DeviceIdentity identity) {
    List<Description> fitting =
        descriptions.stream().filter(each -> each.describes(identity)).toList();
    List<Description> own =
        fitting.stream().filter(each -> each.kind() != Description.Kind.PROFILE).toList();
    Optional<Integer> revision =
        own.stream()
            .flatMap(
                each ->
                    each.isForRevision(identity.majorRevision())
                        ? Stream.of(identity.majorRevision())
                        : each.majorRevisions().stream())
            .filter(major -> major <= identity.majorRevision())
            .max(Integer::compare);
    if (revision.isPresent()) {
      Match.Kind kind =
          revision.get() == identity.majorRevision() ? Match.Kind.EXACT : Match.Kind.OLDER;
      return best(
          kind,
          own.stream().filter(each -> each.isForRevision(revision.get())).toList(),
          Comparator.comparing((Description each) -> isForOtherMinor(each, identity))
              .thenComparing(PREFERENCE));
    }
    List<Description> profiles =
        fitting.stream().filter(each -> each.kind() == Description.Kind.PROFILE).toList();
    return profiles.isEmpty()
        ? new Match(Match.Kind.GENERIC, generic(identity.protocol()), List.of())
        : best(
            Match.Kind.PROFILE,
            profiles,
            Comparator.comparing((Description each) -> each.product().deviceType() == null)
                .thenComparing(PREFERENCE));
  }

  /**
   * An IO-Link device has a file for each revision of the protocol, which is its minor revision.
   */
  private static boolean isForOtherMinor(Description description, DeviceIdentity identity) {
    return description.kind() == Description.Kind.OTHER
        && description.product().minorRevision() != identity.minorRevision();
  }

  /** Copies of one file are no tie, and the choice does not depend on the order of loading. */
  private static Match best(
      Match.Kind kind, List<Description> candidates, Comparator<Description> order) {
    List<Description> sorted =
        candidates.stream()
            .sorted(order.thenComparing(Description::fileName).thenComparing(Description::id))
            .toList();
    Description first = sorted.get(0);
    Set<String> seen = new HashSet<>(Set.of(first.id()));
    return new Match(
        kind,
        first,
        sorted.stream()
            .filter(each -> order.compare(first, each) == 0 && seen.add(each.id()))
            .toList());
  }

  /** A maker starts a new EDS at file revision 1 for each minor revision of the device. */
  private static int[] age(Description description) {
    int minor =
        description.kind() == Description.Kind.EDS ? description.product().minorRevision() : 0;
    return Arrays.copyOf(
        IntStream.concat(
                IntStream.of(minor), description.version().stream().mapToInt(Integer::intValue))
            .toArray(),
        5);
  }

  private static Description empty(String protocol) {
    return new Description(
        "Generic-" + protocol,
        Description.Kind.GENERIC,
        "generic",
        new Description.Product(protocol, 0, null, 0, 0, 0, "", "Device", false),
        Set.of(),
        List.of(1),
        new DeviceDescription(List.of(), List.of(), List.of(), Map.of()));
  }
}

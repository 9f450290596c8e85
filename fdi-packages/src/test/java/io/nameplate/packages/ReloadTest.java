package io.nameplate.packages;

import static io.nameplate.packages.Packages.LIMIT;
import static io.nameplate.packages.Packages.valvePackage;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.eddl;
import static io.nameplate.packages.Samples.refusal;
import static io.nameplate.packages.Samples.variable;
import static io.nameplate.packages.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder of descriptions while people change it. */
class ReloadTest {
  @TempDir Path folder;
  private long clock;

  @Test
  void foldersAreSearchedToAnyDepthAndEachFileGetsAVerdict() throws IOException {
    put("deep/er/A.EDS", bytes(VALVE));
    put("bad.eds", bytes("<html>"));
    put("notes.txt", bytes("text"));
    put("._A.eds", new byte[9]);
    Files.createSymbolicLink(folder.resolve("deep/loop"), folder);
    Library library = Library.load(List.of(folder, folder.resolve("deep"), folder.resolve("none")));
    assertThat(library.loadResults())
        .extracting(each -> folder.relativize(Path.of(each.file())) + " " + each.isAccepted())
        .containsExactly("bad.eds false", "deep/er/A.EDS true", "none false");
    assertThat(library.reload()).isSameAs(library);
  }

  @Test
  void addingReplacingAndRemovingTakeEffectAndLeaveTheOthersAlone() throws IOException {
    put("other.fdix", zip(valvePackage()));
    Library library = load();
    Description other = library.descriptions().get(0);
    put("a.eds", bytes(VALVE));
    library = settle(library);
    assertThat(label(library)).isEqualTo("Position");
    put("a.eds", bytes(VALVE.replace("Position", "Distance")));
    library = settle(library);
    assertThat(label(library)).isEqualTo("Distance");
    Files.delete(folder.resolve("a.eds"));
    assertThat(library.reload()).as("it may be about to come back").isSameAs(library);
    assertThat(library.reload().descriptions()).singleElement().isSameAs(other);
  }

  @Test
  void aTextThatIsStillGrowingIsNotRead() throws IOException {
    Library library = load();
    for (String section : List.of("[Params]", "[Assembly]", "[Groups]")) {
      put("a.eds", bytes(VALVE.substring(0, VALVE.indexOf(section))));
      assertThat(library.reload()).isSameAs(library);
    }
    put("a.eds", bytes(VALVE));
    assertThat(label(settle(library))).isEqualTo("Position");
  }

  @Test
  void aCopyThatStallsLeavesTheLastGoodVersionInUse() throws IOException {
    for (Map.Entry<String, byte[]> file :
        Map.of("a.eds", bytes(VALVE), "a.fdix", zip(valvePackage())).entrySet()) {
      Path path = put(file.getKey(), file.getValue());
      Library library = Library.load(List.of(path));
      Description good = library.descriptions().get(0);
      for (int length :
          List.of(
              0,
              VALVE.indexOf("Stroke"),
              bytes(VALVE.substring(0, VALVE.indexOf("[Assembly]"))).length)) {
        put(file.getKey(), Arrays.copyOf(file.getValue(), length));
        library = settle(library);
        assertThat(library.descriptions()).singleElement().isSameAs(good);
        assertThat(library.loadResults()).singleElement().matches(each -> !each.isAccepted());
      }
      put(file.getKey(), file.getValue());
      library = settle(library);
      assertThat(library.descriptions()).singleElement().isSameAs(good);
      assertThat(library.loadResults()).singleElement().matches(LoadResult::isAccepted);
    }
  }

  @Test
  void anAdditionAndItsIncludesAreWatchedWithTheirEds() throws IOException {
    put("a.eds", bytes(VALVE));
    Library library = load();
    put("items.ddl", bytes(eddl("Param3", "LABEL \"One\"; TYPE FLOAT;", 100, 1, 9)));
    put("a.edd", bytes("#include \"items.ddl\""));
    library = settle(library);
    assertThat(label(library)).isEqualTo("One");
    assertThat(library.loadResults()).hasSize(1);
    put("items.ddl", bytes(eddl("Param3", "LABEL \"Two\"; TYPE FLOAT;", 100, 1, 9)));
    library = settle(library);
    assertThat(label(library)).isEqualTo("Two");
    Files.delete(folder.resolve("a.edd"));
    assertThat(label(settle(library))).isEqualTo("Position");
  }

  @Test
  void aLinkDoesNotLeadAnIncludeOutOfTheFolder() throws IOException {
    Path eds = put("in/a.eds", bytes(VALVE));
    put("in/a.edd", bytes("#include \"items.h\""));
    Files.createSymbolicLink(folder.resolve("in/items.h"), put("items.h", bytes(LIMIT)));
    assertThat(refusal(DescriptionFiles.read(eds).get(0))).contains("items.h");
  }

  private Library load() {
    return Library.load(List.of(folder));
  }

  private static Library settle(Library library) {
    return library.reload().reload();
  }

  private static String label(Library library) {
    return variable(library.named("a.eds").get(0).model(), "Param3").label().text();
  }

  /** Each write gets a later time, however coarse the file system's clock is. */
  private Path put(String name, byte[] content) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.setLastModifiedTime(
        Files.write(file, content), FileTime.from(++clock, TimeUnit.HOURS));
  }
}

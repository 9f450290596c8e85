package io.nameplate.packages;

import static io.nameplate.packages.Packages.CATALOG;
import static io.nameplate.packages.Packages.deviceType;
import static io.nameplate.packages.Packages.files;
import static io.nameplate.packages.Packages.valvePackage;
import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.edit;
import static io.nameplate.packages.Samples.loadResult;
import static io.nameplate.packages.Samples.valve;
import static io.nameplate.packages.Samples.zip;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchingTest {
  private static final DeviceIdentity VALVE_2 = valve(2);

  @Test
  void theDevicesOwnRevisionThenTheHighestLowerOneButNeverANewer() {
    Library library = library(revision("2.eds", 2, 1), revision("4.eds", 4, 1));
    assertThat(IntStream.rangeClosed(1, 5).mapToObj(major -> show(library.match(valve(major)))))
        .containsExactly(
            "generic null", "exact 2.eds", "older 2.eds", "exact 4.eds", "older 4.eds");
    assertThat(Stream.of(Match.Kind.values()).filter(Match.Kind::allowsWrites))
        .containsExactly(Match.Kind.PINNED, Match.Kind.EXACT, Match.Kind.DEVICE);
  }

  @ParameterizedTest
  @CsvSource({"1, 43, 7", "1234, 12, 7", "1234, 43, 8"})
  void vendorTypeAndProductMustAllAgree(int vendor, int type, int product) {
    assertThat(
            library(revision("a.eds", 2, 1))
                .match(new CipIdentity(vendor, type, product, 2, 1, 1, "Valve").toDeviceIdentity())
                .kind())
        .isEqualTo(Match.Kind.GENERIC);
  }

  @Test
  void versionsStaySideBySideAndTheNewestPackageIsChosen() {
    Library library =
        library(
            version("old.fdix", "02.09.00"),
            version("new.fdix", "2.10.0"),
            revision("a.eds", 2, 99));
    assertThat(show(library.match(VALVE_2))).isEqualTo("exact new.fdix");
    assertThat(library.match(VALVE_2).ties()).isEmpty();
    assertThat(library.descriptions())
        .extracting(Description::id)
        .hasSize(3)
        .doesNotHaveDuplicates();
    assertThat(library.named("OLD.fdix"))
        .singleElement()
        .extracting(Description::version)
        .isEqualTo(List.of(2, 9, 0));
    assertThat(show(library(revision("a.eds", 2, 1), revision("b.eds", 2, 3)).match(VALVE_2)))
        .isEqualTo("exact b.eds");
  }

  @Test
  void aTieIsReportedButACopyIsNone() {
    LoadResult other = loadResult("c.eds", bytes(VALVE.replace("Position", "Travel")));
    Match match = library(other, revision("b.eds", 2, 1), revision("a.eds", 2, 1)).match(VALVE_2);
    assertThat(show(match)).isEqualTo("exact a.eds");
    assertThat(match.ties()).extracting(Description::fileName).containsExactly("c.eds");
  }

  @Test
  void aProfileServesItsDeviceTypeWhereNothingElseFits() {
    Library profiles = library(profile("any.fdix", ""), profile("type.fdix", "0x002B"));
    assertThat(show(profiles.match(VALVE_2))).isEqualTo("profile type.fdix");
    assertThat(show(profiles.match(new CipIdentity(1, 12, 1, 1, 1, 1, "").toDeviceIdentity())))
        .isEqualTo("profile any.fdix");
    assertThat(show(profiles.with(List.of(revision("a.eds", 1, 1))).match(VALVE_2)))
        .isEqualTo("older a.eds");
  }

  @Test
  void theGenericDescriptionReadsStandardObjectsAndWritesNothing() {
    DeviceDescription model = Library.generic(DeviceIdentity.DEFAULT_PROTOCOL).model();
    assertThat(new FakeDevice(model).holds("1/1/4", "02 0F").show("MinorRevision")).isEqualTo("15");
    assertThat(model.variables()).noneMatch(each -> each.is(Variable.Trait.WRITABLE));
  }

  private static LoadResult revision(String name, int major, int minor) {
    return loadResult(
        name,
        bytes(
            VALVE
                .replace("MajRev = 2", "MajRev = " + major)
                .replace("MinRev = 1", "MinRev = " + minor)));
  }

  private static LoadResult version(String name, String version) {
    return loadResult(name, zip(edit(valvePackage(), CATALOG, "02.01.00", version)));
  }

  private static LoadResult profile(String name, String deviceType) {
    return loadResult(name, zip(files("Profile", "1.0.0", deviceType("", deviceType, ""))));
  }

  private static Library library(LoadResult... loadResults) {
    return Library.load(List.of()).with(List.of(loadResults));
  }

  private static String show(Match match) {
    return match.kind() + " " + match.fileName();
  }
}

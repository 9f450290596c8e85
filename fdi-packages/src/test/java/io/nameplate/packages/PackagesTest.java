package io.nameplate.packages;

import static io.nameplate.packages.Samples.VALVE;
import static io.nameplate.packages.Samples.bytes;
import static io.nameplate.packages.Samples.eddl;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.verdict;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackagesTest {
  @Test
  void aPackageServesItsEddBesideItsEds() {
    byte[] edd = bytes(eddl("limit", "TYPE UNSIGNED_INTEGER(1);", 100, 1, 9));
    FakeDevice device =
        new FakeDevice(
                only(verdict("a.FDIX", PackageWriter.write("valve.eds", bytes(VALVE), edd)))
                    .model())
            .holds("100/1/9", "05")
            .holds("4/100/3", "01 00 FE FF");
    assertThat(Stream.of("limit", "Param3").map(device::show)).containsExactly("5", "-2");
    assertThat(
            new FakeDevice(Library.generic().model()).holds("1/1/4", "02 0F").show("MinorRevision"))
        .isEqualTo("15");
  }
}

package io.nameplate.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.host.store.Placement;
import io.nameplate.server.format.CsvFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlacementColumnsTest {
  @TempDir Path folder;

  private List<Placement> read(String text) throws IOException {
    return Configuration.defaults(folder)
        .plusLists(List.of(Files.writeString(folder.resolve("list.csv"), text.replace('|', '\n'))))
        .devices()
        .stream()
        .map(Configuration.DeviceEntry::placement)
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      quoteCharacter = '~',
      textBlock =
          """
      Area,Remark,Comment      > Line 1 / Filler,spare,2 m cable > Line 1/Filler > spare; 2 m cable
      Comment,Comment,Comment  > a,,c                            > ~~            > a; c
      Area,Area                > -,Hall                          > Hall          > ~~
      Area,Comment             > RO,Param1                       > RO            > Param1
      Area 2,Remark 1,Mark     > x,y,z                           > ~~            > ~~
      Area,Comment             > //,-                            > ~~            > -
      """)
  void freeTextIsTakenAsItComes(String headings, String cells, String area, String remark)
      throws IOException {
    assertThat(read("name,address," + headings + "|A,192.0.2.1," + cells))
        .containsExactly(new Placement(area, remark));
  }

  @Test
  void tooMuchTextIsCut() throws IOException {
    assertThat(
            read(
                "name,address,area,comment|A,192.0.2.1,"
                    + "x".repeat(300)
                    + ","
                    + "y".repeat(9000)
                    + "|B,192.0.2.2,"
                    + "a/".repeat(30)))
        .containsExactly(
            new Placement("x".repeat(200), "y".repeat(2000)), new Placement("a/".repeat(10), ""));
  }

  @Test
  void aRowWithOnlyFreeTextIsNoDevice() throws IOException {
    assertThat(read("Area,name,address,Comment|Hall 2,,,|,A,192.0.2.1,|,,,As built"))
        .containsExactly(Placement.NONE);
  }

  @Test
  void theRestOfAnExcludeIsNotTakenForAComment() {
    assertThatThrownBy(() -> read("name,address,exclude,Comment|A,192.0.2.1,Param1,Param2"))
        .hasMessageContaining("put quotes round an 'exclude'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=1+1",
        "-5",
        "'",
        "'=x",
        "'tis",
        "a;=1",
        "a;'=1",
        "=\"007\"",
        "007",
        "1,10",
        "12E3",
        "2\" pipe"
      })
  void whatWasWrittenForASpreadsheetIsReadBack(String text) throws IOException {
    String cell = CsvFile.textCell(text);
    assertThat(cell).doesNotContainPattern("(^|;)[=+@-]|^[\\d,E]+$");
    assertThat(read("name,address,remark|A,192.0.2.1,\"" + cell.replace("\"", "\"\"") + "\""))
        .containsExactly(new Placement("", text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      quoteCharacter = '~',
      textBlock =
          """
      007                                   > 007
      no                                    > no
      2026-01-31                            > 2026-01-31
      ''                                    > ~~
      "Note: gain=5, see #3"                > Note: gain=5, see #3
      ~|^      first^      second: 2~       > first second: 2
      """)
  void aRemarkInYamlIsAnyText(String typed, String remark) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("plant.yaml"),
            "devices:\n  - name: A\n    address: 192.0.2.1\n    remark: "
                + typed.replace('^', '\n'));
    assertThat(Configuration.load(file).devices().get(0).placement().remark()).isEqualTo(remark);
  }
}

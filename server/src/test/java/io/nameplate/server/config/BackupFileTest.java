package io.nameplate.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " a ",
        "null",
        "~",
        "007",
        "no",
        "a: b # c",
        "\"\\/",
        "x,\u00A0y",
        "line\nbreak\t\u0085\u2028",
        "- [{",
        "ü😀",
        "// x",
        "\uFEFF\0"
      })
  void textFromADeviceStaysText(String text) throws IOException {
    BackupEntry.Item one = new BackupEntry.Item(List.of(text), false, false, text, "");
    BackupEntry.Item two = new BackupEntry.Item(List.of(text, text), true, false, "", "");
    Map<String, BackupEntry> entries =
        Map.of(
            "null",
            new BackupEntry(
                text,
                1,
                2,
                3,
                "00000001",
                "id",
                Map.of("no", one, "list", two),
                Map.of("owned", one),
                Map.of("no", "1/1/1"),
                Map.of("lost", text),
                List.of(text)));
    for (Path file :
        List.of(
            Files.writeString(folder.resolve("a.yaml"), BackupWriter.yaml(entries)),
            Files.writeString(folder.resolve("a.json"), BackupWriter.json(entries)))) {
      BackupEntry read = BackupReader.read(file).get("null");
      assertThat(read.product()).isEqualTo(text);
      assertThat(read.notSaved()).containsExactly(text);
      assertThat(read.controllerOwned().get("owned").texts()).containsExactly(text);
      assertThat(read.settings()).containsOnlyKeys("no", "list");
      assertThat(read.settings().get("no").texts()).containsExactly(text);
      assertThat(read.settings().get("list").texts()).containsExactly(text, text);
    }
  }

  @Test
  void aFileOfALaterFormatIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), "format: 3\nthings: []\n");
    assertThatThrownBy(() -> BackupReader.read(file))
        .hasMessageContaining("is not a backup of format 1");
  }

  private static Map<String, BackupEntry> pump() {
    BackupEntry.Item ramp = new BackupEntry.Item(List.of("15000"), false, true, "Ramp [ms]", "");
    return Map.of(
        "P1",
        new BackupEntry(
            "Pump",
            1,
            0xFFFFFF,
            3,
            "SN 12/a",
            "id",
            Map.of("ramp", ramp),
            Map.of(),
            Map.of("ramp", "100/1/2"),
            Map.of(),
            List.of("1 read-only (speed)")));
  }

  @Test
  void aFileThatBreaksOffAnywhereIsRefused() {
    for (String whole : List.of(BackupWriter.yaml(pump()), BackupWriter.json(pump()))) {
      assertThat(BackupReader.parse(Path.of("a"), whole.strip()).get("P1"))
          .extracting(BackupEntry::productCode, BackupEntry::serialNumber)
          .containsExactly(0xFFFFFF, "SN 12/a");
      for (int length = 0; length < whole.strip().length(); length++) {
        String cut = whole.substring(0, length);
        assertThatThrownBy(() -> BackupReader.parse(Path.of("cut"), cut), cut)
            .isInstanceOf(ConfigurationException.class)
            .hasMessageStartingWith("cut");
      }
    }
    assertThatThrownBy(
            () ->
                BackupReader.parse(
                    Path.of("cut"), BackupWriter.yaml(pump()).split("(?<=ramp: 150)", -1)[0]))
        .hasMessageContaining("breaks off at line 12");
  }

  @Test
  void aFileOfFormat1ThatEndsInsideAValueIsRefused() {
    String start =
        "format: 1\ndevices:\n  P1:\n    vendorId: 1\n    productCode: 2\n    majorRevision: 3\n    settings:\n      ramp: 150";
    assertThatThrownBy(() -> BackupReader.parse(Path.of("cut"), start))
        .hasMessageContaining("line 8", "break off");
    for (String end : List.of("\n", "  # Ramp", "\r\n")) {
      assertThat(BackupReader.parse(Path.of("whole"), start + end).get("P1").settings())
          .containsOnlyKeys("ramp");
    }
  }
}

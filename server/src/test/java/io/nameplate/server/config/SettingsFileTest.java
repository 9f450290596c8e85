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

class SettingsFileTest {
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
    SettingsFile.Item one = new SettingsFile.Item(List.of(text), false, false, text, "");
    SettingsFile.Item two = new SettingsFile.Item(List.of(text, text), true, false, "", "");
    Map<String, SettingsFile.Entry> entries =
        Map.of(
            "null",
            new SettingsFile.Entry(
                text, 1, 2, 3, "00000001", Map.of("no", one, "list", two), Map.of("lost", text)));
    for (Path file :
        List.of(
            Files.writeString(folder.resolve("a.yaml"), SettingsFile.yaml(entries)),
            Files.writeString(folder.resolve("a.json"), SettingsFile.json(entries)))) {
      SettingsFile.Entry read = SettingsFile.read(file).get("null");
      assertThat(read.product()).isEqualTo(text);
      assertThat(read.settings()).containsOnlyKeys("no", "list");
      assertThat(read.settings().get("no").texts()).containsExactly(text);
      assertThat(read.settings().get("list").texts()).containsExactly(text, text);
    }
  }

  @Test
  void aFileOfALaterFormatIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("a.yaml"), "format: 2\nthings: []\n");
    assertThatThrownBy(() -> SettingsFile.read(file))
        .hasMessageContaining("is not a backup of format 1");
  }
}

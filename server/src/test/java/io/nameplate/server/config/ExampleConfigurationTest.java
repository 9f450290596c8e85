package io.nameplate.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In the examples a switched-off setting has no blank after its #, and a remark has one. */
class ExampleConfigurationTest {
  private static final Path EXAMPLE = Path.of("../examples/nameplate.yaml");
  private static final Path DEBIAN = Path.of("../distribution/src/deb/nameplate.yaml");

  private final YAMLMapper yaml = new YAMLMapper();
  @TempDir Path folder;

  private static String switchedOn(Path file) throws IOException {
    return Files.readString(file).replaceAll("(?m)^#(?=\\w| {2,}[\\w-]+[: ])", "");
  }

  private Configuration load(String text) throws IOException {
    Files.write(
        folder.resolve("devices.csv"), Files.readAllBytes(Path.of("../examples/devices.csv")));
    return Configuration.load(Files.writeString(folder.resolve("nameplate.yaml"), text));
  }

  @Test
  void asShippedTheExamplesContactNothing() throws IOException {
    assertThat(load(Files.readString(EXAMPLE))).isEqualTo(Configuration.defaults(folder));
    assertThat(Configuration.load(DEBIAN).devices()).isEmpty();
    assertThat(Configuration.load(DEBIAN).scan().targets()).isEmpty();
  }

  @Test
  void everySettingCanBeSwitchedOn() throws IOException {
    assertThat(load(switchedOn(EXAMPLE)).devices())
        .extracting(Configuration.DeviceEntry::name)
        .containsExactly("PT100", "IO1", "hub", "FT101", "M201", "AI3");
    assertThat(load(switchedOn(DEBIAN)).devices())
        .extracting(Configuration.DeviceEntry::name)
        .contains("PT100", "FT101");
  }

  @Test
  void theExampleShowsEveryKnownKey() throws IOException {
    JsonNode root = yaml.readTree(switchedOn(EXAMPLE));
    checkKeys(root, root, List.of(root));
  }

  /** The entries of a list show its keys among them, since some keys are for one protocol. */
  private void checkKeys(JsonNode root, JsonNode node, List<JsonNode> peers) throws IOException {
    if (node instanceof ObjectNode section) {
      List<String> shown =
          peers.stream()
              .flatMap(JsonNode::propertyStream)
              .map(Map.Entry::getKey)
              .distinct()
              .toList();
      section.put("unheardOf", 1);
      String text = yaml.writeValueAsString(root);
      section.remove("unheardOf");
      assertThatThrownBy(() -> load(text))
          .isInstanceOfSatisfying(
              ConfigurationException.class,
              unknown ->
                  assertThat(shown)
                      .as("the keys in examples/nameplate.yaml")
                      .containsExactlyInAnyOrderElementsOf(unknown.knownKeys()));
    }
    for (JsonNode child : node.valueStream().toList()) {
      checkKeys(root, child, node.isArray() ? node.valueStream().toList() : List.of(child));
    }
  }
}

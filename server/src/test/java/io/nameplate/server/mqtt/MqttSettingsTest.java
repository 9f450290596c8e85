package io.nameplate.server.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.server.cli.Run;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.server.config.Redundancy;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MqttSettingsTest {
  @TempDir Path folder;

  private Path file(String yaml) throws IOException {
    return Files.writeString(folder.resolve("a.yaml"), "readOnly: true\n" + yaml);
  }

  private MqttSettings load(String keys) throws IOException {
    return Configuration.load(
            file("mqtt: {" + keys.replace("~", "broker: 'ssl://h', publisherId: a") + "}"))
        .policy()
        .mqtt();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      publisherId: a                              | 'broker' is missing
      broker: 'tcp://h'                           | 'publisherId' is missing
      brokr: 'tcp://h', publisherId: a            | unknown key
      broker: 'h:1883'                            | expected a URL
      broker: 'ws://h'                            | expected a URL
      broker: 'tcp://a:s3cret@h'                  | not in the URL
      broker:tcp://a:s3cret@h                     | unknown key
      broker: 'tcp://h:70000'                     | from 1 to 65535
      broker: 'tcp://h/plant'                     | 'prefix'
      publisherId: a/b                            | cannot contain '/'
      publisherId: a+b                            | wildcards
      broker: 'tcp://h', publisherId: ''          | 'publisherId' is missing
      ~, prefix: 'a/#'                            | wildcards
      ~, prefix: a/                               | between two levels
      ~, prefix: $SYS                             | the broker's own
      ~, user: a, password: s3cret                | 'passwordFile'
      ~, passwordFile: a                          | needs a 'user'
      ~, user: a, passwordFile: none              | no such file
      ~, trust: a.yaml                            | holds no X.509 certificate
      broker: 'tcp://h', publisherId: a, trust: a | no effect without TLS
      """)
  void aMistakeIsNamedWithItsLineAndNoPassword(String keys, String cause) {
    assertThatThrownBy(() -> MqttPublisher.check(load(keys)))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("a.yaml, line 2", cause)
        .hasMessageNotContaining("s3cret");
  }

  @ParameterizedTest
  @CsvSource({
    "tcp://h, tcp://h:1883",
    "mqtt://h:1/, tcp://h:1",
    "MQTTS://h, ssl://h:8883",
    "ssl://[::1]:2, ssl://[::1]:2"
  })
  void theSchemeGivesThePort(String url, String meant) throws IOException {
    assertThat(load("publisherId: a, broker: '" + url + "'").broker()).hasToString(meant);
  }

  @Test
  void checkSaysWhatWillNotWork() throws IOException {
    String device = "devices: [{name: FT1, address: 127.0.0.1, publish: [%s]}]";
    assertThat(Run.of("check", "--config", file(device.formatted("flow"))).err())
        .contains("FT1 has 'publish', but there is no key 'mqtt'");
    assertThat(Run.of("check", "--config", file(device.formatted("DeviceHealth"))).err())
        .contains("leave out DeviceHealth");
    Run run =
        Run.of(
            "check",
            "--config",
            file("mqtt: {broker: 'tcp://h', publisherId: a, user: a, passwordFile: none}"));
    assertThat(run.err()).contains("unencrypted", "no such file");
    assertThat(run.status()).isOne();
  }

  @Test
  void theServersOfAPairHaveClientIdsOfTheirOwn() throws IOException {
    MqttSettings settings = load("~");
    Function<String, String> id =
        peer ->
            MqttPublisher.clientId(
                settings, new Redundancy(true, URI.create(peer), null), "urn:same");
    assertThat(id.apply("opc.tcp://a:1"))
        .matches("[a-z0-9]{23}")
        .isEqualTo(id.apply("opc.tcp://a:1"))
        .isNotEqualTo(id.apply("opc.tcp://b:1"));
  }

  @Test
  void pausesDoubleUpToALimit() {
    assertThat(Stream.of(0, 1, 5, 6, 1000))
        .map(failures -> BrokerLink.pauseAfter(failures).toMillis())
        .containsExactly(500L, 1000L, 16_000L, 30_000L, 30_000L);
  }
}

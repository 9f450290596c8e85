package io.nameplate.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.host.store.Placement;
import io.nameplate.packages.ReadOptions;
import io.nameplate.server.config.Configuration.DeviceEntry;
import io.nameplate.transport.channel.CyclicSettings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
  private static final SecurityOptions SECURITY =
      new SecurityOptions(false, null, null, new SecurityOptions.Limits(500, 100, 10_000, 500_000));
  private static final String FULL =
      """
      data: ../store
      packages: [./packages, flow.eds]
      opcua: {bind: 0.0.0.0, port: 4841, hostnames: [gateway.example, "::1"]}
      web: {bind: 127.0.0.2, port: 81}
      scan: {targets: [127.0.0.0/28], every: 5m}
      requireLock: true
      devices:
        - name: FT101
          address: 127.0.0.2:44818
          route: 1,3
          description: flow.eds
          connection: Connection2
          timeout: 2s
          writeOutputs: yes
          trustVendorReads: false
          exclude: Param163
          requestsPerSecond: 020
          messaging: connected
      """;

  @TempDir Path folder;

  private Configuration load(byte[] bytes) throws IOException {
    return Configuration.load(Files.write(folder.resolve("plant.yaml"), bytes));
  }

  private Configuration load(String text) throws IOException {
    return load(text.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void readsEveryKey() throws IOException {
    assertThat(load(FULL))
        .isEqualTo(
            new Configuration(
                folder,
                folder.resolveSibling("store"),
                List.of(folder.resolve("packages"), folder.resolve("flow.eds")),
                new Configuration.OpcUa("0.0.0.0", 4841, List.of("gateway.example", "::1")),
                new Configuration.Web("127.0.0.2", 81),
                new Configuration.Scan(List.of("127.0.0.0/28"), Duration.ofMinutes(5)),
                policy(true),
                SECURITY,
                List.of(
                    new DeviceEntry(
                        "FT101",
                        "127.0.0.2:44818",
                        "1,3",
                        "flow.eds",
                        "Connection2",
                        Duration.ofSeconds(2),
                        true,
                        false,
                        List.of("Param163"),
                        20,
                        "connected",
                        null,
                        Placement.NONE,
                        Sampling.NONE,
                        Sampling.NONE,
                        Map.of()))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "# nothing\n", "---\n", "{}", "opcua:\ndevices:\n", "{\"scan\": null}"})
  void anEmptyFileGivesTheDefaults(String text) throws IOException {
    assertThat(load(text))
        .isEqualTo(Configuration.defaults(folder))
        .isEqualTo(
            new Configuration(
                folder,
                folder.resolve("data"),
                List.of(),
                new Configuration.OpcUa(null, 4840, List.of()),
                new Configuration.Web("127.0.0.1", null),
                new Configuration.Scan(List.of(), null),
                policy(false),
                SECURITY,
                List.of()));
  }

  private CyclicSettings cyclic(String value) throws IOException {
    return load("devices: [{name: A, address: 127.0.0.1, cyclic: " + value + "}]")
        .devices()
        .get(0)
        .cyclic();
  }

  @Test
  void cyclicIsAFlagOrSaysHow() throws IOException {
    assertThat(cyclic("false")).isNull();
    assertThat(cyclic("true")).isEqualTo(new CyclicSettings(Duration.ofMillis(100), null, null));
    assertThat(cyclic("{rpi: 20ms, connection: Connection3, multicast: yes}"))
        .isEqualTo(new CyclicSettings(Duration.ofMillis(20), "Connection3", true));
    assertThatThrownBy(() -> cyclic("{rpi: 1m}"))
        .hasMessageContaining("line 1: devices.cyclic.rpi: an RPI must be from 1 ms to 10 s");
    assertThatThrownBy(() -> cyclic("{rip: 20ms}"))
        .hasMessageContaining("the nearest known key is 'rpi'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"007", "no", "1.10", "1e3", "0x1F", "1_000", "2024-01-01", ".inf"})
  void textStaysAsTyped(String name) throws IOException {
    assertThat(load("devices: [{name: " + name + ", address: 127.0.0.1}]").devices().get(0).name())
        .isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void readsTheUsualEncodings(String charset) throws IOException {
    String text = "devices:\r\n- name: A\r\n  address: 127.0.0.1\r\n  description: Zähler.eds\r\n";
    assertThat(load(text.getBytes(Charset.forName(charset))).devices().get(0).description())
        .isEqualTo("Zähler.eds");
  }

  @Test
  void readsJsonWithTabsAndEscapes() throws IOException {
    assertThat(load("{\n\t// a: b\n\t\"packages\":[\"a\\/b\",\t\"c\\\\/d\"]\n}").packages())
        .containsExactly(folder.resolve("a/b"), folder.resolve("c\\/d"));
  }

  @Test
  void devicesShareSettingsThroughAnchors() throws IOException {
    var devices =
        load("""
        devices:
          - &first {name: A, address: 127.0.0.1, timeout: 3s, exclude: &skip [Param1]}
          - {<<: *first, name: B}
          - {name: C, address: 127.0.0.3, exclude: *skip}
        """)
            .devices();
    assertThat(devices).extracting(DeviceEntry::name).containsExactly("A", "B", "C");
    assertThat(devices.get(1).timeout()).hasSeconds(3);
    assertThat(devices.get(2).exclude()).containsExactly("Param1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      data: x~devcies: []                          | 2 | devcies: unknown key; the nearest known key is 'devices'
      opcua:~  prot: 1                             | 2 | opcua.prot: unknown key; the nearest known key is 'port'
      lock: true                                   | 1 | 'requireLock'
      devices:~- name: A~  adress: 127.0.0.1       | 3 | 'address'
      devices:~- name: A                           | 2 | the key 'address' is missing
      devices:~- name: A~  address: null           | 3 | found nothing
      devices:~- {name: A b, address: 127.0.0.1}   | 2 | 'A b' is not a device name
      devices:~- {name: A, address: 127.0.0.1}~- {name: A} | 3 | also named 'A'
      devices: [{name: A, route: 1,3}]             | 1 | quotes
      devices: [{messaging: fast}]                 | 1 | one of auto, connected, unconnected
      devices:~- name: A~  address: 127.0.0.256    | 3 | 256 is more than 255
      devices:~- route: 1                          | 2 | not a route
      devices:~- exclude: Param1, Param2           | 2 | such as [A, B]
      scan:~  targets:~  - 127.0.0.1~  - 127.0.0.0/8 | 4 | not a scan target
      data: a~data: b                              | 2 | given twice
      opcua:~  port: 65536                         | 2 | from 1 to 65535, found '65536'
      web: {port: 80.5}                            | 1 | whole number
      opcua: {bind: 127.0.0.1:4840}                | 1 | with no port
      opcua: 4840                                  | 1 | expected keys with values
      data: [a]                                    | 1 | found a list
      requireLock: maybe                           | 1 | true or false
      scan: {every: 5}                             | 1 | not a duration
      opcua:~\tport: 1                             | 2 | tab
      data: "C:\\Users"                            | 1 | backslash
      data: a~packages: [a                         | 2 | closing bracket
      requireLock:true~data: a                     | 1 | blank after the colon of 'requireLock:'
      data: a~# why~requireLock:true~web: {}       | 3 | blank after the colon
      requireLock:true                             | 1 | blank after the colon
      web: {port:81}                               | 1 | blank after the colon
      devices:~- name:A~  address: 127.0.0.1       | 2 | blank after the colon of 'name:'
      devices:~- name: A~  address:127.0.0.1:4000  | 3 | blank after the colon of 'address:'
      data = a~requireLock = true                  | 1 | write 'data: value'
      data: a~requireLock=true                     | 2 | write 'requireLock: value'
      [web]~port = 81                              | 1 | write 'web:'
      web~  port: 81                               | 1 | colon and a blank after the key 'web'
      devices:~- name: A~  address 127.0.0.1       | 3 | after the key 'address'
      data: a~  readOnly:true                      | 1 | runs on to line 2
      data: a~// why~web: {}                       | 2 | start a comment with #
      data: a~  requireLock: true                  | 2 | indented further
      web: port: 81                                | 1 | a line of its own
      devices:~  - name: A~  timeout: 1s           | 3 | wrongly indented
      devices:~  - name: A~   timeout: 1s          | 3 | wrongly indented
      devices:~  - name: A~ - name: B              | 3 | dash is wrongly indented
      devices:~  name: A~  - name: B               | 3 | dash
      devices:~  -name: A~  address: 127.0.0.1     | 2 | blank after the dash
      devices:~  -name: A~   address: 127.0.0.1    | 2 | blank after the dash
      devices:~- name: A~  route: 1,3~  name: B    | 4 | start each device with a dash
      devices:~- name: A~- address: 127.0.0.1      | 2 | a dash before only the first
      devices:~  A: {address: 127.0.0.1}           | 2 | write '- name: A'
      data: "a~web: {}                             | 1 | quotation mark is not closed
      data: "a~web:~  bind: "b"                    | 1 | quotation mark is not closed
      timeout: 1s                                  | 1 | belongs to a device
      web:~port: 81                                | 2 | under 'opcua' or under 'web'
      web:~  readOnly: true                        | 2 | at the top level
      web.port: 81                                 | 1 | indent 'port:'
      devices: {name: A, host: 127.0.0.1}          | 1 | key is 'address'
      devices: {tag: A}                            | 1 | key is 'name'
      devices: {skip: a}                           | 1 | key is 'exclude'
      devices: {slot: 3}                           | 1 | 'route: 1,3'
      devices: {port: 4000}                        | 1 | TCP port in the 'address'
      devices: {read_only: true}                   | 1 | holds for all devices
      devices: {comment: spare}                    | 1 | after a #
      packages:~  -./eds                           | 1 | blank after the dash
      packages:~  - a~  ./b                        | 3 | or a dash before it
      devices: [127.0.0.1]                         | 1 | expected a device
      devices: {P1: 127.0.0.1}                     | 1 | write '- name: P1'
      scan: {interval: 5m}                         | 1 | key is 'every'
      data: %APPDATA%/a                            | 1 | '%APPDATA%' is not expanded
      packages: [${EDS}/a]                         | 1 | '${EDS}' is not expanded
      packages: *.eds                              | 1 | name the folder
      data: a~---~data: b                          | 2 | another document
      data: a~web: a\1b                               | 2 | U+0001
      packages: &a [*a]                            | 1 | nested
      opcua: &a {<<: *a}                           | 1 | nested
      data: !!java.io.File [a]                     | 1 | tag
      """)
  void aFaultNamesItsLineAndCause(String text, int line, String cause) {
    assertThatThrownBy(() -> load(text.replace('~', '\n')))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("plant.yaml, line " + line + ": ")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"~/a", "~anna/a", "$HOME/a", "a/${PLANT}", "a/%USERNAME%"})
  void whatOnlyAShellExpandsIsRefusedUnlessItExistsAsWritten(String path) throws IOException {
    assertThatThrownBy(() -> load("data: '" + path + "'"))
        .hasMessageContaining("line 1: data: '")
        .hasMessageContaining("is not expanded");
    Path literal = Files.createDirectories(folder.resolve(path));
    assertThat(load("data: '" + path + "'").data()).isEqualTo(literal);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWindowsPathMakesNoFolderOfThatName() {
    assertThatThrownBy(() -> load("data: C:\\plant")).hasMessageContaining("is a Windows path");
  }

  @Test
  void aLabelInExcludeStaysOneEntry() throws IOException {
    assertThat(
            load("""
            devices:
              - {name: A, address: 127.0.0.1, exclude: Ramp time}
              - {name: B, address: 127.0.0.2, exclude: [Ramp time, "Speed, max"]}
            """)
                .devices())
        .extracting(DeviceEntry::exclude)
        .containsExactly(List.of("Ramp time"), List.of("Ramp time", "Speed, max"));
  }

  @Test
  void refusesWhatIsPastTheLimits() {
    assertThatThrownBy(() -> load(new byte[YamlFile.MAX_BYTES + 1]))
        .hasMessageContaining("larger than 4 MiB");
    assertThatThrownBy(() -> load("[".repeat(10_000)))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("Depth");
    StringBuilder bomb = new StringBuilder("a0: &a0 [x]\n");
    for (int i = 1; i < 40; i++) {
      bomb.append("a%d: &a%<d [*a%d, *a%<d]\n".formatted(i, i - 1));
    }
    assertThatThrownBy(() -> load(bomb.toString())).hasMessageContaining("aliases");
  }

  @Test
  void namesAFileThatCannotBeRead() {
    assertThatThrownBy(() -> Configuration.load(folder.resolve("none.yaml")))
        .hasMessageEndingWith("none.yaml: no such file");
    assertThatThrownBy(() -> Configuration.load(folder)).hasMessageContaining("is a folder");
  }

  @ParameterizedTest
  @CsvSource({"500ms,PT0.5S", "2s,PT2S", "1.1 s,PT1.1S", "5m,PT5M", "1h,PT1H", "30d,P30D"})
  void parsesDurations(String text, Duration expected) {
    assertThat(Durations.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5", "-1s", "0s", "1M", "1,5s", "999999999999d"})
  void refusesOtherDurations(String text) {
    assertThatThrownBy(() -> Durations.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'" + text + "'");
  }

  @Test
  void readsPastedSpacesAndExportedNumbers() throws IOException {
    assertThat(load("opcua:\n\u00A0\u00A0port:\u00A04841.0").opcua().port()).isEqualTo(4841);
  }

  private static PlantPolicy policy(boolean requireLock) {
    return new PlantPolicy(
        false,
        requireLock,
        Duration.ofMinutes(5),
        Duration.ofSeconds(10),
        null,
        null,
        List.of(),
        null,
        new PlantPolicy.Retention(Duration.ofDays(730), 1_000_000),
        new HistoryLimits(Duration.ofDays(30), 2_000_000_000L),
        ReadOptions.DEFAULT,
        false,
        null);
  }
}

package io.nameplate.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.host.store.Store;
import io.nameplate.server.Ports;
import io.nameplate.server.ServerKey;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** The commands with which a server is installed and run. */
class OperationTest {
  @TempDir Path folder;

  @Test
  void checkContactsNothingAndMakesNoFile() throws IOException {
    try (DemoPlant plant = DemoPlant.start(folder.resolve("packages"), 0)) {
      Path file =
          Files.writeString(
              folder.resolve("plant.yaml"),
              "{packages: packages, scan: {targets: '%s'}, devices: {name: FT101, address: '%<s', description: coriolis-cm200.fdix}}"
                  .formatted(plant.addresses().get(0)));
      Run run = Run.of("check", "--config", file);
      assertThat(run.status()).as(run.err()).isZero();
      assertThat(run.out())
          .contains(
              "FT101",
              "Devices: 1, scan targets: 1, descriptions: %d, warnings: 0, errors: 0"
                  .formatted(
                      folder
                          .resolve("packages")
                          .toFile()
                          .list((dir, name) -> !name.endsWith(".png"))
                          .length));
      assertThat(plant.adapter(DemoPlant.Member.METER).registrations()).isZero();
      assertThat(folder.toFile().list()).containsExactlyInAnyOrder("packages", "plant.yaml");
    }
  }

  @Test
  void checkNamesEveryFaultAtOnce() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("packages")).resolve("torn.fdix"), "not a package");
    Files.writeString(folder.resolve("beside.eds"), "not an EDS");
    Files.copy(Path.of("../examples/demo/drive-vd40.eds"), folder.resolve("packages/drive.eds"));
    Run run =
        Run.of(
            "check",
            "--config",
            Files.writeString(
                folder.resolve("plant.yaml"),
                """
        data: plant.yaml/data
        security: {certificate: lost.pem}
        notify: {webhookFile: lost-url}
        packages: packages
        devices:
          - {name: A, address: 127.0.0.2, description: gone.eds}
          - {name: B, address: 127.0.0.2, description: drive.eds, exclude: [Param1, Parm2]}
          - {name: C, address: 127.0.0.3, description: drive.eds, connection: Connection9}
          - {name: D, address: 127.0.0.4, description: beside.eds}
        """));
    assertThat(run.status()).isOne();
    assertThat(run.err())
        .contains(
            "is not a folder",
            "torn.fdix",
            "lost.pem",
            "line 3: notify.webhookFile",
            "gone.eds was not found",
            "A and B are both at",
            "has no parameter Parm2",
            "has no connection Connection9",
            "beside.eds is refused");
    assertThat(run.out()).contains("warnings: 2, errors: 7");
  }

  @Test
  void everyCommandHasExamplesThatItAccepts() {
    checkExamples(Main.commandLine());
  }

  private static void checkExamples(CommandLine command) {
    String name = command.getCommandSpec().qualifiedName();
    List<String> examples =
        Stream.of(command.getCommandSpec().usageMessage().footer())
            .flatMap(text -> text.formatted().lines())
            .filter(line -> line.matches("(Example:)? +\\S.*"))
            .map(line -> line.replaceFirst("^.*?(nameplate [^)#>|]*).*", "$1").strip())
            .toList();
    assertThat(examples).as("the examples of %s", name).anyMatch(each -> each.startsWith(name));
    for (String example : examples) {
      String[] words = example.split(" +", -1);
      assertThatCode(() -> Main.commandLine().parseArgs(Arrays.copyOfRange(words, 1, words.length)))
          .as(example)
          .doesNotThrowAnyException();
    }
    command.getSubcommands().values().forEach(OperationTest::checkExamples);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void bashCompletesCommandsAndOptions() throws Exception {
    Path script =
        Files.writeString(
            folder.resolve("completion.bash"),
            Run.of("completion").out()
                + """

        offer() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; _complete_nameplate; echo "${COMPREPLY[@]}"; }
        offer nameplate copy
        offer nameplate serve --ins
        """);
    Process bash =
        new ProcessBuilder("bash", script.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(bash.inputReader(UTF_8).lines().map(String::strip))
        .containsExactly("copy-data", "--insecure");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aServerLogsEachChangeOnceIsCopiedWhileItRunsAndStopsCleanlyOnSigterm() throws Exception {
    try (DemoPlant plant = DemoPlant.start(folder.resolve("packages"), 0)) {
      Adapter meter = plant.adapter(DemoPlant.Member.METER);
      meter.faults().on(Fault.KEEPS_CONNECTIONS);
      Path file =
          Files.writeString(
              folder.resolve("plant.yaml"),
              "{packages: packages, health: {every: 100ms}, opcua: {bind: 127.0.0.1, port: %d}, web: {port: %d}}"
                  .formatted(Ports.free(), Ports.free()));
      Path list =
          Files.writeString(
              folder.resolve("list.csv"),
              "Name;Address;Messaging;Timeout\nFT101;" + meter.address() + ";connected;30s");
      ServerKey.placeIn(folder);
      Process server =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-XX:+UseSerialGC",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Main.class.getName(),
                  "serve",
                  "--log-json",
                  "--config",
                  file.toString(),
                  "--devices",
                  list.toString())
              .redirectError(folder.resolve("log").toFile())
              .start();
      try {
        assertThat(server.inputReader(UTF_8).readLine()).contains("opc.tcp://127.0.0.1:");
        awaitLines(1);
        meter.stop();
        awaitLines(2);
        meter.restart();
        awaitLines(3);
        await().atMost(Duration.ofSeconds(60)).until(() -> meter.connections() == 1);
        assertThat(Run.of("copy-data", "--config", file, folder.resolve("copy")).status()).isZero();
        assertThat(folder.resolve("data/nameplate.db-wal")).exists();
        server.destroy();
        assertThat(server.waitFor()).isEqualTo(143);
      } finally {
        server.destroyForcibly();
      }
      assertThat(meter.connections()).as("connections that got no Forward_Close").isZero();
      assertThat(folder.resolve("data/nameplate.db-wal"))
          .as("what a killed SQLite leaves")
          .doesNotExist();
      assertThat(messages()).last().asString().startsWith("Stopped");
      assertThat(messages())
          .filteredOn(line -> line.startsWith("FT101"))
          .extracting(line -> line.split("[:,]", -1)[2].strip())
          .containsExactly("Connected", "NotConnected", "Connected");
      try (Store copy = Store.open(folder.resolve("copy"))) {
        assertThat(copy.read(DeviceRow::all)).extracting(DeviceRow::name).containsExactly("FT101");
      }
    }
  }

  private void awaitLines(int count) {
    await()
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptions()
        .until(() -> messages().stream().filter(line -> line.startsWith("FT101")).count() >= count);
  }

  private List<String> messages() throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<String> messages = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve("log"))) {
      if (!line.matches("(NOTE: )?Picked up .*")) { // the JVM's own notice of its environment
        JsonNode event = json.readTree(line);
        assertThat(Instant.parse(event.get("time").asText())).isAfter(Instant.EPOCH);
        messages.add(event.get("message").asText());
      }
    }
    return messages;
  }

  @Test
  void aRefusedFileIsNotExportedAndNoInputIsReplaced() throws IOException {
    Path bad = Files.writeString(folder.resolve("bad.eds"), "not an EDS");
    Run run =
        Run.of(
            "export",
            "nodeset",
            "../examples/demo/drive-vd40.eds",
            bad,
            "-o",
            folder.resolve("out.xml"));
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("bad.eds");
    assertThat(folder.resolve("out.xml")).doesNotExist();
    assertThat(Run.of("export", "nodeset", bad, "-o", bad).err()).contains("would replace");
  }
}

package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.host.SettingValues;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.AuditQuery;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.config.Configuration;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupTest {
  private static final Actor ADMIN = Actor.local("test");

  @TempDir Path folder;
  private DemoPlant demo;
  private Path config;
  private Path file;

  @BeforeEach
  void startPlant() throws IOException {
    demo = DemoPlant.start(Files.createDirectory(folder.resolve("packages")), 0);
    file = folder.resolve("backup.yaml");
    config =
        Files.writeString(
            folder.resolve("plant.yaml"),
            """
        packages: packages
        devices: [{name: FT101, address: "%s"}, {name: M1, address: "%s"}, {name: other, address: "%s"}]
        """
                .formatted(
                    demo.addresses().get(0), demo.addresses().get(1), demo.addresses().get(3)));
  }

  @AfterEach
  void stopPlant() {
    demo.close();
  }

  private Run run(String command, Object... more) {
    return Run.of(Stream.concat(Stream.of(command, "--config", config), Stream.of(more)).toArray());
  }

  private long writes(DemoPlant.Member member) {
    return demo.adapter(member).log().stream()
        .filter(
            each ->
                !CipService.isGet(each.request().service())
                    && each.request().service() != CipService.MULTIPLE_SERVICE_PACKET)
        .count();
  }

  @Test
  void aFailedMeterIsReplacedByABlankOneAndRestoredBesideTheRunningServer() {
    Configuration configuration = Configuration.load(config);
    try (Plant plant = PlantSetup.plant(configuration).data(configuration.data()).open()) {
      Device meter = plant.inventory().configure(PlantSetup.devices(configuration)).get(0);
      meter.firstContact().join();
      demo.meter().set("damping", 7.3);
      SettingValues before = meter.transfers().read().join();
      assertThat(run("backup", "-o", file).status()).isZero();

      demo.adapter(DemoPlant.Member.METER).replace(demo.blankMeter(0xB1A2C));
      await()
          .atMost(Duration.ofSeconds(60))
          .until(
              () ->
                  meter.binding().state() == LinkState.CONNECTED
                      && meter.binding().identity().serialText().equals("000B1A2C"));
      List<SettingValues.Difference> lost =
          before.compare(meter.transfers().read().join(), meter.binding());
      assertThat(run("diff", file, "FT101"))
          .satisfies(
              diff -> assertThat(diff.status()).isOne(),
              diff -> assertThat(diff.out()).containsPattern("FT101 +damping +7.3 "));
      Run restore = run("restore", file, "FT101", "--yes");

      assertThat(restore.status()).as(restore.toString()).isZero();
      assertThat(meter.transfers().read().join().values()).isEqualTo(before.values());
      assertThat(run("diff", file).status()).isZero();
      List<AuditEntry> trail = new ArrayList<>(plant.audit().find(ADMIN, AuditQuery.latest(100)));
      Collections.reverse(trail);
      assertThat(trail)
          .allMatch(
              entry ->
                  entry.outcome() == AuditEntry.Outcome.DONE && entry.device().equals("FT101"));
      assertThat(trail.stream().map(entry -> entry.action() + " " + entry.door()).distinct())
          .containsExactly(
              "REPLACED server", "LOCK cli", "DOWNLOAD cli", "WRITE cli", "UNLOCK cli");
      assertThat(trail.get(0).newValue()).contains("serial 000B1A2C");
      Binding binding = meter.binding();
      assertThat(
              trail.stream()
                  .filter(entry -> entry.action() == AuditEntry.Action.WRITE)
                  .map(entry -> List.of(entry.subject(), entry.oldValue(), entry.newValue())))
          .containsExactlyInAnyOrderElementsOf(
              lost.stream()
                  .map(
                      each ->
                          List.of(
                              each.name(),
                              binding.text(each.name(), each.right()),
                              binding.text(each.name(), each.left())))
                  .toList());
    }
  }

  @Test
  void aDryRunAndAnExcludedSettingWriteNothing() {
    run("backup", "-o", file);
    demo.meter().set("damping", 7.3);
    demo.adapter(DemoPlant.Member.METER).record(true);
    assertThat(run("restore", file, "FT101", "--dry-run").out())
        .containsPattern("damping +7.3 ")
        .contains("1 settings would be written");
    assertThat(run("restore", file, "FT101", "-y", "--exclude", "damping").out())
        .contains("skipped: it is excluded");
    assertThat(run("restore", file, "FT101", "-y", "--exclude", "dampng").err())
        .contains("dampng", "nothing was written");
    assertThat(writes(DemoPlant.Member.METER)).isZero();
  }

  @Test
  void aFileOfAnotherProductOrWithABadValueIsRefused() throws IOException {
    run("backup", "-o", file);
    Stream.of(DemoPlant.Member.values()).forEach(member -> demo.adapter(member).record(true));
    assertThat(run("restore", file, "M1", "--from", "FT101", "-y"))
        .satisfies(
            run -> assertThat(run.err()).contains("another product"),
            run -> assertThat(run.status()).isOne());
    Files.writeString(file, Files.readString(file).replaceFirst("damping: \\S+", "damping: 2,5"));
    assertThat(run("restore", file, "FT101", "-y").err())
        .containsPattern("backup.yaml, line \\d+: damping: expected a number");
    assertThat(writes(DemoPlant.Member.METER) + writes(DemoPlant.Member.DRIVE)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plant.yml", "plant.json"})
  void aDeviceThatIsDownKeepsItsLastBackupToTheByte(String name) throws IOException {
    Path backup = folder.resolve(name);
    assertThat(run("backup", "-o", backup).status()).isZero();
    String first = Files.readString(backup);
    demo.adapter(DemoPlant.Member.METER).stop();
    assertThat(run("backup", "-o", backup).status()).isOne();
    assertThat(backup).hasContent(first);
    assertThat(first).contains("FT101", "M1").doesNotContainPattern("password\"? ?:");
  }

  @Test
  void aBlankReplacementDoesNotOverwriteTheBackupThatItNeeds() throws IOException {
    demo.meter().set("damping", 7.3);
    run("backup", "-o", file);
    String good = Files.readString(file);
    demo.adapter(DemoPlant.Member.METER).replace(demo.blankMeter(0xB1A2C));
    assertThat(run("backup", "-o", file))
        .satisfies(
            run -> assertThat(run.err()).contains("a replacement"),
            run -> assertThat(run.status()).isOne());
    assertThat(file).hasContent(good);
    run("restore", file, "FT101", "-y");
    assertThat(run("backup", "-o", file).status()).isZero();
    assertThat(file).hasContent(good.replace("00C0FFEE", "000B1A2C"));
  }

  @Test
  void aPartialReadReplacesAWholeBackupOnlyByForce() throws IOException {
    run("backup", "-o", file);
    demo.adapter(DemoPlant.Member.DRIVE).faults().fail(CipPath.of(0x64, 1, 11), CipStatus.of(0x10));
    assertThat(run("backup", "-o", file).err()).contains("M1 keeps its earlier backup");
    assertThat(Files.readString(file)).doesNotContain("unread");
    assertThat(run("backup", "-o", file, "--force").status()).isZero();
    assertThat(Files.readString(file)).contains("unread");
  }

  @Test
  void aFileThatIsNoBackupIsNotOverwritten() throws IOException {
    String text = Files.readString(config);
    assertThat(run("backup", "-o", config).err()).contains("is not a backup");
    assertThat(config).hasContent(text);
  }

  @Test
  void aRestoreWritesNothingIfMoreDiffersThanItHasShown() {
    run("backup", "-o", file);
    demo.meter().set("damping", 7.3);
    demo.adapter(DemoPlant.Member.METER).record(true);
    StringWriter err = new StringWriter();
    Writer screen =
        new StringWriter() {
          @Override
          public void write(String text, int from, int length) {
            demo.meter().set("low_flow_cutoff", 1.5);
          }
        };

    assertThat(
            Main.run(
                new PrintWriter(screen),
                new PrintWriter(err),
                "restore",
                "--config",
                config.toString(),
                file.toString(),
                "FT101",
                "-y"))
        .isOne();
    assertThat(err.toString()).contains("has changed since", "nothing was written");
    assertThat(writes(DemoPlant.Member.METER)).isZero();
  }

  @Test
  void aDryRunTellsOfWhatWouldSurpriseInTheRealOne() throws IOException {
    run("backup", "FT101", "-o", file);
    Files.writeString(
        file,
        Files.readString(file)
            .replaceAll("    unread:\n(      .*\n)*", "")
            .replace("    locations:", "    unread: {zero: busy}\n    locations:"));
    demo.meter().set("damping", 7.3);
    String plain = Files.readString(config);
    Files.writeString(config, plain + "readOnly: true\n");
    Run dry = run("restore", file, "--dry-run");
    assertThat(dry.err()).contains("left as they are: zero", "read-only");
    assertThat(dry.status()).isOne();
    Files.writeString(config, plain.replace("FT101,", "FT101, exclude: [dampng],"));
    dry = run("restore", file, "--dry-run");
    assertThat(dry.err()).contains("exclude names dampng");
    assertThat(dry.status()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-1.yaml", "format-1.json"})
  void aFileThatTheFirstReleaseWroteIsRestored(String name) throws IOException {
    Path old = released(name);
    demo.meter().set("damping", 7.3);
    demo.drive().set("Param14", 1400);
    demo.drive().set("Param10", 0);
    Run restore = run("restore", old, "-y");
    assertThat(restore.status()).as(restore.toString()).isZero();
    assertThat(restore.out()).contains("M1: held back: Param10");
    assertThat(
            List.of(
                demo.meter().number("damping"),
                demo.drive().number("Param14"),
                demo.drive().number("Param10")))
        .containsExactly(2.0, 1500.0, 0.0);
    assertThat(run("restore", old, "M1", "-y", "--include", "Run").status()).isZero();
    assertThat(run("diff", old).out()).contains("No differences in FT101, M1");
  }

  @Test
  void aValueIsNotWrittenWhereItsNameLeadsNow() throws IOException {
    run("backup", "M1", "-o", file);
    Path eds = folder.resolve("packages/drive-vd40.eds");
    Files.writeString(
        eds,
        Files.readString(eds)
            .replace("Param12 =", "Param99 =")
            .replace("Param13 =", "Param12 =")
            .replace("Param99 =", "Param13 ="));
    demo.adapter(DemoPlant.Member.DRIVE).record(true);
    for (Path saved : List.of(file, released("format-1.yaml"))) {
      Run restore = run("restore", saved, "M1", "-y");
      assertThat(restore.err()).contains("Param12: it was saved for");
      assertThat(restore.status()).isOne();
      assertThat(run("diff", saved, "M1").out()).containsPattern("Param13 .*it was saved for");
    }
    assertThat(writes(DemoPlant.Member.DRIVE)).isZero();
  }

  @Test
  void aDryRunFindsATextThatTheDeviceCannotHold() throws IOException {
    run("backup", "M1", "-o", file);
    Files.writeString(file, Files.readString(file).replace("Feed pump", "Feed – north"));
    Run dry = run("restore", file, "--dry-run");
    assertThat(dry.err()).contains("Param22", "Latin-1");
    assertThat(dry.status()).isOne();
  }

  @Test
  void anEmptyBackupSaysWhyAndReplacesAFullOneOnlyByForce() throws IOException {
    run("backup", "M1", "-o", file);
    Path eds = folder.resolve("packages/drive-vd40.eds");
    Files.writeString(eds, Files.readString(eds).replaceAll("0x00(00|44), 0x", "0x0010, 0x"));
    assertThat(run("backup", "M1", "-o", file).err()).contains("M1 keeps its earlier backup");
    assertThat(run("backup", "M1", "-o", file, "--force").err())
        .contains("M1: no settings were saved", "read-only");
    assertThat(Files.readString(file)).contains("No settings were saved", "read-only (Param1,");
    assertThat(run("diff", file).out())
        .contains("nothing to compare", "read-only")
        .doesNotContain("No differences");
    assertThat(run("restore", file, "-y").err()).contains("no settings were saved");
  }

  @Test
  void theCommandWriteObeysTheServersLockAndIsInItsTrail() throws IOException {
    Configuration configuration = Configuration.load(config);
    Object address = demo.addresses().get(0);
    try (Plant plant = PlantSetup.plant(configuration).data(configuration.data()).open()) {
      Device meter = plant.inventory().configure(PlantSetup.devices(configuration)).get(0);
      plant.locks().init(meter, ADMIN, "").join();
      assertThat(
              Run.of(
                      "write",
                      address,
                      "damping=3",
                      "--packages",
                      folder.resolve("packages"),
                      "--data",
                      configuration.data())
                  .err())
          .contains("locked by");
      plant.locks().exit(meter, ADMIN).join();
      assertThat(run("write", address, "damping=4").status()).isZero();
      assertThat(plant.audit().find(ADMIN, AuditQuery.latest(1)))
          .extracting(AuditEntry::device, AuditEntry::door, AuditEntry::newValue)
          .containsExactly(tuple("FT101", "cli", "4"));
      run("write", "localhost:" + demo.addresses().get(0).port(), "damping=4");
      assertThat(plant.audit().find(ADMIN, AuditQuery.latest(1)))
          .extracting(AuditEntry::device, AuditEntry::oldValue)
          .containsExactly(tuple("FT101", "4"));
    }
    Files.writeString(config, Files.readString(config) + "readOnly: true\n");
    assertThat(run("write", address, "damping=5").err()).contains("read-only");
    assertThat(demo.meter().number("damping")).isEqualTo(4);
  }

  /** A backup of the demo plant that release 707bb1d wrote. */
  private Path released(String name) throws IOException {
    try (InputStream content = BackupTest.class.getResourceAsStream(name)) {
      return Files.write(folder.resolve(name), content.readAllBytes());
    }
  }
}

package io.nameplate.server.web;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Role;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.SimulatedSensor;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.simulator.iolink.PlayedDialect;
import io.nameplate.simulator.iolink.SimulatedMaster;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** A plant is commissioned in the browser. The tests are its steps, and so have an order. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleSteps {
  private static final String DAMPING = "tr[data-name=damping]";

  @TempDir static Path folder;
  private static Site site;
  private static Browser page;

  @BeforeAll
  static void start() throws IOException {
    page = new Browser();
    site = new Site(folder, "");
    site.addUser("ada", Role.ADMINISTRATOR);
  }

  @AfterAll
  static void stop() {
    if (page != null) {
      page.close();
    }
    if (site != null) {
      site.close();
    }
  }

  private static void open(String hash) {
    page.open(site.url + "/#/" + hash);
  }

  private static void logIn(String user) {
    page.type("User", user);
    page.type("Password", Site.PASSWORD + Keys.ENTER);
    page.sees("#account", user);
  }

  @Test
  @Order(1)
  void anEmptyPlantIsScannedAndAProductsNameStaysText() {
    open("");
    logIn("ada");
    page.sees("main", "No devices yet");
    try (Simulator simulator = new Simulator()) {
      Adapter odd =
          simulator.start(
              new AttributeDevice(new CipIdentity(60000, 43, 7, 1, 1, 1, "<img src=x><b>"))
                  .status(0x0400));
      page.click("Scan for devices");
      page.type(
          "Addresses",
          site.demo.addresses().stream().map(Object::toString).collect(joining(", "))
              + " "
              + odd.address());
      page.click("Start scan");
      page.sees("dialog", "5 devices answered");
      page.click("Close");
      page.click("Plant");
      page.sees(
          "main",
          Site.METER,
          "coriolis-cm200.fdix",
          "<img src=x><b>",
          "Failure major recoverable fault");
      assertThat(page.driver.findElements(By.cssSelector("main img"))).isEmpty();
    }
    page.sees("tbody", "Not connected");
    page.find("[type=search]").sendKeys("c0ffee");
    assertThat(page.driver.findElements(By.cssSelector("tbody tr"))).hasSize(1);
    aRacksModulesFollowItInTheList();
  }

  private static void aRacksModulesFollowItInTheList() {
    site.plant.add(
        DeviceSettings.of("bay", site.demo.rack().address()).withKeys(Map.of("slots", "0-4")));
    site.plant.add(DeviceSettings.of("bay-2", site.demo.addresses().get(3)));

    page.find("[type=search]").sendKeys(Keys.chord(Keys.CONTROL, "a"), "bay");
    page.sees("tbody", "bay.3 in bay");

    assertThat(page.driver.findElements(By.cssSelector("tbody th a")))
        .map(WebElement::getText)
        .containsExactly("bay", "bay.1", "bay.3", "bay-2");
    assertThat(page.driver.findElements(By.cssSelector("tbody .child a")))
        .map(WebElement::getText)
        .containsExactly("bay.1", "bay.3");
    page.find("[type=search]").sendKeys(Keys.chord(Keys.CONTROL, "a"), "c0ffee");
  }

  @Test
  @Order(2)
  void anImportedEdsServesItsDevice() {
    open("library");
    page.find("[type=file]").sendKeys(site.driveEds.toString());
    page.sees(".imported", "drive-vd40.eds Accepted", "Unsigned", Site.DRIVE);
    page.click(Site.DRIVE);
    page.sees(".parameters", "Output frequency 40 Hz Good", "Drive state Enabled");
  }

  @Test
  @Order(3)
  void aValueIsWrittenOnlyOnceOldAndNewAreConfirmed() {
    open("device/" + Site.METER + "/snapshots");
    page.click("Take snapshot");
    page.type("Label", "Commissioned" + Keys.ENTER);
    page.sees("tbody", "Commissioned");
    page.click("Parameters");
    page.click("Setup");
    page.sees(DAMPING, "2 s Good");
    page.click("Edit Damping");
    page.type("New value", "61" + Keys.ENTER);
    page.sees("dialog", "outside 0..60");
    page.type("New value", "7.5" + Keys.ENTER);
    page.sees(".change", "Old 2 s", "New 7.5 s");
    assertThat(page.driver.switchTo().activeElement().getText()).isEqualTo("Back");
    assertThat(site.demo.meter().number("damping")).isEqualTo(2);
    page.click("Write to device");
    page.sees(DAMPING, "7.5 s Good");
    assertThat(site.demo.meter().number("damping")).isEqualTo(7.5);
  }

  @Test
  @Order(4)
  void theChangeShowsInAComparisonAndIsUndoneByARestore() {
    open("device/" + Site.METER + "/snapshots");
    page.find("td a").click();
    page.sees("main", "1 difference", "2 s 7.5 s Differs");
    page.click("Snapshots");
    page.click("Restore to device");
    page.sees("dialog", "Damping damping 7.5 s 2 s");
    page.click("Write what is ticked");
    page.sees("dialog", "The transfer is complete", "1 written");
    assertThat(site.demo.meter().number("damping")).isEqualTo(2);
    open("audit");
    page.sees("tbody", "2 s → 7.5 s Done", "7.5 s → 2 s Done");
  }

  @Test
  @Order(4)
  void aRestoreWritesTheRowsThatAreTickedAndACommandIsNotAtFirst() {
    Device drive =
        site.server.plant().devices().stream()
            .filter(each -> each.name().startsWith("Drive"))
            .findFirst()
            .orElseThrow();
    drive.snapshots().take(Actor.local("test"), "running").join();
    site.demo.drive().set("Param10", 0);
    site.demo.drive().set("Param14", 1400);
    site.demo.drive().set("Param21", 230);
    open("device/" + drive.name() + "/snapshots");
    page.click("Restore to device");
    page.sees("dialog", "Run Param10 Stop (false) Run (true) Command", "Maximum speed");
    assertThat(page.find("input[value=Param10]").isSelected()).isFalse();
    page.find("input[value=Param10]").click();
    page.find("input[value=Param21]").click();
    page.click("Write what is ticked");
    page.sees("dialog", "The transfer is complete", "2 written");
    assertThat(Stream.of("Param10", "Param14", "Param21").map(site.demo.drive()::number))
        .containsExactly(1.0, 1500.0, 230.0);
  }

  @Test
  @Order(5)
  void theCalibrationRunsAsADialogThatOutlivesAReload() {
    Value before = site.demo.meter().get("zero_time");
    open("device/" + Site.METER);
    page.click("Maintenance");
    page.click("Run Calibrate the zero point");
    page.click("Start");
    page.sees("dialog", "Shut the valves");
    page.driver.navigate().refresh();
    page.click("Continue");
    page.sees("dialog", "Replace it?");
    page.click("Start");
    page.click("Continue");
    page.sees("dialog", "Calibrating");
    site.ahead = Duration.ofMinutes(1);
    page.sees("dialog", "Open the valves");
    page.click("Continue");
    page.sees("dialog", "The method has finished");
    assertThat(site.demo.meter().get("zero_time")).isNotEqualTo(before);
  }

  @Test
  @Order(6)
  void aMethodCannotBeStartedAgainWhileItsFirstStateIsAwaited() {
    open("plant");
    page.sees("main", Site.METER);
    page.driver.executeAsyncScript(
        """
      const { startMethod } = await import("/js/device/method.js");
      const running = { id: 1, phase: "RUNNING", messages: [] };
      window.fetch = (_, { method }) => (method === "POST" ? Promise.resolve(Response.json(running)) : new Promise(() => {}));
      const steps = { name: "steps", kind: "INTEGER", traits: [], choices: [] };
      arguments[0](startMethod("M1", "/devices/M1", { name: "jog", writes: true, arguments: [steps] }));
      """);
    page.click("Start");
    page.sees("dialog", "Abort");
    assertThat(page.find("dialog").getText()).doesNotContain("Start");
  }

  @Test
  @Order(7)
  void editingBitsKeepsThoseWithNoNameAndAll64() {
    Object value =
        page.driver.executeAsyncScript(
            """
    const { valueInput } = await import("/js/device/values.js");
    const choices = [{ value: "0", label: "Run" }, { value: "1", label: "Reverse" }];
    const bits = { kind: "UNSIGNED_INTEGER", type: "UNSIGNED_INTEGER(8)", traits: [], enumeration: "BITS", choices };
    const input = valueInput(bits, "Control", "9223372036854775813");
    input.element.querySelectorAll("input").forEach((box) => (box.checked = !box.checked));
    arguments[0](input.read());
    """);
    assertThat(value).isEqualTo("9223372036854775814");
  }

  @Test
  @Order(8)
  void anObserverIsRefused() {
    open("admin");
    page.click("Add user");
    page.type("Name", "olga");
    page.type("New password", Site.PASSWORD);
    page.type("New password again", Site.PASSWORD + Keys.ENTER);
    page.sees("main", "olga Observer");
    open("device/" + Site.METER);
    page.click("Log out");
    logIn("olga");
    page.click("Setup");
    page.sees(DAMPING, "2 s Good");
    assertThat(page.button("Edit Damping").isEnabled()).isFalse();

    page.driver.executeScript("arguments[0].disabled = false", page.button("Edit Damping"));
    page.click("Edit Damping");
    page.type("New value", "9" + Keys.ENTER);
    page.click("Write to device");
    page.sees("dialog", "This needs the role operator");
    assertThat(site.demo.meter().number("damping")).isEqualTo(2);
    page.click("Back");
    page.click("Cancel");
  }

  @Test
  @Order(9)
  void aValuesNameFollowsTheDeviceAndAnotherUnitEndsTheDialog() throws IOException {
    try (Gauge gauge = new Gauge(site)) {
      open("device/PT1");
      page.sees("tr[data-name=span]", "10 bar Good");
      gauge.unit.set("scale", 1);
      page.sees("tr[data-name=span]", "500 kPa Good");

      // Without an Uncertain value between the two names.
      Object shown =
          page.driver.executeAsyncScript(
              """
        const { ParameterRow } = await import("/js/device/row.js");
        const parameter = { name: "span", traits: [], choices: [], enumeration: "VALUES", readOnlyBecause: "" };
        const row = new ParameterRow({ parameter, label: "Span", side: "offline" });
        for (const name of ["10 bar", "500 kPa"]) row.show({ text: "1", meanings: [name], quality: "Good", code: "GOOD", detail: "" });
        arguments[0]([1, 2].map((i) => row.elements[0].cells[i].textContent).join(" "));
        """);
      assertThat(shown).isEqualTo("500 kPa Stored");

      page.driver.executeScript("arguments[0].disabled = false", page.button("Edit limit"));
      page.click("Edit limit");
      page.sees("dialog", "New value (kPa)");
      gauge.replace();
      page.sees(".nameplate", "00000002");
      assertThat(page.driver.findElements(By.cssSelector("dialog"))).isEmpty();
    }
  }

  @Test
  @Order(10)
  void aPageThatWasLeftDoesNotStayWhileTheServerIsSilent() {
    open("device/" + Site.METER + "/parameters?menu=All%20parameters");
    page.sees(DAMPING, "2 s Good");
    page.driver.executeScript("window.fetch = () => new Promise(() => {})");
    page.click("Compare");
    page.sees("main", "Waiting for the server");
    assertThat(page.find("main").getText()).doesNotContain("Good");
  }

  @Test
  @Order(11)
  void aSensorWithNoFileAsksForItsIodd() {
    Description iodd =
        DescriptionFiles.read(Path.of("../examples/demo/Nameplate-PS10-20260101-IODD1.1.xml"))
            .get(0)
            .descriptions()
            .get(0);
    try (Simulator simulator = new Simulator()) {
      Adapter master =
          simulator.start(
              new SimulatedMaster(PlayedDialect.IFM, 9)
                  .plug(
                      1,
                      new SimulatedSensor(iodd, 1, InstantSource.system())
                          .set(0, Bytes.hex("00000000 11 0000 FFF0 000001 00000000"))));
      Device hub =
          site.plant.add(DeviceSettings.of("hub", master.address()).withKeys(Map.of("ports", "1")));
      hub.firstContact().thenCompose(binding -> hub.seekChildren()).join();
      open("device/hub.1");
      page.sees("main", "Device id", "the standard IO-Link variables", "Import its IODD");
    }
  }

  @Test
  @Order(12)
  void aValueIsNotGoodOnceTheDeviceOrTheServerIsGone() {
    open("device/" + Site.METER);
    page.click("Setup");
    page.sees(DAMPING, "2 s Good");
    Adapter meter = site.demo.adapter(DemoPlant.Member.METER);
    meter.stop();
    page.sees(DAMPING, "– Bad");
    page.sees(".title", "Not connected");
    meter.restart();
    page.sees(DAMPING, "2 s Good");

    site.close();
    site = null;
    page.sees(DAMPING, "2 s Stale");
    page.sees("#lost", "No connection to the server");
    assertThat(page.find("main").getText()).doesNotContain("Good");
  }
}

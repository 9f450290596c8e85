package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.host.DeviceSettings;
import io.nameplate.host.LinkState;
import io.nameplate.host.Role;
import io.nameplate.packages.Description;
import io.nameplate.server.cli.support.DemoHistory;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Simulator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** An engineer looks after one drive on its page. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DevicePageSteps {
  @TempDir static Path folder;
  private static Site site;
  private static Browser page;

  @BeforeAll
  static void start() throws IOException {
    page = new Browser();
    site = new Site(folder, "drift: {every: 300ms}", DemoHistory.RECORDED);
    site.commission();
    site.addUser("eve", Role.ENGINEER);
    site.plant.device(Site.DRIVE).snapshots().acceptPresent(Site.LOCAL).join();
    page.open(site.url + "/#/device/" + Site.DRIVE);
    page.type("User", "eve");
    page.type("Password", Site.PASSWORD + Keys.ENTER);
    page.sees("#account", "eve");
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

  /** Runs the body of an async function in the page. */
  private static Object run(String script) {
    return page.driver.executeAsyncScript(
        "(async () => {" + script + "})().catch(String).then(arguments[0])");
  }

  @Test
  @Order(1)
  void driftIsWrittenBackOrAccepted() {
    site.demo.drive().set("Param20", 99);
    page.sees(".title", "Settings have drifted");
    assertThat(page.find(".title").getText()).doesNotContain("Good");
    page.click("Compare with reference");
    page.sees("main", "Rated current Param20 8.5 A 9.9 A Differs");
    page.click("Write the reference back");
    page.click("Write what is ticked");
    page.sees("dialog", "1 written");
    assertThat(site.demo.drive().number("Param20")).isEqualTo(85);
    page.click("Close");

    site.demo.drive().set("Param21", 230);
    page.sees(".matter", "Rated voltage");
    page.click("Refresh");
    page.click("Accept the present settings");
    page.click("Make them the reference");
    page.sees("main", "0 differences");
    page.sees(".title", "Good");
    assertThat(site.demo.drive().number("Param21")).isEqualTo(230);

    page.click("Snapshots");
    page.click("Use as reference");
    page.click("Make it the reference");
    page.sees("tbody tr:nth-child(2)", "Reference", "Accepted");
    page.sees(".matter", "Rated voltage");
  }

  @Test
  @Order(2)
  void theTimelineAndTheTrailTellOfItOnOneScale() {
    page.click("Timeline");
    page.sees(
        ".timeline", "Write to the device Rated current Param20 9.9 A → 8.5 A", "so far", "Saved");
    page.click("Drift");
    Browser.soon()
        .untilAsserted(
            () ->
                assertThat(page.find(".timeline").getText())
                    .contains("8.5 A → 9.9 A")
                    .doesNotContain("Write to the device"));
    page.click("Open in the audit trail");
    page.sees("h1", "Audit trail");
    page.sees("tbody", "Changed outside Nameplate", "8.5 A → 9.9 A Drift", "9.9 A → 8.5 A Done");
    page.click(Site.DRIVE);
  }

  @Test
  @Order(3)
  void optionsAreChangedAndARemarkStaysText() {
    page.click("Options");
    page.click("Change Remark");
    page.type("Remark", "<b>Spare</b> in cabinet 3" + Keys.ENTER);
    page.sees(".nameplate", "<b>Spare</b> in cabinet 3");
    page.click("Change Time-out");
    page.type("Time-out", "4500" + Keys.ENTER);
    page.sees(".options", "4500 ms", "writeOutputs Refused Only in the configuration");
    assertThat(site.plant.device(Site.DRIVE).settings().link().timeout()).hasMillis(4500);
    await().until(() -> site.plant.device(Site.DRIVE).channel().isPresent());
  }

  @Test
  @Order(4)
  void theChartHasAPlotForEachUnitAndNoValueWhileTheDeviceIsAway() {
    page.click("Parameters");
    page.click("Chart of Output frequency");
    page.sees(".plotted", "Output frequency 40 Hz Good");
    page.click("Add to the chart");
    page.sees(".plotted", "rpm Good");
    assertThat(page.driver.findElements(By.cssSelector(".chart canvas"))).hasSize(2);
    site.demo.adapter(DemoPlant.Member.DRIVE).stop();
    page.sees(".plotted", "Output frequency – Bad");
  }

  @Test
  @Order(5)
  void samplesHaveGapsAndNeverMixUnits() {
    assertThat(
            run(
                """
        const { LiveSamples } = await import("/js/device/samples.js");
        const samples = new LiveSamples("Pressure", "bar");
        ["Good", "Bad", "Uncertain", "Good"].forEach((quality, i) => {
          samples.take({ value: i, quality });
          samples.sample(100 + i);
        });
        samples.sample(110);
        samples.lose();
        samples.sample(111);
        const before = JSON.stringify(samples.values);
        samples.describe({ unit: "kPa", traits: [] });
        return before + JSON.stringify(samples.values);
        """))
        .isEqualTo("[0,null,null,3,null,3,null][]");
  }

  @Test
  @Order(6)
  void pagesOfSeveralListsComeInOrderWithNothingLost() {
    assertThat(
            run(
                """
        const { Merge } = await import("/js/device/merge.js");
        const source = (ids) => async (before = 99) => ids.filter((id) => id < before).slice(0, 2).map((id) => ({ id, time: new Date(id).toISOString() }));
        const merge = new Merge([source([9, 8, 7, 6, 2]), source([5, 4, 3, 1]), source([])], 2);
        const all = [];
        for (let i = 0; i < 9 && !merge.ended; i++) all.push(...(await merge.next()));
        return all.map(({ id }) => id).join("") + merge.ended;
        """))
        .isEqualTo("987654321true");
  }

  @Test
  @Order(7)
  void aBrokenRingAndAPortsErrorsAreNamed() {
    try (Simulator simulator = new Simulator()) {
      site.plant
          .add(
              DeviceSettings.of(
                  "tap", simulator.start(NetworkStatusTest.ringSupervisor()).address()))
          .firstContact()
          .join();
      page.driver.executeScript("location.hash = '#/device/tap/network'");
      page.sees(
          ".parts",
          "192.0.2.20",
          "100 Mbit/s Full",
          "FCS errors: 4,294,967,294",
          "Down",
          "Ring fault",
          "X2",
          "00C0FFEE");
    }
  }

  @Test
  @Order(8)
  void aThousandParametersAreFoundByMenuAndByLabel() throws IOException {
    StringBuilder edd =
        new StringBuilder("MANUFACTURER 60000, DEVICE_TYPE 77, DEVICE_REVISION 1, DD_REVISION 1\n");
    for (int i = 0; i < 1000; i++) {
      edd.append("VARIABLE p%d { LABEL \"Limit %d\"; CLASS LOCAL; TYPE FLOAT; }\n".formatted(i, i));
    }
    BiFunction<String, Integer, String> ten =
        (name, n) ->
            IntStream.range(10 * n, 10 * n + 10).mapToObj(i -> name + i).collect(joining(", "));
    for (int i = 0; i < 100; i++) {
      edd.append(
          "MENU g%d { LABEL \"Group %d\"; ITEMS { %s } }\n".formatted(i, i, ten.apply("p", i)));
    }
    for (int i = 0; i < 10; i++) {
      edd.append(
          "MENU f%d { LABEL \"File %d\"; ITEMS { %s } }\n".formatted(i, i, ten.apply("g", i)));
    }
    edd.append("MENU root_menu { LABEL \"Drive\"; ITEMS { %s } }\n".formatted(ten.apply("f", 0)));
    Description large =
        site.plant
            .imports()
            .add(Site.LOCAL, "large.edd", edd.toString().getBytes(UTF_8))
            .join()
            .get(0)
            .descriptions()
            .get(0);
    try (Simulator simulator = new Simulator()) {
      site.plant
          .add(DeviceSettings.of("large", simulator.start(new SimulatedDevice(large, 1)).address()))
          .firstContact()
          .join();
      page.open(site.url + "/#/device/large/parameters?menu=g0");
      page.sees(".menus", "File 9", "Group 9");
      assertThat(page.find(".menus").getText()).doesNotContain("Group 42");
      page.button("Menus of File 4").sendKeys(Keys.ENTER);
      page.sees(".menus", "Group 42");
      assertThat(page.driver.switchTo().activeElement().getDomAttribute("aria-expanded"))
          .isEqualTo("true");
      page.find(".menus input").sendKeys("group 77");
      page.click("Group 77");
      page.sees(".parameters", "Limit 775");
      page.find(".toolbar [type=search]").sendKeys("limit 987");
      page.sees("main", "1 search result", "Limit 987");
    }
  }

  @Test
  @Order(20)
  void theTrendShowsWhatWasRecordedBeforeItWasOpened() {
    site.demo.adapter(DemoPlant.Member.METER).stop();
    Browser.soon()
        .until(() -> site.plant.device(Site.METER).binding().state() != LinkState.CONNECTED);
    page.open(site.url + "/#/device/" + Site.METER + "/trend?name=mass_flow");
    // There is no value now, so the lowest and the highest can only be recorded ones.
    page.sees(".plotted", "Recorded – Bad", "kg/h");
    assertThat(page.button("Download CSV").isEnabled()).isTrue();
    assertThat(
            run(
                """
        const { stepped } = await import("/js/device/recorded.js");
        const { times, values } = stepped({ times: [1000, 2000, 3000], values: [5, null, 7] }, 4);
        return JSON.stringify([times.map(Math.floor), values]);
        """))
        .isEqualTo("[[1,1,2,2,3,3],[5,5,null,null,7,7]]");
  }
}

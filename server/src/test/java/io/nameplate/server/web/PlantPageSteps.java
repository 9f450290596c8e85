package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Role;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** A plant is looked after in the browser. The tests are its steps, and so have an order. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PlantPageSteps {
  @TempDir static Path folder;
  private static Site site;
  private static Meters meters;
  private static Browser page;

  @BeforeAll
  static void start() throws IOException {
    page = new Browser();
    site = new Site(folder, "drift: {every: 1s}\n");
    site.addUser("eva", Role.ENGINEER);
    meters = new Meters(site, 12);
    site.plant
        .care()
        .place(Site.LOCAL, site.plant.device("M2"), "Line 1/<b>Filler", "<i>spare")
        .join();
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable each : Arrays.asList(page, meters, site)) {
      if (each != null) {
        each.close();
      }
    }
  }

  private static void lists(String css, String... texts) {
    Browser.soon()
        .untilAsserted(
            () ->
                assertThat(page.driver.findElements(By.cssSelector(css)))
                    .map(WebElement::getText)
                    .containsExactly(texts));
  }

  private static void press(CharSequence... keys) {
    page.driver.switchTo().activeElement().sendKeys(keys);
  }

  @Test
  @Order(1)
  void theFirstPageFollowsWhatNeedsAttention() {
    page.open(site.url + "/#/");
    page.type("User", "eva");
    page.type("Password", Site.PASSWORD + Keys.ENTER);
    page.sees("main", "Nothing needs attention", "Watching 12 devices");

    Device drifted = site.plant.device("M2");
    drifted.snapshots().acceptPresent(Site.LOCAL).join();
    meters.unit("M2").set("damping", 9);
    site.plant.add(
        DeviceSettings.of("bay", site.demo.rack().address()).withKeys(Map.of("slots", "0-4")));
    Browser.soon().until(() -> site.plant.device("bay.3") != null);
    site.demo.rack().close();

    page.sees(".matters", "Not answering", "2 devices behind it", "Damping", "Line 1 / <b>Filler");
    lists(".matter .who > a", "bay", "M2");
    assertThat(page.button("Compare with reference").getDomAttribute("href"))
        .isEqualTo("#/device/M2/compare?left=reference&right=online");
    page.find("option[value='Line 1']").click();
    lists(".matter .who > a", "M2");
  }

  @Test
  @Order(2)
  void theTableSortsFiltersAndSelectsByKeyboard() {
    page.driver.manage().window().setSize(new Dimension(1600, 1000)); // room for the remarks
    page.click("Plant");
    page.sees("tr[data-name=M2]", "Settings changed", "<i>spare", "just now");
    assertThat(page.find("tr[data-name=M2]").getText()).doesNotContain("Good");

    page.find("[role=treeitem]").sendKeys(Keys.ARROW_DOWN);
    press(Keys.ENTER);
    lists("tbody th a", "M2");
    press(Keys.HOME);
    press(Keys.ENTER);
    page.find("[type=search]").sendKeys("coriolis M1");
    page.click("Name");
    lists("tbody th a", "M12", "M11", "M10", "M1");

    page.find("tbody input").sendKeys(Keys.SPACE);
    press(Keys.chord(Keys.SHIFT, Keys.ARROW_DOWN));
    lists("tbody tr:has(:checked) th a", "M12", "M11");
    new Actions(page.driver)
        .keyDown(Keys.SHIFT)
        .click(page.find("[data-name=M1] input"))
        .keyUp(Keys.SHIFT)
        .perform();
    page.sees(".selection", "4 selected");
    page.find("[type=search]").sendKeys("2");
    page.sees(".selection", "4 selected, 3 of them filtered out");
  }

  @Test
  @Order(3)
  void aBulkBackupOutlastsItsPageAndCanBeCancelled() {
    page.find("[type=search]").sendKeys(Keys.chord(Keys.CONTROL, "a"), "coriolis");
    page.find("thead input").click();
    meters.hold();
    page.click("Back up settings");
    page.click("Start backup");
    page.sees(".job", "Running: 0 of 12 devices");
    page.click("Jobs");
    page.click("Back up 12 devices");
    page.click("Cancel the rest");
    page.sees(".job", "Stopping");
    meters.release();
    page.sees("main", "Stopped after 8 of 12 devices: cancelled by eva", "Cancelled 4");

    page.click("Back to the plant");
    page.click("Back up settings");
    page.type("Label", "Shutdown" + Keys.ENTER);
    page.sees("main", "Finished", "Done 12", "All settings saved");
    assertThat(meters.names())
        .allSatisfy(
            name ->
                assertThat(site.plant.device(name).snapshots().list().join().get(0).label())
                    .isEqualTo("Shutdown"));
  }

  @Test
  @Order(4)
  void aLostServerIsNotAllWell() {
    site.plant.care().place(Site.LOCAL, site.plant.device("M3"), "Yard", null).join();
    page.open(site.url + "/#/?area=Yard");
    page.sees("main", "Nothing needs attention in Yard");

    site.server.close();

    page.sees("main", "The state of the plant is not known");
    assertThat(page.find("main").getText()).doesNotContain("Nothing needs attention");
  }
}

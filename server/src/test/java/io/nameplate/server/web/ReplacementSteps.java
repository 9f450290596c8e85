package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.value.Value;
import io.nameplate.host.Role;
import io.nameplate.server.cli.support.DemoHistory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The demo's replaced meter and broken ring, in the browser. */
class ReplacementSteps {
  @Test
  void theDemosMeterIsReplacedAndItsNetworkShown(@TempDir Path folder) throws IOException {
    try (Browser page = new Browser();
        Site site = new Site(folder, "backups: {every: 1h}\n")) {
      site.addUser("eve", Role.ENGINEER);
      site.commission();
      DemoHistory.play(site.plant, site.demo.startSecondLine()).join();
      page.open(site.url + "/#/device/FT102/replace");
      page.type("User", "eve");
      page.type("Password", Site.PASSWORD + Keys.ENTER);
      page.sees(".replace", "Serial number 00C01102 00C02417", "1 setting written since");
      page.click("Accept the new device");
      page.sees(".replace", "Damping", "5 s", "FT-102");

      long good = site.plant.device("FT102").replacements().standing().join().backup().id();
      String saved =
          site.token("eve", Role.OBSERVER).get("devices/FT102/backup?of=snapshot:" + good).text();
      Path file =
          Files.writeString(
              folder.resolve("older.yaml"), saved.replace("majorRevision: 2", "majorRevision: 1"));
      page.find(".replace [type=file]").sendKeys(file.toString());
      page.sees(".replace", "of major revision 1");
      page.find("#replace-revision").click();
      page.driver.navigate().refresh();
      page.sees(".replace", "The file older.yaml", "5 settings differ");
      page.click("Choose what to restore");
      page.find("dialog [value=low_flow_cutoff]").click();
      Browser.soon().until(() -> page.find("dialog button.primary").isEnabled());
      page.find("dialog button.primary").click();
      Browser.soon()
          .until(
              () ->
                  page.driver
                      .findElements(By.cssSelector("dialog button.primary, dialog progress"))
                      .isEmpty());
      page.click("Close");
      page.sees(".replace", "Every setting that was not left out");
      page.click("Verify and finish");
      page.sees(".replace", "Finished", "left out (low_flow_cutoff", "0 still different");
      assertThat(site.plant.device("FT102").transfers().read().join().values())
          .containsEntry("damping", new Value.Real(5))
          .containsEntry("tag", new Value.Text("FT-102"))
          .doesNotContainEntry("low_flow_cutoff", new Value.Real(35));

      page.open(site.url + "/#/network");
      page.sees(".network svg", "Ring broken", "Port errors", "switch-1");
      page.click("Table");
      page.sees(
          ".network table",
          "The ring is broken between " + Site.DRIVE + " and M102",
          "412 FCS errors");
    }
  }
}

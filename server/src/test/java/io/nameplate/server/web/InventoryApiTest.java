package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.drivers.Drivers;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.config.Configuration;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InventoryApiTest {
  @TempDir Path folder;

  private static List<String> rows(Plant plant) {
    return plant.devices().stream()
        .map(
            each ->
                String.join(
                    "|",
                    each.name(),
                    each.location(),
                    String.valueOf(each.origin() == Device.Origin.CHILD),
                    plant.care().areaOf(each),
                    plant.care().remarkOf(each),
                    String.valueOf(each.settings().description()),
                    each.settings().exclude().toString()))
        .toList();
  }

  private static void awaitModules(Plant plant) {
    await().atMost(Duration.ofSeconds(60)).until(() -> plant.device("RO.2") != null);
    plant.device("RO").seekChildren().join();
  }

  @Test
  void theInventoryGivesTheSamePlantAsADeviceList() throws IOException {
    try (Site site = new Site(folder, "")) {
      Plant plant = site.plant;
      String gsdml = "GSDML-V2.35-Nameplate-RS20-20260101.xml";
      plant.add(DeviceSettings.forEndpoint("RO", site.demo.station().endpoint()).pinnedTo(gsdml));
      plant
          .add(
              DeviceSettings.of("007", site.demo.addresses().get(0))
                  .excluding(List.of("damping", "Low flow")))
          .firstContact()
          .join();
      plant.add(DeviceSettings.of("-M1", site.demo.addresses().get(1))).firstContact().join();
      plant.add(
          DeviceSettings.forEndpoint(
              "slot",
              Drivers.parseEndpoint(
                  "localhost:" + site.demo.rack().address().port(), Route.parse("1,10"))));
      awaitModules(plant);
      plant.care().place(Site.LOCAL, plant.device("RO"), "Line 1/Filler", "=1+1;@x, \"y\"").join();
      plant.care().place(Site.LOCAL, plant.device("RO.2"), "1.10", "'tis spare").join();
      site.addUser("olga", Role.OBSERVER);
      Site.Client olga = site.token("olga", Role.OBSERVER);

      String csv = olga.get("inventory.csv").text();
      assertThat(csv)
          .contains("\"'007\"", "\"'1,10\"", "\"'00401207\"", "\"00C0FFEE\"", "\"'=1+1;'@x");

      Configuration listed =
          Configuration.defaults(folder)
              .plus(List.of(folder.resolve("packages")), List.of(), List.of())
              .plusLists(List.of(Files.writeString(folder.resolve("inventory.csv"), csv)));
      try (Plant second = PlantSetup.plant(listed).open()) {
        second.inventory().expect(PlantSetup.devices(listed), PlantSetup.children(listed));
        second.inventory().configure(PlantSetup.devices(listed));
        awaitModules(second);
        assertThat(rows(second)).isEqualTo(rows(plant));
      }

      assertThat(
              olga.post("inventory.csv", "{'devices': ['RO.2', 'slot']}")
                  .text()
                  .lines()
                  .skip(1)
                  .map(line -> line.split("\"", -1)[1]))
          .containsExactly("RO", "RO.2", "slot");
      olga.post("inventory.csv", "{'devices': ['gone']}").isProblem(404, "gone");
    }
  }
}

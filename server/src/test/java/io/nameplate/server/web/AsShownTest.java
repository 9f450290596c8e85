package io.nameplate.server.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.Role;
import io.nameplate.server.web.routes.LabelLanguage;
import io.nameplate.server.web.routes.ValueView;
import io.nameplate.simulator.SimulatedDevice;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is shown is true, and what is written is what was shown, while the device changes. */
class AsShownTest {
  @TempDir static Path folder;
  private static Site site;
  private static Site.Client erin;
  private Gauge gauge;

  @BeforeAll
  static void start() throws IOException {
    site = new Site(folder, "");
    site.addUser("erin", Role.ENGINEER);
    erin = site.token("erin", Role.ENGINEER);
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @BeforeEach
  void install() throws IOException {
    gauge = new Gauge(site);
  }

  @AfterEach
  void remove() {
    gauge.close();
  }

  private static String previewedWrite() {
    JsonNode change =
        erin.post(Gauge.PATH + "/values/preview", "{'values': {'limit': 5}}").ok().get(0);
    return "{'values': {'limit': 5}, 'plans': ['" + change.get("plan").asText() + "']}";
  }

  @Test
  void aWriteThatWasConfirmedInBarIsNotMadeInKilopascals() {
    String write = previewedWrite();
    gauge.unit.set("scale", 1);
    erin.post(Gauge.PATH + "/values", write).isProblem(409, "since the preview");
    assertThat(gauge.unit.number("limit")).isEqualTo(3);

    gauge.unit.set("scale", 0);
    erin.post(Gauge.PATH + "/values", write.replace(": 5}", ": 6}"))
        .isProblem(409, "since the preview");
    erin.post(Gauge.PATH + "/values", write).ok();
    assertThat(gauge.unit.number("limit")).isEqualTo(5);
  }

  @Test
  void whatWasConfirmedForOneUnitDoesNotReachAnother() {
    String write = previewedWrite();
    erin.post(Gauge.PATH + "/values?side=offline", "{'values': {'limit': 4}}").ok();
    JsonNode preview = erin.post(Gauge.PATH + "/download/preview", "{'from': 'offline'}").ok();
    assertThat(preview.findValuesAsText("step")).contains("DIFFERS");

    SimulatedDevice other = gauge.replace();
    erin.post(
            Gauge.PATH + "/download",
            "{'from': 'offline', 'plan': '" + preview.get("plan").asText() + "'}")
        .isProblem(409, "since the preview");
    erin.post(Gauge.PATH + "/values", write).isProblem(409, "since the preview");
    assertThat(other.number("limit")).isEqualTo(3);
  }

  @Test
  void aRequestThatArrivesTwiceIsCarriedOutOnce() {
    String secret =
        site.server
            .accessControl()
            .securityData()
            .tokens()
            .create(Site.LOCAL, "erin", "a", Role.OPERATOR, null)
            .secret();
    Site.Client client =
        site.stranger("Authorization", "Bearer " + secret, "Idempotency-Key", "17");
    client.post(Gauge.PATH + "/values", "{'values': {'limit': 5}}").ok();
    gauge.unit.set("limit", 3);
    client.post(Gauge.PATH + "/values", "{'values': {'limit': 5}}").isProblem(409, "not repeated");
    assertThat(client.get(Gauge.PATH + "/values?name=limit").ok().at("/0/text").asText())
        .isEqualTo("3");
  }

  @Test
  void aValueIsNeverGoodBesideTheUnitOfAnother() {
    try (Stream<String> stream = erin.lines(Gauge.PATH + "/events?name=pressure&interval=500")) {
      Iterator<String> lines = stream.filter(line -> line.startsWith("data: [")).iterator();
      String unit = "";
      for (int turns = 0; turns < 6; ) {
        JsonNode item = Site.parse(lines.next().substring("data: ".length())).get(0);
        unit = item.path("unit").asText(unit);
        if (item.path("quality").asText().equals("Good")) {
          assertThat(item.get("text").asText() + " " + unit).isIn("2 bar", "200 kPa");
          if (unit.equals(turns % 2 == 0 ? "bar" : "kPa")) {
            gauge.unit.set("scale", ++turns % 2);
          }
        }
      }
    }
  }

  @Test
  void aSavedValueIsNotGivenTheNameThatAnotherScaleHasForIt() {
    gauge.unit.set("scale", 1);
    assertThat(erin.get(Gauge.PATH + "/values?name=span").ok().at("/0/meanings/0").asText())
        .isEqualTo("500 kPa");
    assertThat(erin.get(Gauge.PATH + "/comparison?left=online").ok().get("equal"))
        .filteredOn(each -> each.get("name").asText().equals("span"))
        .extracting(each -> each.get("left").asText())
        .containsExactly("1");
  }

  @Test
  void aValueHasNoNameWhileWhatSelectsItIsUnknown() {
    Binding binding = site.plant.device("PT1").binding();
    ResolvedVariable unknown = binding.parameters().resolve("span", input -> null);
    ValueView view =
        ValueView.of(
            "span",
            ValueView.naming(unknown),
            new Reading(Value.of(1), Status.GOOD, Instant.EPOCH),
            new LabelLanguage("en"));
    assertThat(view.meanings()).isEmpty();
  }
}

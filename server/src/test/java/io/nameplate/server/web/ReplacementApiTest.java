package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Role;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.SimulatedDevice;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplacementApiTest {
  private static final String METER = "devices/" + Site.METER;
  private static final String FLOW = METER + "/replacement";

  @TempDir static Path folder;
  private static Site site;
  private static Site.Client eve;

  @BeforeAll
  static void start() throws IOException {
    site = new Site(folder, "backups: {every: 1h, keep: 1}\n");
    site.commission();
    site.addUser("eve", Role.ENGINEER);
    eve = site.token("eve", Role.ENGINEER);
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  private static JsonNode when(String path, Predicate<JsonNode> wanted) {
    return await()
        .pollInterval(Duration.ofMillis(20))
        .atMost(Duration.ofSeconds(60))
        .until(() -> eve.get(path).json(), wanted);
  }

  private static String swap(long serial) {
    site.demo.adapter(DemoPlant.Member.METER).replace(site.demo.blankMeter(serial));
    return "'device': '"
        + when(FLOW, now -> now.at("/now/serialNumber").asText().equals("%08X".formatted(serial)))
            .at("/now/text")
            .asText()
        + "'";
  }

  @Test
  void aReplacementIsAcceptedRestoredAndRecordedAsTheServerFindsIt() {
    when(METER + "/snapshots", all -> !all.isEmpty());
    site.demo.meter().set("damping", 7);
    long good = eve.post(METER + "/snapshots", "{'label': 'good'}").ok().get("id").asLong();
    String from = "'from': 'snapshot:" + good + "'";
    String gone = swap(2);
    String shown = swap(3);
    String body = "{" + shown + ", " + from + "}";
    eve.post(FLOW + "/accept", "{" + gone + "}").isProblem(409, "another device answers");
    eve.post(FLOW + "/finish", body).isProblem(400, "not been accepted");
    Site.Client operator = site.token("eve", Role.OPERATOR);
    operator.post(FLOW + "/accept", "{" + shown + "}").isProblem(403, "");
    eve.post(FLOW + "/accept", "{" + shown + "}").ok();
    when(METER + "/snapshots", all -> all.at("/0/serialNumber").asText().equals("00000003"));
    assertThat(eve.get(FLOW).ok().at("/backup/id").asLong()).isEqualTo(good);
    assertThat(eve.post(FLOW + "/check", body).ok().get("different").findValuesAsText("name"))
        .contains("damping", "tag", "low_flow_cutoff");

    eve.post(METER + "/download", "{" + from + ", 'exclude': ['tag']}").ok();
    when(METER + "/transfer", now -> now.get("ended").asBoolean());
    ((SimulatedDevice) site.demo.adapter(DemoPlant.Member.METER).device()).set("damping", 9);
    operator.post(FLOW + "/finish", body).isProblem(403, "");
    eve.post(FLOW + "/finish", "{" + shown + ", 'from': 'online'}")
        .isProblem(400, "against itself");
    JsonNode entry = eve.post(FLOW + "/finish", body).ok();
    assertThat(entry.get("outcome").asText()).isEqualTo("FAILED");
    assertThat(entry.get("detail").asText())
        .startsWith("1 written")
        .contains("left out (tag", "1 still different (damping)");
    assertThat(entry.get("oldValue").asText()).contains("00C0FFEE");
    assertThat(entry.get("newValue").asText()).contains("00000003");
    assertThat(eve.get(FLOW).ok().at("/finished/id")).isEqualTo(entry.get("id"));
    eve.post(FLOW + "/finish", body).isProblem(404, "no unfinished replacement");
  }

  @Test
  void settingsOfAnotherMajorRevisionAreTakenOnlyWhenAsked() {
    String drive = "devices/" + Site.DRIVE;
    String file =
        eve.get(drive + "/backup").text().replaceFirst("majorRevision: \\d+", "majorRevision: 77");
    Function<Boolean, Site.Answer> preview =
        other ->
            eve.send(
                "POST",
                drive + "/download/preview",
                "application/json",
                new JsonMapper()
                    .valueToTree(Map.of("from", "backup", "backup", file, "otherRevision", other))
                    .toString()
                    .getBytes(UTF_8));
    preview.apply(false).isProblem(400, "major revision 77");
    assertThat(preview.apply(true).ok().findValuesAsText("step")).contains("UNCHANGED");
  }

  @Test
  void aSurveyJoinsAnEtherNetIpDeviceAndAStationAtTheirSwitch() {
    site.demo.startSecondLine();
    site.plant
        .add(DeviceSettings.forEndpoint("tank", site.demo.station().endpoint()))
        .firstContact()
        .join();
    eve.post("network/survey", null).ok();
    when("network/survey", now -> !now.get("running").asBoolean());
    JsonNode map = eve.get("network").ok();
    List<String> names = map.get("nodes").findValuesAsText("name");
    List<String> cables = new ArrayList<>();
    map.get("cables")
        .forEach(
            each ->
                cables.add(
                    names.get(each.at("/from/node").asInt())
                        + " "
                        + names.get(each.at("/to/node").asInt())));
    assertThat(cables).contains("tank switch-1", "IO_Block_DX8-00083315 switch-1");
    assertThat(map.get("nodes").findValuesAsText("trouble")).contains("RING");
  }
}

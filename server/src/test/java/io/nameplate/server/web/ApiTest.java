package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Role;
import io.nameplate.server.format.CsvFile;
import io.nameplate.server.web.routes.DeviceEvents;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The API as a script uses it, in a plant that requires locks. */
class ApiTest {
  private static final String METER = "devices/" + Site.METER;
  private static final String DRIVE = "devices/" + Site.DRIVE;

  @TempDir static Path folder;
  private static Site site;
  private static Site.Client engineer;

  @BeforeAll
  static void start() throws IOException {
    site = new Site(folder, "requireLock: true");
    site.commission();
    site.addUser("erin", Role.ENGINEER);
    engineer = site.token("erin", Role.ENGINEER);
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  @BeforeEach
  void reset() {
    site.demo.meter().set("damping", 2).set("low_flow_cutoff", 20);
  }

  private static JsonNode until(String path, Predicate<JsonNode> done) {
    return await().atMost(Duration.ofSeconds(60)).until(() -> engineer.get(path).ok(), done);
  }

  private static JsonNode transfer(String path, String body) {
    engineer.post(METER + path, body).ok();
    return until(METER + "/transfer", now -> now.get("ended").asBoolean());
  }

  @Test
  void listsDevicesWithTheKeysOfScan() {
    until(METER, detail -> detail.at("/device/health").asText().equals("NORMAL"));
    assertThat(engineer.get("devices").ok())
        .contains(
            Site.parse(
                """
        {"name": "Coriolis_CM200-00C0FFEE", "address": "%s", "route": "", "state": "Connected", "health": "NORMAL",
         "reasons": [], "problem": "", "vendorId": 65500, "deviceType": 43, "productCode": 200, "majorRevision": 2,
         "minorRevision": 15, "revision": "2.15", "productName": "Coriolis CM200", "serialNumber": "00C0FFEE",
         "description": "coriolis-cm200.fdix", "match": "exact", "origin": "SCANNED", "parent": null,
         "area": "", "remark": "", "lastBackup": null, "attention": []}"""
                    .formatted(site.demo.addresses().get(0))));
  }

  @Test
  void writesUnderALockThatItGivesBack() {
    assertThat(
            engineer
                .post(METER + "/values", "{'values': {'damping': 4.5}}")
                .ok()
                .at("/0/quality")
                .asText())
        .isEqualTo("Good");
    assertThat(site.demo.meter().number("damping")).isEqualTo(4.5);
    assertThat(engineer.get(METER + "/values?name=damping").ok().at("/0/value").asDouble())
        .isEqualTo(4.5);
    assertThat(engineer.get(METER).ok().get("lock").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {'values': {'damping': 61}}                  | 400 | outside 0..60
      {'values': {'damping': '1,5'}}               | 400 | expected a number
      {'values': {'damping': null}}                | 400 | is missing
      {'values': {'damping': {}}}                  | 400 | expected a value
      {'values': {'damping': 1, 'damping': 3}}     | 400 | not valid JSON
      {'values': {'damping': 3, 'tag': 1.10}}      | 400 | tag: expected a value
      {'values': {'damping': 3, 'dumping': 3}}     | 404 | no parameter named dumping
      {'values': {'damping': 3}, 'side': 'offline'}| 400 | 'side' is not one of
      {'values': {'mass_flow': 3}}                 | 409 | read-only
      {'values': {}}                               | 400 | 1 to 500
      {}                                           | 400 | 'values' is missing
      {'values': [3]}                              | 400 | 'values' has a value
      {'values':                                   | 400 | not valid JSON
      """)
  void aBadWriteNamesItsCauseAndChangesNothing(String body, int status, String detail) {
    engineer.post(METER + "/values", body).isProblem(status, detail);
    assertThat(site.demo.meter().number("damping")).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "devices/FT999, 404, no device named FT999",
    "scans/x, 400, whole number",
    "scans/99, 404, no scan",
    "audit?from=yesterday, 400, must be a time",
    "audit?limit=0, 400, from 1 to",
    "audit?action=dance, 400, is one of",
    "nothing, 404, not found",
    METER + "/values?side=ofline, 400, is one of",
    METER + "/events?interval=1, 400, interval",
    METER + "/comparison?left=snapshot:999, 404, snapshot"
  })
  void aBadQueryNamesItsCause(String path, int status, String detail) {
    engineer.get(path).isProblem(status, detail);
  }

  @Test
  void writesWhoseOutcomesDifferAreNotReportedAsOneSuccess() {
    Site.Answer answer =
        engineer.post(METER + "/values", "{'values': {'damping': 3, 'mass_flow': 1}}");
    assertThat(answer.status()).isEqualTo(207);
    assertThat(answer.json().findValuesAsText("code")).containsExactly("GOOD", "NOT_WRITABLE");
  }

  @Test
  void aPreviewGivesTheOldValueAndTheRoundedNewOneAndWritesNothing() {
    site.demo.drive().set("Param20", 80);
    JsonNode change =
        engineer
            .post(DRIVE + "/values/preview", "{'values': {'Param20/Scaled': '12.36'}}")
            .ok()
            .get(0);
    assertThat(change.findValuesAsText("text")).containsExactly("8", "12.4");
    assertThat(site.demo.drive().number("Param20")).isEqualTo(80);
    engineer.post(DRIVE + "/values", "{'values': {'Param20/Scaled': '12.36'}}").ok();
    assertThat(site.demo.drive().number("Param20")).isEqualTo(124);
  }

  @Test
  void aWholeNumberMayHaveAPointButNoFraction() {
    engineer.post(DRIVE + "/values", "{'values': {'Param14': 2900.0}}").ok();
    engineer
        .post(DRIVE + "/values", "{'values': {'Param14': 2800.5}}")
        .isProblem(400, "whole number");
    assertThat(site.demo.drive().number("Param14")).isEqualTo(2900);
  }

  @Test
  void thePictureOfABareEdsIsItsIcon() throws IOException {
    assertThat(engineer.get(DRIVE + "/picture").status()).isEqualTo(204);
    String eds = Files.readString(site.driveEds);
    site.plant
        .imports()
        .add(
            Site.LOCAL,
            "drive-vd40.eds",
            eds.replace("[Device]", "[Device] IconContents = \"SUNP\" \"Tg==\";").getBytes(UTF_8))
        .join();
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> engineer.get(DRIVE + "/picture").text(), "ICON"::equals);
    assertThat(engineer.get(DRIVE + "/picture").headers().firstValue("Content-Type"))
        .contains("image/x-icon");
  }

  @Test
  void aPasswordIsNeverGivenBack() {
    engineer.get(METER + "/exchanges").ok();
    String body = "{'values': {'service_password': 'hush'}}";
    String preview = engineer.post(METER + "/values/preview", body).ok().toString();
    engineer.post(METER + "/values", body);
    String values = engineer.get(METER + "/values").ok().toString();
    String exchanges = engineer.get(METER + "/exchanges").ok().toString();
    assertThat(exchanges)
        .contains("Set_Attribute_Single", "class 0x64, instance 1, attribute 17", "00 00 00 40");
    assertThat(preview + values + exchanges + engineer.get("audit").text())
        .doesNotContain("hush", "68 75 73 68");
  }

  @Test
  void anotherSessionsLockRefusesAWrite() {
    Site.Client other = site.token("erin", Role.OPERATOR);
    other.post(METER + "/lock", null).ok();
    engineer.post(METER + "/values", "{'values': {'damping': 3}}").isProblem(409, "erin");
    other.post(METER + "/values", "{'values': {'damping': 4}}").ok();
    other.call("DELETE", METER + "/lock", null).ok();
    assertThat(site.demo.meter().number("damping")).isEqualTo(4);
  }

  @Test
  void offlineValuesReachTheDeviceOnlyByTheDownloadThatWasPreviewed() {
    transfer("/upload", null);
    engineer.post(METER + "/values?side=offline", "{'values': {'damping': 9}}").ok();
    assertThat(engineer.get(METER + "/comparison").ok().get("different"))
        .containsExactly(
            Site.parse(
                "{\"name\": \"damping\", \"label\": \"Damping\", \"left\": \"9 s\", \"right\": \"2 s\", \"note\": \"\"}"));
    String confirmed =
        "{'from': 'offline', 'plan': '"
            + engineer
                .post(METER + "/download/preview", "{'from': 'offline'}")
                .ok()
                .get("plan")
                .asText()
            + "'}";

    site.demo.meter().set("low_flow_cutoff", 30);
    engineer.post(METER + "/download", confirmed).isProblem(409, "changed since the preview");
    assertThat(site.demo.meter().number("damping")).isEqualTo(2);

    site.demo.meter().set("low_flow_cutoff", 20);
    assertThat(transfer("/download", confirmed).get("failure").isNull()).isTrue();
    assertThat(site.demo.meter().number("damping")).isEqualTo(9);
  }

  @Test
  void aBackupFileRestoresItsOwnProductOnly() {
    String source =
        JsonNodeFactory.instance
            .objectNode()
            .put("from", "backup")
            .put("backup", engineer.get(METER + "/backup").text())
            .toString()
            .replace("'", "\\u0027");
    site.demo.meter().set("damping", 7);
    engineer.post(DRIVE + "/download", source).isProblem(400, "product");
    engineer
        .post(METER + "/download", "{'from': 'backup', 'backup': 'a: b'}")
        .isProblem(400, "is not a backup");
    assertThat(transfer("/download", source).findValuesAsText("step")).containsOnlyOnce("WRITTEN");
    assertThat(site.demo.meter().number("damping")).isEqualTo(2);
  }

  @Test
  void aMethodBelongsToItsCallerWhoCanAbortIt() {
    String action =
        METER
            + "/actions/"
            + engineer.post(METER + "/actions", "{'method': 'calibrate_zero'}").ok().get("id");
    assertThat(until(action, now -> now.hasNonNull("question")).at("/question/text").asText())
        .startsWith("Shut the valves");
    site.token("erin", Role.ENGINEER).get(action).isProblem(404, "no action");
    engineer
        .post(action + "/answer", "{'question': 2, 'answer': ''}")
        .isProblem(404, "not waiting");
    engineer.call("DELETE", action, null).ok();
    until(action, now -> now.get("phase").asText().equals("ABORTED"));
    assertThat(engineer.get(METER).ok().get("lock").isNull()).isTrue();
  }

  @Test
  void aStreamFollowsAValueUntilTheDeviceIsGoneAndEndsWithItsToken() {
    Adapter adapter = site.demo.adapter(DemoPlant.Member.DRIVE);
    site.addUser("guest", Role.OBSERVER);
    Iterator<String> lines =
        site.token("guest", Role.OBSERVER)
            .lines(DRIVE + "/events?name=Param21&interval=200")
            .iterator();
    site.demo.drive().set("Param21", 231);
    skipTo(lines, "\"value\":231,\"text\":\"231\",\"meanings\":[],\"quality\":\"Good\"");
    adapter.stop();
    try {
      skipTo(lines, "\"value\":null,\"text\":null,\"meanings\":[],\"quality\":\"Bad\"");
    } finally {
      adapter.restart();
      until(DRIVE, detail -> detail.at("/device/state").asText().equals("Connected"));
    }
    site.server.accessControl().securityData().users().remove(Site.LOCAL, "guest");
    lines.forEachRemaining(line -> assertThat(line).matches("|(event|data): .*"));
  }

  @Test
  void aClientThatLeavesItsStreamStopsThePolling() {
    Adapter adapter = site.demo.adapter(DemoPlant.Member.METER).record(true);
    Supplier<Long> polls =
        () ->
            adapter.log().stream()
                .filter(each -> each.request().path().equals(CipPath.of(0x64, 1, 17)))
                .count();
    try (Stream<String> lines = engineer.lines(METER + "/events?name=damping&interval=200")) {
      skipTo(lines.iterator(), "event: values");
    }
    assertThat(polls.get()).isPositive();
    await()
        .pollInterval(Duration.ofSeconds(1))
        .atMost(Duration.ofSeconds(60))
        .until(
            () -> {
              long seen = polls.get();
              adapter.record(true);
              return seen == 0;
            });
    adapter.record(false);
  }

  private static void skipTo(Iterator<String> lines, String wanted) {
    String line;
    do {
      line = lines.next();
    } while (!line.contains(wanted));
  }

  @Test
  void aValueThatIsNotRenewedStopsBeingGood() {
    Reading reading = new Reading(Value.of(1), Status.GOOD, Instant.EPOCH);
    assertThat(DeviceEvents.aged(reading, Duration.ofSeconds(4), Duration.ofSeconds(1)))
        .isEqualTo(reading);
    assertThat(
            DeviceEvents.aged(reading, Duration.ofSeconds(5), Duration.ofSeconds(1))
                .status()
                .code()
                .quality())
        .isEqualTo(Status.Quality.UNCERTAIN);
  }

  @Test
  void devicesAreAddedRenamedPinnedAndRemoved() {
    try (Simulator simulator = new Simulator()) {
      Adapter adapter =
          simulator.start(
              new AttributeDevice(new CipIdentity(65500, 2, 40, 4, 1, 9, "Drive VD40")));
      engineer
          .post("devices", "{'name': 'a b', 'address': '" + adapter.address() + "'}")
          .isProblem(400, "a device name");
      engineer
          .post("devices", "{'name': 'M1', 'address': '127.0.1'}")
          .isProblem(400, "not a device address");
      engineer.post("devices", "{'name': 'M1', 'address': '" + adapter.address() + "'}").ok();
      engineer.call("PUT", "devices/M1/name", "{'name': '..'}").isProblem(400, "no web address");
      engineer.call("PUT", "devices/M1/name", "{'name': 'M2'}").ok();
      until("devices/M2", detail -> detail.at("/device/match").asText().equals("older"));
      engineer.call("PUT", "devices/M2/pin", "{'description': 'drive-vd40.eds'}").ok();
      until("devices/M2", detail -> detail.at("/device/match").asText().equals("pinned"));
      engineer.call("DELETE", "devices/M2", null).ok();
      assertThat(engineer.get("devices").ok().findValuesAsText("name")).doesNotContain("M1", "M2");
    }
  }

  @Test
  void theLibraryGivesAVerdictAndKeepsTheServersFoldersToItself() {
    JsonNode verdict =
        engineer
            .send("PUT", "library/notes.eds", "text/plain", "[File]".getBytes(UTF_8))
            .ok()
            .get(0);
    assertThat(verdict.get("accepted").asBoolean()).isFalse();
    assertThat(verdict.at("/diagnostics/0/message").asText()).contains("[Device]");
    engineer.send("PUT", "library/run.exe", "text/plain", new byte[1]).isProblem(400, "plain name");
    assertThat(engineer.get("library").ok().toString())
        .contains(Site.DRIVE)
        .doesNotContain("notes.eds", folder.toString());
  }

  @Test
  void aDocumentIsSavedAndNeverShown() {
    Site.Answer eds = engineer.get(METER + "/document?name=coriolis-cm200.eds");
    assertThat(eds.text()).contains("[Device]");
    assertThat(eds.headers().firstValue("Content-Type")).contains("application/octet-stream");
    assertThat(eds.headers().firstValue("Content-Disposition").orElseThrow())
        .startsWith("attachment; filename=\"coriolis-cm200.eds\"");
  }

  @Test
  void theAuditsCsvKeepsFormulasAsText() {
    engineer.post(METER + "/values", "{'values': {'tag': '=1+1'}}").ok();
    assertThat(engineer.get("audit.csv?action=write&text=%3D1").text())
        .startsWith("\uFEFF\"id\",")
        .contains("\"erin\",\"web\",\"WRITE\"", "\"'=1+1\",\"DONE\"");
    assertThat(Stream.of("@A1", "\t+1", "-1+1", "-1.5", "a=b").map(CsvFile::cell))
        .containsExactly("'@A1", "'\t+1", "'-1+1", "-1.5", "a=b");
  }

  @Test
  void theOpenApiDocumentDefinesAllThatItRefersTo() {
    JsonNode document = site.stranger().get("openapi.json").ok();
    assertThat(document.findValuesAsText("$ref"))
        .isNotEmpty()
        .allSatisfy(
            ref -> assertThat(document.at(ref.substring(1)).has("properties")).as(ref).isTrue());
    assertThat(document.at("/components/schemas/Device/properties").fieldNames())
        .toIterable()
        .containsExactlyElementsOf(engineer.get("devices").ok().get(0)::fieldNames);
  }

  @Test
  void metricsAreForUsersAndLivenessIsForAll() {
    assertThat(site.stranger().get("/health").ok().get("status").asText()).isEqualTo("up");
    site.stranger().get("/metrics").isProblem(401, "token");
    assertThat(engineer.get("/metrics").text())
        .contains(
            "nameplate_devices{state=\"Connected\"} 4.0",
            "nameplate_device_connected{device=\"" + Site.METER + "\"} 1.0",
            "nameplate_device_requests_total{",
            "jvm_threads_live_threads");
  }

  @Test
  void noFormulaStartsWhereASpreadsheetThatExpectsSemicolonsSplitsACell() {
    assertThat(Stream.of("a;=1+1;b", "a\n @A1", "a;\"=1", "a; b=c").map(CsvFile::cell))
        .containsExactly("a;'=1+1;b", "a\n' @A1", "a;'\"=1", "a; b=c");
  }
}

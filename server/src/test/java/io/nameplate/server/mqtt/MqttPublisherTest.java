package io.nameplate.server.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Plant;
import io.nameplate.host.Watch;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.server.config.Sampling;
import io.nameplate.server.security.Holder;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plant with one simulated gauge, and a real broker. */
class MqttPublisherTest {
  private static final String OPEN = "allow_anonymous true";
  private static final String DATA = "opcua/json/data/line1/devices/PT1";
  private static final String METADATA = "opcua/json/metadata/line1/devices/PT1";
  private static final String STATUS = "opcua/json/status/line1";
  private static final CipPath RECORD = CipPath.of(0x70, 1, 1);
  private static final String EDD =
      """
      MANUFACTURER 60000, DEVICE_TYPE 7, DEVICE_REVISION 1, DD_REVISION 1
      VARIABLE scale { TYPE ENUMERATED(1) { { 0, "bar" }, { 1, "kPa" } } }
      VARIABLE pressure { CLASS DYNAMIC; HANDLING READ; TYPE UNSIGNED_INTEGER(1); }
      VARIABLE count { CLASS DYNAMIC; HANDLING READ; TYPE UNSIGNED_INTEGER(1); }
      VARIABLE pin { HANDLING WRITE; TYPE UNSIGNED_INTEGER(1); }
      UNIT pressure_unit { scale : pressure }
      COMMAND read_all
      {
        OPERATION READ;
        HEADER "SERVICE_CODE=\\"0E\\" CLASS=\\"70\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"1\\"";
        TRANSACTION { REQUEST { } REPLY { scale, pressure, count, pin } }
      }
      """;

  @TempDir Path folder;
  private final Simulator simulator = new Simulator();
  private final AttributeDevice gauge =
      new AttributeDevice(new CipIdentity(60000, 43, 7, 1, 4, 1, "Gauge"));
  private final Deque<AutoCloseable> opened = new ArrayDeque<>(List.of(simulator));
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private Adapter adapter;
  private Plant plant;
  private Mosquitto broker;
  private List<Mosquitto.Heard> heard;

  @BeforeEach
  void openPlant() throws IOException {
    set(0, 2, 0);
    adapter = simulator.start(gauge);
    Files.writeString(folder.resolve("gauge.edd"), EDD);
    Configuration configuration =
        Configuration.defaults(folder)
            .plus(
                List.of(folder.resolve("gauge.edd")),
                List.of(Configuration.DeviceEntry.of("PT1", adapter.address().toString())),
                List.of());
    plant = PlantSetup.plant(configuration).open();
    opened.push(plant);
    plant.inventory().configure(PlantSetup.devices(configuration));
    plant.device("PT1").firstContact().join();
  }

  @AfterEach
  void close() throws Exception {
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  @Test
  void eachChangedPollIsOneMessageAndALostDeviceIsBad() throws Exception {
    startBroker(OPEN);
    MqttPublisher publisher = publish();
    awaitValue("pressure", 2);
    for (int step = 3; step <= 6; step++) {
      set(0, step, step);
      awaitValue("count", step);
    }
    List<JsonNode> changes =
        bodies(DATA).stream()
            .map(MqttPublisherTest::payload)
            .filter(each -> each.at("/pressure/Value").asInt() > 2)
            .toList();
    assertThat(changes).map(each -> each.at("/pressure/Value").asInt()).containsExactly(3, 4, 5, 6);
    assertThat(changes).map(each -> each.at("/count/Value").asInt()).containsExactly(3, 4, 5, 6);
    assertThat(changes).allMatch(each -> each.has("DeviceHealth") && !each.get("pin").has("Value"));

    adapter.close();
    eventually(
        () -> assertThat(payload(last(DATA)).at("/DeviceHealth/Value").asInt()).isEqualTo(1));
    eventually(
        () ->
            assertThat(payload(last(DATA)).at("/pressure/Status/Code").asLong())
                .isEqualTo(0x808A0000L));
    assertThat(payload(last(DATA)).get("pressure").has("Value")).isFalse();
    assertThat(status()).isEqualTo(2);

    publisher.close();
    eventually(() -> assertThat(status()).isZero());
    heard = broker.subscribe();
    eventually(
        () ->
            assertThat(heard)
                .filteredOn(Mosquitto.Heard::retained)
                .map(Mosquitto.Heard::topic)
                .containsExactlyInAnyOrder(STATUS, METADATA));
    assertThat(status()).isZero();
  }

  @Test
  void aNewUnitIsInTheMetadataBeforeAnyValueInIt() throws Exception {
    startBroker(OPEN);
    publish();
    awaitValue("pressure", 2);
    set(1, 200, 0);
    awaitValue("pressure", 200);
    JsonNode metadata = null;
    for (Mosquitto.Heard each : heard) {
      if (each.topic().equals(METADATA)) {
        metadata = each.body().get("MetaData");
      } else if (each.topic().equals(DATA) && payload(each.body()).get("pressure").has("Value")) {
        assertThat(each.body().at("/Messages/0/MetaDataVersion"))
            .isEqualTo(metadata.get("ConfigurationVersion"));
        assertThat(
                payload(each.body()).at("/pressure/Value")
                    + " "
                    + metadata.at("/Fields/0/Properties/0/Value/Value/DisplayName/Text").asText())
            .isIn("2 bar", "200 kPa");
      }
    }
  }

  @Test
  void aRestartedBrokerGetsWhatItMissedAndWhatItHadRetained() throws Exception {
    startBroker(OPEN);
    publish();
    awaitValue("pressure", 2);
    broker.close();
    awaitMatter("There is no connection to the MQTT broker tcp://127.0.0.1:" + broker.port);
    assertThat(meter("connected")).isZero();
    double published = meter("published");
    set(0, 7, 0);
    eventually(() -> assertThat(meter("waiting")).isPositive());
    broker.start();
    eventually(() -> assertThat(meter("published")).isGreaterThanOrEqualTo(published + 2));
    heard = broker.subscribe();
    eventually(() -> assertThat(heard).map(Mosquitto.Heard::topic).contains(STATUS, METADATA));
    assertThat(status()).isEqualTo(2);
    assertThat(meter("dropped")).isZero();
    eventually(() -> assertThat(matters()).isEmpty());
  }

  @Test
  void aStalledBrokerCostsTheOldestMessagesAndHearsTheWillOfAStop() throws Exception {
    startBroker(OPEN);
    MqttPublisher publisher = publish();
    awaitValue("pressure", 2);
    broker.signal("STOP");
    AtomicInteger step = new AtomicInteger();
    try (Watch changes =
        plant.device("PT1").afterEachRound(() -> set(0, 2, step.incrementAndGet() % 200))) {
      awaitMatter("Messages are being dropped");
    }
    assertThat(meter("waiting")).isEqualTo(10);
    set(0, 2, 255);
    assertThat(plant.device("PT1").read(List.of("count"), Duration.ZERO).join().get(0).value())
        .isEqualTo(Value.of(255));
    broker.signal("CONT");
    awaitValue("count", 255);
    List<Long> numbers =
        bodies(DATA).stream().map(each -> each.at("/Messages/0/SequenceNumber").asLong()).toList();
    assertThat(numbers).isSorted();
    assertThat(numbers.get(numbers.size() - 1) - numbers.size())
        .isPositive()
        .isEqualTo((long) meter("dropped"));

    broker.signal("STOP");
    publisher.close();
    broker.signal("CONT");
    eventually(() -> assertThat(status()).isEqualTo(3));
  }

  @Test
  void tlsChecksTheAuthorityAndTheNameAndTheBrokerChecksThePassword() throws Exception {
    Holder authority = Holder.authority("plant");
    Holder own = authority.issue("broker");
    authority.saveIn(folder);
    Files.writeString(folder.resolve("broker.pem"), own.certificatePem());
    Files.writeString(folder.resolve("broker.key"), own.keyPem());
    // What mosquitto_passwd makes of "s3cret".
    Files.writeString(
        folder.resolve("users"),
        "ada:$7$101$QpWrsAVR2/hPjjtT$MTjq69hHy7EgU922WfXLGkhz9h6FStyL88u8F4QxdBN/ff/9ofHQi9meDFn677gRMTMN9ipr8JFaUl2a+Y9ycA==\n");
    startBroker(
        "certfile %1$s/broker.pem\nkeyfile %1$s/broker.key\npassword_file %1$s/users"
            .formatted(folder));
    Path password = Files.writeString(folder.resolve("password"), "wr0ng\n");
    String login = ", user: ada, passwordFile: password";
    String trusting = login + ", trust: plant.der";

    try (MqttPublisher publisher = publish(settings("ssl://127.0.0.1", login))) {
      awaitMatter("its certificate is not trusted");
    }
    try (MqttPublisher publisher = publish(settings("ssl://localhost", trusting))) {
      awaitMatter("No name matching localhost");
    }
    publish(settings("mqtts://127.0.0.1", trusting));
    awaitMatter("it refused the login");
    assertThat(matters().toString()).doesNotContain("wr0ng");
    assertThat(heard).isEmpty();
    Files.writeString(password, "s3cret\n");
    awaitValue("pressure", 2);
    eventually(() -> assertThat(matters()).isEmpty());
  }

  @Test
  void aTopicThatTheBrokerForbidsIsAMatter() throws Exception {
    Files.writeString(
        folder.resolve("rules"),
        "topic write opcua/json/status/#\ntopic write opcua/json/metadata/#\n");
    startBroker(OPEN + "\nacl_file " + folder.resolve("rules"));
    publish();
    awaitMatter(DATA + " (not authorized)");
    assertThat(meter("refused")).isPositive();
    assertThat(meter("published")).isZero();
  }

  @Test
  void onlyThePrimaryConnectsAndItOverwritesTheOthersGoodbye() throws Exception {
    startBroker(OPEN);
    MqttSettings settings = settings("mqtt://127.0.0.1", "");
    AtomicBoolean first = new AtomicBoolean(true);
    AtomicBoolean second = new AtomicBoolean();
    publish(settings, "a", first::get, true);
    MqttPublisher other = publish(settings, "b", second::get, true);
    awaitValue("pressure", 2);
    assertThat(log()).contains(" as a ").doesNotContain(" as b ");

    second.set(true);
    first.set(false);
    eventually(() -> assertThat(log()).contains(" as b ", "Client a disconnected"));
    set(0, 9, 0);
    awaitValue("pressure", 9);
    assertThat(bodies(STATUS))
        .allMatch(each -> each.get("Status").asInt() == 2 && each.has("NextReportTime"));

    first.set(true);
    eventually(() -> assertThat(meter("connected")).isOne());
    other.close();
    eventually(() -> assertThat(bodies(STATUS)).anyMatch(each -> each.get("Status").asInt() == 0));
    eventually(() -> assertThat(status()).isEqualTo(2));
    assertThat(meter("failures")).isZero();
  }

  private void set(int scale, int pressure, int count) {
    gauge.put(RECORD, Bytes.hex("%02X%02X%02X07".formatted(scale, pressure, count)));
  }

  private void startBroker(String rules) throws IOException {
    broker = new Mosquitto(folder, rules);
    opened.addLast(broker);
    heard = broker.subscribe();
  }

  private MqttSettings settings(String url, String more) throws IOException {
    String yaml = "mqtt: {broker: '%s:%d', publisherId: line1%s}".formatted(url, broker.port, more);
    return Configuration.load(Files.writeString(folder.resolve("a.yaml"), yaml)).policy().mqtt();
  }

  private MqttPublisher publish() throws IOException {
    return publish(settings("tcp://127.0.0.1", ""));
  }

  private MqttPublisher publish(MqttSettings settings) {
    return publish(settings, "a", () -> true, false);
  }

  /** The meters are those of a test's first publisher. */
  private MqttPublisher publish(
      MqttSettings settings, String id, BooleanSupplier primary, boolean paired) {
    Sampling sampling = new Sampling(List.of("pressure", "count", "pin"), Duration.ofMillis(10));
    MqttPublisher publisher =
        new MqttPublisher(
                plant,
                settings,
                Map.of("PT1", sampling),
                id,
                paired,
                primary,
                new Outbox(10, 1 << 20))
            .start();
    opened.push(publisher);
    if (meters.getMeters().isEmpty()) {
      publisher.bindTo(meters);
    }
    return publisher;
  }

  private double meter(String name) {
    return meters.get("nameplate.mqtt." + name).meter().measure().iterator().next().getValue();
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("mosquitto.log"));
  }

  private List<String> matters() {
    return plant.care().attention().all().stream()
        .filter(each -> each.subject().startsWith("mqtt"))
        .map(each -> each.text() + " " + each.advice())
        .toList();
  }

  private void awaitMatter(String words) {
    eventually(() -> assertThat(matters()).anyMatch(each -> each.contains(words)));
  }

  private void awaitValue(String field, int value) {
    eventually(
        () -> assertThat(payload(last(DATA)).get(field).path("Value").asInt(-1)).isEqualTo(value));
  }

  private int status() {
    return last(STATUS).get("Status").asInt();
  }

  private List<JsonNode> bodies(String topic) {
    return heard.stream()
        .filter(each -> each.topic().equals(topic))
        .map(Mosquitto.Heard::body)
        .toList();
  }

  private JsonNode last(String topic) {
    return assertThat(bodies(topic)).as(topic).last().actual();
  }

  private static JsonNode payload(JsonNode message) {
    return message.at("/Messages/0/Payload");
  }

  private static void eventually(ThrowingRunnable check) {
    await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30)).untilAsserted(check);
  }
}

package io.nameplate.server.enip.fdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.host.Actor;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.Role;
import io.nameplate.server.fdt.ElementWriter;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** IEC TR 62453-502, clause 10, with a drive in slot 3 behind a router. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FdtCommunicationTest {
  private static final Actor USER = new Actor("eve", Role.ENGINEER, "test", "one", "");
  private static final CipPath SPEED = CipPath.of(0x64, 1, 1);
  private static final String BY_ID =
      "<cip:CIPObjectId classId='100' instanceId='1' attributeId='1'/>";

  private final Simulator simulator = new Simulator();
  private final AttributeDevice drive =
      new AttributeDevice(new CipIdentity(60000, 2, 31, 3, 4, 0xC0FFEE, "Drive"));
  private final Adapter router =
      simulator
          .start(new AttributeDevice(new CipIdentity(1, 12, 1, 1, 1, 1, "Router")))
          .route(Route.parse("1,3"), drive);
  private final List<String> answers = new CopyOnWriteArrayList<>();
  private Instant now = Instant.EPOCH;
  private Plant plant;
  private FdtCommunication fdt;
  private String reference;

  @BeforeAll
  void open(@TempDir Path folder) throws IOException {
    // Without its PIN, since a symbol could name any secret.
    Path eds = Documents.drive(folder);
    Files.writeString(eds, Files.readString(eds).replace("0x4000", "0x0000"));
    plant = Plant.builder().packages(List.of(eds)).healthEvery(null).open();
    plant
        .add(DeviceSettings.of("D1", router.address()).at(router.address(), Route.parse("1,3")))
        .firstContact()
        .join();
    fdt = new FdtCommunication(plant, () -> now);
  }

  @BeforeEach
  void connect() throws Exception {
    drive.put(SPEED, Bytes.hex("2A00"));
    router.record(true);
    reference = Documents.select(send(connectRequest(3)), "//@communicationReference").get(0);
  }

  @AfterAll
  void close() {
    plant.close();
    simulator.close();
  }

  private static String node(Object id) {
    return "<cip:CIPNodeID>"
        + (id instanceof Integer
            ? "<cip:ShortIdentifier shortIdentifier='"
            : "<cip:ExtendedIdentifier extendedIdentifier='")
        + id
        + "'/></cip:CIPNodeID>";
  }

  private static String segment(int port, Object link, String next) {
    return "<cip:Segment portNumber='"
        + port
        + "'><cip:LinkAddress>"
        + node(link)
        + "</cip:LinkAddress>"
        + next
        + "</cip:Segment>";
  }

  private static String connectRequest(String segments, Object node) {
    return "<ConnectRequest><cip:CIPPath><cip:RoutingPath>"
        + segments
        + "</cip:RoutingPath>"
        + node(node)
        + "</cip:CIPPath></ConnectRequest>";
  }

  private String connectRequest(int slot) {
    return connectRequest(segment(2, router.address(), segment(1, slot, "")), slot);
  }

  private String exchange(int service, String address, String data) {
    return "<DataExchangeRequest communicationReference='%s' cip:serviceCode='%d'><cip:CIPObjectAddress>%s</cip:CIPObjectAddress>%s</DataExchangeRequest>"
        .formatted(
            reference,
            service,
            address,
            data.isEmpty() ? "" : "<fdt:CommunicationData byteArray='" + data + "'/>");
  }

  private String plain(String name) {
    return "<" + name + " communicationReference='" + reference + "'/>";
  }

  private CompletableFuture<Optional<String>> post(Actor actor, String content) {
    return fdt.answer(actor, "<FDT xmlns:cip='c' xmlns:fdt='f'>" + content + "</FDT>");
  }

  private String send(String content) {
    Optional<String> answer = post(USER, content).join();
    answer.ifPresent(answers::add);
    return answer.orElse("");
  }

  /** Each status and each datum, or the kind of error. */
  private static List<String> gist(String answer) throws Exception {
    return Documents.select(answer, "//@statusCode | //@byteArray | //@communicationError");
  }

  private List<String> sets() {
    return router.log().stream()
        .map(Adapter.Logged::request)
        .filter(each -> each.service() == 0x10)
        .map(each -> each.data().toString())
        .toList();
  }

  @Test
  void connectsAlongTheSegmentsToAKnownDeviceOnly() throws Exception {
    String answer = send(connectRequest(3));
    assertThat(Documents.select(answer, "//CIPPath//@*"))
        .containsExactly("2", router.address().toString(), "1", "3", "3");
    assertThat(Documents.select(answer, "//@serialNumber")).containsExactly("00C0FFEE");
    assertThat(send(connectRequest(segment(1, 3, ""), router.address())))
        .contains("ConnectResponse");
    assertThat(gist(send(connectRequest(4)))).containsExactly("noConnection");
    assertThat(router.log()).allMatch(each -> each.route().equals(Route.parse("1,3")));
    assertThat(Documents.select(FdtExport.scan(plant).join(), "//CIPDevice//@*"))
        .isEqualTo(Documents.select(answer, "//CIPDevice//@*"));
  }

  @Test
  void exchangesByObjectIdHexPathAndSymbol() throws Exception {
    assertThat(gist(send(exchange(0x10, BY_ID, "0102")))).containsExactly("0");
    assertThat(gist(send(exchange(0x0E, "<cip:HexAddress ePath='206424013001'/>", ""))))
        .containsExactly("0", "0102");
    assertThat(gist(send(exchange(0x0E, BY_ID.replace("attributeId='1'", "attributeId='9'"), ""))))
        .containsExactly("20");
    send(exchange(0x4C, "<cip:CIPSymbolicAddress symbolicAddress='Run'/>", "0100"));
    assertThat(router.log())
        .map(each -> each.request().encode())
        .contains(Bytes.hex("4C 03 91 03 52 75 6E 00 01 00"));
    assertThat(send(plain("DisconnectRequest"))).contains("DisconnectResponse", reference);
    assertThat(gist(send(exchange(0x0E, BY_ID, ""))))
        .containsExactly("invalidCommunicationReference");
  }

  @Test
  void answersWithTheExtendedStatusAsReceived() throws Exception {
    ElementWriter tag = ElementWriter.root(CipProfile.COMMUNICATION, "FDT");
    FdtAnswer.of(reference, CipReply.decode(Bytes.hex("8E 00 FF 01 05 21"))).addTo(tag);
    assertThat(Documents.select(tag.text(), "//ServiceResponse/@*"))
        .containsExactly("14", "0521", "255");
  }

  @Test
  void keepsToRightsLocksAndSafetyRules() throws Exception {
    Actor other = new Actor("ada", Role.ENGINEER, "test", "two", "");
    assertThatThrownBy(
            () -> post(new Actor("otto", Role.OPERATOR, "test", "one", ""), connectRequest(3)))
        .hasMessageContaining("engineer");
    assertThat(gist(post(other, exchange(0x10, BY_ID, "0102")).join().orElseThrow()))
        .containsExactly("invalidCommunicationReference");
    assertThat(
            send(
                exchange(
                    0x10,
                    "<cip:CIPObjectId classId='4' instanceId='150' attributeId='3'/>",
                    "00000000")))
        .contains("writeOutputs");
    plant.locks().init(plant.device("D1"), other, "").join();
    assertThat(gist(send(exchange(0x10, BY_ID, "0102")))).containsExactly("busy");
    plant.locks().exit(plant.device("D1"), other).join();
    now = now.plus(Duration.ofMinutes(11));
    assertThat(gist(send(exchange(0x10, BY_ID, "0102"))))
        .containsExactly("invalidCommunicationReference");
    assertThat(sets()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      attributeId       | attributeID   | cannot have attributeID
      classId='100'     | ""            | needs classId
      classId='100'     | classId='0x64' | classId is a decimal number
      0102              | 010           | pairs of hexadecimal digits
      byteArray='0102'/ | >0102</fdt:CommunicationData | cannot have text
      CommunicationData | Data          | cannot have Data
      </DataExchangeRequest> | ""       | not usable
      """)
  void aFaultyDocumentIsNotSentAndSpoilsItsSequence(String right, String wrong, String fault)
      throws Exception {
    send(plain("SequenceBegin"));
    send(exchange(0x10, BY_ID, "0700"));
    assertThatThrownBy(() -> send(exchange(0x10, BY_ID, "0102").replace(right, wrong)))
        .isInstanceOf(HostException.class)
        .hasMessageContaining(fault);
    assertThat(send(plain("SequenceEnd"))).contains("was refused");
    assertThat(send(plain("SequenceStart"))).contains("was refused");
    assertThat(sets()).isEmpty();
  }

  @Test
  void aSequenceWaitsForItsStartAndStopsAtItsFirstFailure() throws Exception {
    assertThat(
            Stream.of(
                    plain("SequenceBegin"),
                    exchange(0x10, BY_ID, "0100"),
                    exchange(0x0E, BY_ID, ""),
                    exchange(0x4B, BY_ID, ""),
                    exchange(0x10, BY_ID, "0200"),
                    plain("SequenceEnd"))
                .map(this::send))
        .containsOnly("");
    assertThat(sets()).isEmpty();
    assertThat(gist(send(plain("SequenceStart")))).containsExactly("0", "0", "0100", "8", "abort");
    assertThatThrownBy(() -> send(plain("SequenceStart"))).hasMessageContaining("no SequenceBegin");
    assertThat(sets()).containsExactly("01 00");
  }

  @Test
  void aSequenceEndsWithItsTimeOrAnAbort() throws Exception {
    Stream.of(
            plain("SequenceBegin sequenceTime='20' delayTime='50'"),
            exchange(0x0E, BY_ID, ""),
            exchange(0x10, BY_ID, "0200"),
            plain("SequenceEnd"))
        .forEach(this::send);
    assertThat(gist(send(plain("SequenceStart")))).endsWith("sequenceTimeExpired");

    Stream.of(
            plain("SequenceBegin delayTime='60000'"),
            exchange(0x0E, BY_ID, ""),
            exchange(0x10, BY_ID, "0200"),
            plain("SequenceEnd"))
        .forEach(this::send);
    CompletableFuture<Optional<String>> running = post(USER, plain("SequenceStart"));
    assertThat(send(plain("Abort"))).isEmpty();
    assertThat(gist(running.get(30, TimeUnit.SECONDS).orElseThrow())).endsWith("abort");
    assertThat(sets()).isEmpty();
  }

  @Test
  void theAnswersKeepToThePrintedSchemas() throws Exception {
    PrintedSchemas schemas = new PrintedSchemas(PrintedSchemas.shared());
    Stream.of(exchange(0x0E, BY_ID, ""), plain("DisconnectRequest"), plain("Abort"))
        .forEach(this::send);
    answers.add(FdtExport.scan(plant).join());
    for (String answer : answers) {
      assertThat(schemas.faults(Documents.parse(answer))).as(answer).isEmpty();
    }
  }

  @Test
  void whatFollowsAFaultyBeginIsNotSentOnItsOwn() {
    assertThatThrownBy(() -> send(plain("SequenceBegin delayTime='soon'")))
        .hasMessageContaining("delayTime");
    assertThat(send(exchange(0x10, BY_ID, "0200"))).contains("was refused");
    assertThat(sets()).isEmpty();
  }
}

package io.nameplate.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.value.Status;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.DeviceAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RawAccessTest extends OnBench {
  private static final Bytes TEN = Bytes.hex("0A00");
  private static final String LOCKED_VALVE =
      """
      MANUFACTURER 60000, DEVICE_TYPE 11, DEVICE_REVISION 2, DD_REVISION 1
      VARIABLE pin { HANDLING READ & WRITE; TYPE PASSWORD(2); }
      COMMAND read_pin { OPERATION READ; HEADER "SERVICE_CODE=\\"0E\\" CLASS=\\"64\\" INSTANCE=\\"1\\" ATTRIBUTE=\\"2\\"";
        TRANSACTION { REQUEST { } REPLY { pin } } }
      """;

  private Adapter adapter;
  private Device device;

  @BeforeEach
  void addValve() {
    adapter = bench.start(Bench.valve(9, 2, 1));
    device = bench.add(adapter);
  }

  private Status.Code send(Actor actor, CipRequest request) {
    return device.raw().send(actor, request).join().status().code();
  }

  private List<String> rawTrail() {
    return bench.trail().stream()
        .filter(line -> line.toLowerCase(Locale.ROOT).startsWith("raw"))
        .toList();
  }

  @Test
  void aWriteIsAuditedAndEndsTheCachedValues() {
    device.read(List.of("Param2"), Duration.ofMinutes(1)).join();
    assertThat(send(Bench.ADMIN, CipRequest.set(Bench.LIMIT, TEN))).isEqualTo(Status.Code.GOOD);
    assertThat(device.latest("Param2")).isEmpty();
    assertThat(Bench.sets(adapter)).containsExactly(TEN);
    assertThat(rawTrail())
        .singleElement()
        .asString()
        .containsIgnoringCase("service 10, path 20 64 24 01 30 02 >0A 00 DONE");
  }

  @Test
  void needsAnEngineerAndForAWriteNoOtherUsersLock() {
    Actor engineer = Bench.actor("eve", Role.ENGINEER);
    assertThat(send(Bench.actor("otto", Role.OPERATOR), CipRequest.get(Bench.LIMIT)))
        .isEqualTo(Status.Code.DENIED);
    bench.plant.locks().init(device, Bench.ADMIN, "").join();
    assertThat(send(engineer, CipRequest.set(Bench.LIMIT, TEN))).isEqualTo(Status.Code.LOCKED);
    assertThat(device.raw().send(engineer, CipRequest.get(Bench.LIMIT)).join().reply().data())
        .isEqualTo(Bytes.hex("3200"));
    assertThat(Bench.sets(adapter)).isEmpty();
    assertThat(rawTrail()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      10 03 20 04 24 96 30 03 0000          | NOT_WRITABLE  | the output assembly
      10 04 21 00 04 00 24 96 30 03 0000    | NOT_WRITABLE  | the same in a wide segment
      10 03 20 04 2C 96 30 03 0000          | NOT_WRITABLE  | the same as a connection point
      10 03 20 0F 24 03 30 01 00            | NOT_WRITABLE  | its member, through the Parameter object
      10 03 20 09 24 01 30 03 01            | NOT_WRITABLE  | a discrete output point
      4D 02 91 01 41 00 C3 00 01 00 0000    | NOT_WRITABLE  | a tag
      4D 02 20 6B 24 01 C3 00 01 00 0000    | NOT_WRITABLE  | a tag by its number
      4B 02 20 67 24 01 00                  | NOT_WRITABLE  | a PCCC command
      10 03 20 07 24 02 30 04 0200          | NOT_WRITABLE  | a register
      10 03 20 29 24 01 30 03 01            | NOT_WRITABLE  | a drive's run command
      04 02 20 2A 24 01 0100 0800 DC05      | NOT_WRITABLE  | its speed, in a list
      0A 02 20 02 24 01 0000                | NOT_SUPPORTED | a packet of requests
      54 02 20 06 24 01 00                  | NOT_SUPPORTED | Forward_Open
      52 02 20 06 24 01 00                  | NOT_SUPPORTED | Unconnected_Send
      08 02 20 05 24 00                     | NOT_SUPPORTED | Create on the Connection object
      0E 04 01 03 20 01 24 01 30 01         | NOT_SUPPORTED | a path that leaves the device
      8E 03 20 64 24 01 30 02               | INVALID       | a reply
      """)
  void whatCouldMoveAnOutputOrCannotBeCheckedIsNotSent(
      String bytes, Status.Code code, String what) {
    CipRequest request = CipRequest.decode(Bytes.hex(bytes));
    assertThat(send(Bench.ADMIN, request)).as(what).isEqualTo(code);
    assertThat(adapter.log()).map(Adapter.Logged::request).doesNotContain(request);
  }

  @Test
  void aDeviceWithoutADescriptionIsReadAndNotWritten() {
    device = bench.add(DeviceSettings.of("V2", bench.start(Bench.valve(10, 2, 2)).address()));
    assertThat(send(Bench.ADMIN, CipRequest.get(Bench.LIMIT))).isEqualTo(Status.Code.GOOD);
    assertThat(send(Bench.ADMIN, CipRequest.set(Bench.LIMIT, TEN)))
        .isEqualTo(Status.Code.NOT_WRITABLE);
  }

  @Test
  void aRequestTooLargeForTheLinkIsRefused() {
    assertThat(send(Bench.ADMIN, CipRequest.set(Bench.LIMIT, Bytes.zeros(70_000))))
        .isNotIn(Status.Code.GOOD, Status.Code.NO_COMMUNICATION);
    assertThat(Bench.sets(adapter)).isEmpty();
    assertThat(send(Bench.ADMIN, CipRequest.get(Bench.LIMIT))).isEqualTo(Status.Code.GOOD);
  }

  @Test
  void aDrivesSettingOrAVendorsAttributeIsNoOutput() {
    send(Bench.ADMIN, CipRequest.set(CipPath.of(0x67, 1, 1), TEN));
    send(Bench.ADMIN, CipRequest.set(CipPath.of(0x2A, 1, 18), TEN));
    assertThat(Bench.sets(adapter)).containsExactly(TEN, TEN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "20 0F 24 09 30 01",
        "20 0F 2C 09 30 01",
        "34 04 0000 0000 0000 0000 20 0F 24 09 30 01"
      })
  void aSecretWithNoPlaceIsNotReadThroughTheParameterObject(String path) throws IOException {
    Path eds =
        Files.writeString(
            bench.folder.resolve("pin.eds"),
            """
    [Device] VendCode = 60000; VendName = "Test"; ProdType = 43; ProdCode = 11; MajRev = 2; MinRev = 1; ProdName = "Valve";
    [Params] Param9 = 0, ,, 0x4000, 0xC7,2, "PIN", "", "", ,,0;
    """);
    device =
        bench.add(
            DeviceSettings.of("V2", bench.start(Bench.valve(11, 2, 2)).address())
                .pinnedTo(eds.toString()));
    assertThat(
            device
                .raw()
                .send(Bench.ADMIN, CipRequest.get(CipPath.parse(path)))
                .join()
                .status()
                .detail())
        .contains("password");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "PRIVATE TRUE; "})
  void aSecretIsWrittenButNeitherReadNorAudited(String hidden) throws IOException {
    Path edd =
        Files.writeString(
            bench.folder.resolve("locked.edd"),
            LOCKED_VALVE.replace("HANDLING", hidden + "HANDLING"));
    device =
        bench.add(
            DeviceSettings.of("V2", bench.start(Bench.valve(11, 2, 2)).address())
                .pinnedTo(edd.toString()));
    assertThat(send(Bench.ADMIN, CipRequest.get(Bench.LIMIT))).isEqualTo(Status.Code.NOT_READABLE);
    assertThat(
            send(
                Bench.ADMIN,
                new CipRequest(CipService.GET_ATTRIBUTES_ALL, CipPath.of(0x64, 1), Bytes.EMPTY)))
        .isEqualTo(Status.Code.NOT_READABLE);
    assertThat(send(Bench.ADMIN, CipRequest.get(Bench.POSITION))).isEqualTo(Status.Code.GOOD);
    assertThat(send(Bench.ADMIN, CipRequest.set(Bench.LIMIT, TEN))).isEqualTo(Status.Code.GOOD);
    device.raw().send(Bench.ADMIN, CipRequest.set(Bench.POSITION, TEN), true).join();
    assertThat(rawTrail()).hasSize(5).noneMatch(line -> line.contains("0A 00"));
  }

  @Test
  void aRelationEndsWhenItsDeviceLeavesThePlant() {
    DeviceAddress address = bench.start(Bench.valve(9, 2, 2)).address();
    assertThatThrownBy(
            () -> CommunicationRelation.open(bench.plant, Bench.ADMIN, address, Route.DIRECT))
        .hasMessageContaining("no configured or scanned device");
    Device added = bench.plant.edits().add(Bench.ADMIN, DeviceSettings.of("V2", address)).join();
    added.firstContact().join();
    CommunicationRelation relation =
        CommunicationRelation.open(bench.plant, Bench.ADMIN, address, Route.DIRECT);
    assertThat(relation.device()).isSameAs(added);
    bench.plant.edits().remove(Bench.ADMIN, added).join();
    assertThatThrownBy(relation::device).hasMessageContaining("no longer");
  }

  @Test
  void aRelationOutlastsAnOutageButNotItsUnit() {
    CommunicationRelation relation =
        CommunicationRelation.open(bench.plant, Bench.ADMIN, adapter.address(), Route.DIRECT);
    adapter.stop();
    Bench.until(() -> device.binding().state() == LinkState.NOT_CONNECTED);
    adapter.restart();
    Bench.until(() -> device.binding().state() == LinkState.CONNECTED);
    assertThat(relation.device()).isSameAs(device);
    adapter.replace(Bench.valve(9, 2, 2));
    Bench.until(() -> device.binding().identity().serialText().equals("00000002"));
    assertThatThrownBy(relation::device).hasMessageContaining("replaced");
    assertThat(
            CommunicationRelation.open(bench.plant, Bench.ADMIN, adapter.address(), Route.DIRECT)
                .device())
        .isSameAs(device);
  }
}

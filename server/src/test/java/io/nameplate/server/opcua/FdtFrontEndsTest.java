package io.nameplate.server.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.nameplate.drivers.Drivers;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.Endpoint;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.sdk.core.types.DynamicStructType;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The FDT view of a running server's device, through OPC UA and HTTP. */
class FdtFrontEndsTest extends OnRig {
  private static final String ROOT = "D1/Online/Communication/";

  private final HttpClient http = HttpClient.newHttpClient();
  private Adapter drive;

  @BeforeAll
  void addDrive() {
    drive =
        rig.simulator.start(
            new AttributeDevice(new CipIdentity(60000, 2, 31, 3, 9, 0xAB, "Drive")));
    String eds =
        Path.of("src/test/resources/io/nameplate/server/enip/fdt/drive.eds")
            .toAbsolutePath()
            .toString();
    rig.server
        .plant()
        .add(DeviceSettings.of("D1", drive.address()).pinnedTo(eds))
        .firstContact()
        .join();
  }

  private HttpResponse<String> send(String path, UnaryOperator<HttpRequest.Builder> more)
      throws Exception {
    URI address = URI.create(rig.server.webUrl().orElseThrow()).resolve("/api/v1" + path);
    return http.send(
        more.apply(HttpRequest.newBuilder(address)).build(), HttpResponse.BodyHandlers.ofString());
  }

  private HttpResponse<String> post(String type, byte[] body) throws Exception {
    return send(
        "/fdt",
        request ->
            request
                .header("Content-Type", type)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
  }

  @Test
  void connectionsAndChannelsAreNodes() throws UaException {
    assertThat((UUID[]) rig.value(ROOT + "BusCategories"))
        .startsWith(UUID.fromString("6CD80F51-019D-4e60-AEAC-B10144943B4B"));
    assertThat(rig.value(ROOT + "MaxIOConnections")).isEqualTo(uint(4));
    assertThat(rig.read(ROOT + "MaxCIPConnections").statusCode().value())
        .isEqualTo(StatusCodes.Bad_NodeIdUnknown);
    assertThat((String[]) rig.value(ROOT + "Connections/Connection1/TransportTypes"))
        .containsExactly("EXCLUSIVE_OWNER");
    assertThat(rig.value(ROOT + "Connections/Connection1/TargetToOriginator/MinRpi"))
        .isEqualTo(uint(2000));
    assertThat(rig.value(ROOT + "Connections/Connection1/Config2/Channel")).isEqualTo("Assem3");
    assertThat(rig.value("D1/Communication/Connections/POLLED/ProducedSize")).isEqualTo(uint(6));
    assertThat(rig.targets(Rig.id(ROOT + "Channels/Assem1"), NodeIds.Organizes))
        .containsExactly(Rig.id("D1/Online/ParameterSet/Assem1"));
    ExtensionObject[] members =
        (ExtensionObject[]) rig.read(ROOT + "Channels/Assem1/Members").value().value();
    assertThat(members).hasSize(4);
    assertThat(
            ((DynamicStructType) members[3].decode(rig.client.getDynamicEncodingContext()))
                .getMembers())
        .containsEntry("Name", "Assem1/Assem4/Param1")
        .containsEntry("Position", 32)
        .containsEntry("Size", 16)
        .containsEntry("Factor", 0.25);
  }

  @Test
  void theLiveDeviceIsExported() throws Exception {
    assertThat(send("/devices/D1/fdt/node", request -> request).body())
        .contains("minorRevision=\"9\"", "serialNumber=\"000000AB\"", drive.address().toString());
    assertThat(send("/devices/D1/fdt/channels", request -> request).body())
        .contains("fdt:id=\"Assem1\"");
    assertThat(send("/devices/AT1/fdt/node", request -> request).body())
        .contains("productName=\"Analyser\"");
    assertThat(send("/devices/D1/communication", request -> request).body())
        .contains("\"name\":\"Watcher\"");
    assertThat(send("/fdt/devices", request -> request).body())
        .contains("\"Drive\"", "\"Analyser\"");
    assertThat(send("/openapi.json", request -> request).body())
        .contains("/devices/{device}/fdt/node", "CipConnectionDirection", "application/xml");
  }

  @Test
  void aLiveDevicesConfigurationAndSafetyIdsAreItsOwn(@TempDir Path folder) throws Exception {
    Path eds =
        Files.writeString(
            folder.resolve("safe.eds"),
            Files.readString(Path.of("src/test/resources/io/nameplate/server/enip/fdt/drive.eds"))
                .replace("16,Param4", "16,Param11")
                .replace("1_Vendor_Tool", "Safety"));
    Adapter safe =
        rig.simulator.start(
            new AttributeDevice(
                new CipIdentity(60000, 2, 31, 3, 9, 0xAC, "Safe drive"),
                Map.of(
                    CipPath.of(4, 3, 3),
                    Bytes.hex("0600"),
                    CipPath.of(0x39, 1, 26),
                    Bytes.hex("0102030405060708090A"),
                    CipPath.of(0x39, 1, 27),
                    Bytes.hex("1112131415161718191A"))));
    Device device =
        rig.server
            .plant()
            .add(
                new DeviceSettings(
                    "D2",
                    Endpoint.of(safe.address(), Route.DIRECT),
                    LinkOptions.DEFAULT,
                    eds.toString(),
                    "Connection1",
                    false,
                    false,
                    List.of(),
                    null,
                    Map.of()));
    device.firstContact().join();
    assertThat(send("/devices/D2/fdt/node", request -> request).body())
        .contains(
            "fdtpar:configurationData=\"0600\"",
            "sclId=\"0102030405060708090A\"",
            "unId=\"1112131415161718191A\"");
    safe.stop();
    assertThat(send("/devices/D2/fdt/node", request -> request).body())
        .contains("Safe drive")
        .doesNotContain("configurationData", "sclId", "unId");
  }

  @Test
  void theEndpointTakesXmlInAnyUnicodeEncoding() throws Exception {
    String connect =
        "<?xml version='1.0' encoding='UTF-16'?><FDT><ConnectRequest><CIPPath><CIPNodeID><ExtendedIdentifier extendedIdentifier='"
            + drive.address()
            + "'/></CIPNodeID></CIPPath></ConnectRequest></FDT>";
    String reference =
        post("text/xml; charset=utf-16", connect.getBytes(StandardCharsets.UTF_16))
            .body()
            .replaceAll("(?s).*communicationReference=\"([^\"]*).*", "$1");
    assertThat(
            post(
                    "application/xml",
                    ("<FDT><Abort communicationReference='" + reference + "'/></FDT>")
                        .getBytes(UTF_8))
                .statusCode())
        .isEqualTo(204);
    assertThat(post("text/plain", connect.getBytes(UTF_8)).statusCode()).isEqualTo(415);
    assertThat(post("application/xml", "<!DOCTYPE FDT []><FDT/>".getBytes(UTF_8)).statusCode())
        .isEqualTo(400);
  }

  @Test
  void anUploadedGsdmlFileGivesASilentStationItsView() throws Exception {
    Path file =
        Path.of(
            "src/test/resources/io/nameplate/server/profinet/GSDML-V2.4-Example-Rack-20260101.xml");
    HttpRequest.BodyPublisher content = HttpRequest.BodyPublishers.ofFile(file);
    assertThat(send("/library/" + file.getFileName(), request -> request.PUT(content)).body())
        .contains("\"accepted\":true");
    assertThat(
            send(
                    "/library/GSDML-cut.xml",
                    request -> request.PUT(HttpRequest.BodyPublishers.ofString("<a>\n<b")))
                .body())
        .contains("not valid XML");
    try (DatagramSocket silent = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      rig.server
          .plant()
          .add(
              DeviceSettings.forEndpoint(
                      "IO1", Drivers.parseEndpoint("profinet://127.0.0.1:" + silent.getLocalPort()))
                  .pinnedTo(file.getFileName().toString()));
      assertThat((UUID[]) rig.value("IO1/Communication/BusCategories"))
          .containsExactly(UUID.fromString("DFC98364-DAB8-493B-BB92-23B3F92FEBCD"));
      assertThat(send("/devices/IO1/communication", request -> request).body())
          .contains("\"deviceTypeId\":81", "\"modules\":[]");
      assertThat(send("/devices/IO1/fdt/node", request -> request).body())
          .contains("deviceTypeId=\"81\"")
          .doesNotContain("ipAddress");
    }
    assertThat(send("/openapi.json", request -> request).body())
        .contains(
            "{\"anyOf\":[{\"$ref\":\"#/components/schemas/Station\"},{\"$ref\":\"#/components/schemas/Communication\"}]}");
  }
}

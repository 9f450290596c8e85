package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nameplate.host.Role;
import io.nameplate.packages.fdix.ContainerWriter;
import io.nameplate.server.security.Holder;
import io.nameplate.server.security.TrustLists;
import io.nameplate.simulator.DemoPlant;
import io.nameplate.simulator.SimulatedDevice;
import io.nameplate.simulator.adapter.Adapter;
import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.Simulator;
import io.nameplate.transport.cip.CipIdentity;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Decisions that are made once for a client or a unit, and what a package brings with it. */
class CommissioningApiTest {
  @TempDir static Path folder;
  private static Site site;
  private static Site.Client ada;

  @BeforeAll
  static void start() throws IOException {
    site = new Site(folder, "");
    site.commission();
    site.addUser("ada", Role.ADMINISTRATOR);
    ada = site.token("ada", Role.ADMINISTRATOR);
  }

  @AfterAll
  static void stop() {
    site.close();
  }

  private static void until(String path, String pointer, String wanted) {
    await()
        .atMost(Duration.ofSeconds(60))
        .until(() -> ada.get(path).ok().at(pointer).asText(), wanted::equals);
  }

  @Test
  void aCertificateThatWaitsIsAcceptedAndThenRejected() {
    Holder client = Holder.client("hmi");
    TrustLists trust = site.server.accessControl().securityData().trust();
    String path = "certificates/" + client.thumbprint();
    assertThat(trust.knock(List.of(client.certificate()))).isPresent();
    assertThat(ada.get("certificates").ok().findValuesAsText("state")).containsExactly("WAITING");

    assertThat(ada.post(path + "/accept", null).ok().get("subject").asText()).isEqualTo("CN=hmi");
    assertThat(trust.knock(List.of(client.certificate()))).isEmpty();

    site.token("ada", Role.ENGINEER).post(path + "/reject", null).isProblem(403, "role");
    ada.post(path + "/reject", null).ok();
    assertThat(trust.judge(List.of(client.certificate())).map(TrustLists.Refusal::why))
        .contains("was rejected");
    assertThat(ada.get("certificates").ok().findValuesAsText("state")).containsExactly("REJECTED");
    assertThat(ada.get("audit?action=trust&user=ada").ok().findValuesAsText("newValue"))
        .containsSubsequence("rejected", "trusted");
    ada.post("certificates/00000000/accept", null).isProblem(404, "no certificate");
  }

  @Test
  void anotherProductIsWrittenToOnlyOnceItIsAccepted() {
    String device = "devices/" + Site.DRIVE;
    String write = "{'values': {'damping': 8}}";
    SimulatedDevice other = site.demo.blankMeter(0x77);
    site.demo.adapter(DemoPlant.Member.DRIVE).replace(other);
    until(device, "/device/state", "WrongDevice");
    ada.post(device + "/values", "{'values': {'Param14': 2900}}").isProblem(503, "in place of");

    ada.post(device + "/accept", null).ok();
    until(device, "/device/serialNumber", "00000077");
    ada.post(device + "/values", write).ok();
    assertThat(other.number("damping")).isEqualTo(8);
    assertThat(ada.get("audit?action=accept").ok().at("/0/newValue").asText())
        .contains("serial 00000077");
  }

  @Test
  void thePictureOfAPackageIsItsLargestImageAndCannotRunScripts() {
    String relationship = "http://fdi-cooperation.com/2010/relationships/";
    String large = "<svg xmlns='http://www.w3.org/2000/svg'><circle r='9'/></svg>";
    byte[] fdix =
        new ContainerWriter()
            .addCatalog(
                "/catalog.xml",
                relationship + "package-catalog",
                """
            <f:Catalog xmlns:f="http://fdi-cooperation.com/2010/package">
              <PackageType>Device</PackageType><Version>01.00.00</Version>
              <ManufacturerName>Example</ManufacturerName>
              <ListOfDeviceTypes><DeviceType><Name><value>Valve</value></Name>
                <ListOfInterfaces><Interface>
                  <CommunicationProfile>urn:fdipsd:EtherNetIP</CommunicationProfile>
                  <Manufacturer>60000</Manufacturer><DeviceModel>9</DeviceModel>
                  <CommunicationRole>CLIENT</CommunicationRole>
                </Interface></ListOfInterfaces>
                <Edd>edd</Edd>
                <ListOfSupportedDeviceRevisions><DeviceRevision>1.0.0</DeviceRevision></ListOfSupportedDeviceRevisions>
                <ListOfImages><Image>small</Image><Image>large</Image></ListOfImages>
              </DeviceType></ListOfDeviceTypes>
            </f:Catalog>""")
            .add(
                "/valve.edd",
                "application/vnd.fdi.package.edd",
                "VARIABLE note { CLASS LOCAL; TYPE FLOAT; }".getBytes(UTF_8))
            .relate("/catalog.xml", "edd", relationship + "edd", "/valve.edd")
            .add("/small.png", "image/png", new byte[8])
            .relate("/catalog.xml", "small", relationship + "attachment-image", "/small.png")
            .add("/large.svg", "image/svg+xml", large.getBytes(UTF_8))
            .relate("/catalog.xml", "large", relationship + "attachment-image", "/large.svg")
            .toBytes();
    ada.send("PUT", "library/valve.fdix", "application/octet-stream", fdix).ok();
    try (Simulator simulator = new Simulator()) {
      Adapter valve =
          simulator.start(new AttributeDevice(new CipIdentity(60000, 43, 9, 1, 1, 5, "Valve")));
      ada.post("devices", "{'name': 'V1', 'address': '" + valve.address() + "'}").ok();
      until("devices/V1", "/device/description", "valve.fdix");
      Site.Answer picture = ada.get("devices/V1/picture");
      assertThat(picture.text()).isEqualTo(large);
      assertThat(picture.headers().firstValue("Content-Type")).contains("image/svg+xml");
      assertThat(picture.headers().firstValue("Content-Disposition").orElseThrow())
          .startsWith("attachment");
      assertThat(picture.headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("sandbox");
    }
  }
}

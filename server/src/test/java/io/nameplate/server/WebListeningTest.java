package io.nameplate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.host.HostException;
import io.nameplate.server.config.Configuration;
import io.nameplate.server.web.WebSettings;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebListeningTest {
  @TempDir Path folder;

  private Configuration configuration(String yaml) throws IOException {
    return Configuration.load(Files.writeString(folder.resolve("nameplate.yaml"), yaml));
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, false, false",
    "127.8.0.1, false, false",
    "localhost, false, false",
    "::1, false, false",
    "192.0.2.1, false, true",
    "gateway.example, false, true",
    "127.example, false, true",
    "192.0.2.1, true, false"
  })
  void everyAddressButLoopbackNeedsTlsUnlessInsecure(String bind, boolean insecure, boolean tls)
      throws IOException {
    assertThat(ListenAddresses.web(configuration("web: {bind: '" + bind + "'}"), insecure).tls())
        .isEqualTo(tls);
  }

  @Test
  void aTakenPortStopsTheServerOnlyIfTheUserNamedIt() throws IOException {
    ServerKey.placeIn(folder);
    try (ServerSocket taken = new ServerSocket()) {
      try {
        taken.bind(new InetSocketAddress("127.0.0.86", WebSettings.DEFAULT_PORT));
      } catch (BindException unavailable) {
        Assumptions.abort("cannot hold 127.0.0.86:8080: " + unavailable.getMessage());
      }
      Configuration unnamed = configuration("web: {bind: 127.0.0.86}").onPort(Ports.free());
      assertThatThrownBy(() -> Server.start(unnamed.withWebPort(WebSettings.DEFAULT_PORT), true))
          .isInstanceOf(HostException.class)
          .hasMessageContaining("web: cannot listen on 127.0.0.86:8080");
      try (Server server = Server.start(unnamed, true)) {
        assertThat(server.webUrl()).isEmpty();
      }
    }
  }
}

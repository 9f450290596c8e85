package io.nameplate.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.host.DeviceSettings;
import io.nameplate.server.config.Configuration;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Messaging;
import io.nameplate.transport.cip.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetupTest {
  @Test
  void aDevicesKeysReachItsLink(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("plant.yaml"),
            "devices: [{name: A, address: 127.0.0.2, route: '1,3', timeout: 5s, requestsPerSecond: 20, messaging: connected}]");

    DeviceSettings settings = PlantSetup.devices(Configuration.load(file)).get(0);

    assertThat(settings.route()).isEqualTo(Route.parse("1,3"));
    assertThat(settings.link())
        .extracting(LinkOptions::timeout, LinkOptions::requestsPerSecond, LinkOptions::messaging)
        .containsExactly(Duration.ofSeconds(5), 20, Messaging.CONNECTED);
  }
}

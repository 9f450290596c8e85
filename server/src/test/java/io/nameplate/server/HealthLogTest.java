package io.nameplate.server;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.nameplate.drivers.Health;
import io.nameplate.host.Device;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.Plant;
import io.nameplate.simulator.DemoPlant;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

class HealthLogTest {
  @Test
  void onlyAChangeOfStateGetsALine(@TempDir Path folder) {
    Logger logger = (Logger) LoggerFactory.getLogger(HealthLog.class);
    ListAppender<ILoggingEvent> lines = new ListAppender<>();
    lines.start();
    logger.setLevel(Level.INFO);
    logger.addAppender(lines);
    try (DemoPlant demo = DemoPlant.start(folder, 0);
        Plant plant = Plant.builder().healthEvery(null).open()) {
      Device device = plant.add(DeviceSettings.of("LOGGED", demo.addresses().get(0)));
      device.firstContact().join();
      HealthLog log = new HealthLog();
      Health before = device.health();
      for (String state :
          "NORMAL FAILURE FAILURE UNKNOWN FAILURE NORMAL UNKNOWN NORMAL".split(" ", -1)) {
        Health now = new Health(Health.State.valueOf(state), List.of("why"));
        log.healthChanged(device, before, now);
        before = now;
      }
    } finally {
      logger.detachAppender(lines);
      logger.setLevel(null);
    }
    assertThat(lines.list)
        .extracting(ILoggingEvent::getFormattedMessage)
        .containsExactly("LOGGED: health is FAILURE: why", "LOGGED: health is NORMAL");
  }
}

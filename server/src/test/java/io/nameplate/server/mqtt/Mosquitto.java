package io.nameplate.server.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import io.nameplate.server.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Assumptions;

/** A broker on loopback, with one port for the publisher and an open one for the test. */
final class Mosquitto implements AutoCloseable {
  private static final Path PROGRAM = Path.of("/usr/sbin/mosquitto");

  final int port = Ports.free();
  private final int openPort = Ports.free();
  private final Path settings;
  private final List<Mqtt5BlockingClient> clients = new ArrayList<>();
  private Process process;

  record Heard(String topic, boolean retained, JsonNode body) {}

  /** {@code rules} are further lines for the publisher's port. */
  Mosquitto(Path folder, String rules) throws IOException {
    Assumptions.assumeTrue(Files.isExecutable(PROGRAM), PROGRAM + " is absent; install mosquitto");
    settings =
        Files.writeString(
            folder.resolve("mosquitto.conf"),
            """
            user %s
            per_listener_settings true
            listener %d 127.0.0.1
            %s
            listener %d 127.0.0.1
            allow_anonymous true
            """
                .formatted(System.getProperty("user.name"), port, rules, openPort));
    start();
  }

  void start() throws IOException {
    process =
        new ProcessBuilder(PROGRAM.toString(), "-c", settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(settings.resolveSibling("mosquitto.log").toFile())
            .start();
    await()
        .pollInterval(Duration.ofMillis(10))
        .ignoreExceptions()
        .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), openPort).close());
  }

  /** STOP leaves its sockets open and unread, until CONT. */
  void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor())
        .isZero();
  }

  /** What a new subscriber hears, as it goes on. */
  List<Heard> subscribe() {
    List<Heard> heard = new CopyOnWriteArrayList<>();
    ObjectMapper json = new ObjectMapper();
    Mqtt5BlockingClient client =
        Mqtt5Client.builder().serverHost("127.0.0.1").serverPort(openPort).buildBlocking();
    client.connect();
    clients.add(client);
    client
        .toAsync()
        .subscribeWith()
        .topicFilter("#")
        .qos(MqttQos.AT_MOST_ONCE)
        .callback(
            each -> {
              try {
                heard.add(
                    new Heard(
                        each.getTopic().toString(),
                        each.isRetain(),
                        json.readTree(each.getPayloadAsBytes())));
              } catch (IOException notJson) {
                throw new UncheckedIOException(notJson);
              }
            })
        .send()
        .join();
    return heard;
  }

  @Override
  public void close() {
    clients.forEach(client -> client.toAsync().disconnect());
    clients.clear();
    process.destroyForcibly().onExit().join();
  }
}

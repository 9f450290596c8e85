package io.nameplate.server.opcua;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.server.ServerKey;
import io.nameplate.server.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills a real server process during offline writes over OPC UA. A start takes seconds, so this
 * does it three times unless {@code -Dnameplate.kills} says otherwise; the host's own test does
 * fifty.
 */
class KilledServerTest {
  private static final NodeId COUNTER = Rig.id("D/ParameterSet/counter");

  @TempDir Path folder;

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void noAcknowledgedWriteIsMissing() throws Exception {
    Files.writeString(
        folder.resolve("d.edd"),
        "MANUFACTURER 1, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1\nVARIABLE counter { CLASS LOCAL; TYPE INTEGER(4) { DEFAULT_VALUE 0; } }");
    ServerKey.placeIn(folder);
    Random random = new Random(62541);
    int acknowledged = 0;
    for (int kills = Integer.getInteger("nameplate.kills", 3); kills >= 0; kills--) {
      int port = Rig.freePort();
      Process server = start(port);
      try {
        OpcUaClient client = ServerProcess.connect(port);
        int stored =
            (Integer) client.readValue(0, TimestampsToReturn.Neither, COUNTER).value().value();
        assertThat(stored).isBetween(acknowledged, acknowledged + 1);
        acknowledged = kills == 0 ? stored : writeUntilKilled(client, server, stored, random);
        client.getTransport().disconnect();
      } finally {
        server.destroyForcibly().waitFor();
      }
    }
    assertThat(acknowledged).isPositive();
  }

  private static int writeUntilKilled(
      OpcUaClient client, Process server, int stored, Random random) {
    int killAt = stored + 1 + random.nextInt(20);
    for (int next = stored + 1; next < stored + 100_000; next++) {
      List<StatusCode> results =
          client
              .writeValuesAsync(List.of(COUNTER), List.of(DataValue.valueOnly(new Variant(next))))
              .applyToEither(
                  server.onExit().thenApply(ended -> List.<StatusCode>of()), first -> first)
              .exceptionally(lost -> List.of())
              .join();
      if (results.isEmpty()) {
        return next - 1;
      }
      assertThat(results).containsExactly(StatusCode.GOOD);
      if (next == killAt) {
        CompletableFuture.delayedExecutor(random.nextInt(20_000), TimeUnit.MICROSECONDS)
            .execute(server::destroyForcibly);
      }
    }
    throw new AssertionError("the server was not killed");
  }

  private Process start(int port) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("plant.yaml"),
            "opcua: {port: %d}\nweb: {port: %d}\ndevices: [{name: D, address: '127.0.0.1:%d', description: d.edd}]"
                .formatted(port, Rig.freePort(), Rig.freePort()));
    return ServerProcess.start(config);
  }
}

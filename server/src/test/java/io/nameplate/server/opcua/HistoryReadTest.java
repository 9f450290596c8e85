package io.nameplate.server.opcua;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.nameplate.host.Plant;
import io.nameplate.host.store.DataCopy;
import io.nameplate.host.store.Matter;
import io.nameplate.server.config.PlantPolicy.HistoryLimits;
import io.nameplate.server.config.Sampling;
import io.nameplate.server.history.QueryRefused;
import io.nameplate.server.history.ValueHistory;
import io.nameplate.transport.Bytes;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HistoryReadTest {
  private Rig rig;
  private Path folder;

  @BeforeAll
  void start(@TempDir Path temporary) throws Exception {
    folder = temporary;
    Files.writeString(
        Files.createDirectory(folder.resolve("data")).resolve("history.db"),
        "no database ".repeat(100));
    rig =
        new Rig(
            folder,
            Map.of(
                "AT1",
                new Sampling(List.of("ph", "points", "pin", "pressure"), Duration.ofMillis(50))));
    Rig.eventually(
        () -> assertThat(raw("ph", null)).extracting(each -> each.value().value()).endsWith(7f));
    rig.unit.put(Rig.attribute(1), Bytes.hex("00000041"));
    Rig.eventually(
        () ->
            assertThat(raw("ph", null)).extracting(each -> each.value().value()).endsWith(7f, 8f));
  }

  @AfterAll
  void stop() throws UaException {
    rig.close();
  }

  @Test
  void aDamagedFileIsSetAsideAndACopyLeavesTheHistoryOut() {
    assertThat(folder.resolve("data/history.db.damaged")).content().startsWith("no database");
    assertThat(rig.server.plant().care().attention().all())
        .extracting(Matter::subject)
        .contains("history damage");
    DataCopy.make(folder.resolve("data"), folder.resolve("copy"));
    assertThat(folder.resolve("copy")).isDirectoryNotContaining("glob:**/history.db*");
  }

  @Test
  void theNodesSayWhatIsRecorded() throws UaException {
    assertThat(Stream.of("ph", "mode", "pin"))
        .extracting(
            name -> Rig.attribute(rig.client, Rig.id(Rig.LIVE + name), AttributeId.Historizing))
        .containsExactly(true, false, false);
    assertThat(Rig.attribute(rig.client, Rig.id(Rig.LIVE + "ph"), AttributeId.UserAccessLevel))
        .isEqualTo(ubyte(5));
    assertThat(rig.targets(Rig.id(Rig.LIVE + "ph"), NodeIds.HasHistoricalConfiguration)).hasSize(1);
    assertThat(rig.value(Rig.LIVE + "ph/HA Configuration/Stepped")).isEqualTo(true);
    assertThat(rig.targets(NodeIds.HistoryServerCapabilities_AggregateFunctions, NodeIds.Organizes))
        .hasSize(7)
        .contains(NodeIds.AggregateFunction_Count);
    assertThat(
            Stream.of(
                NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability,
                NodeIds.HistoryServerCapabilities_InsertDataCapability))
        .extracting(id -> Rig.attribute(rig.client, id, AttributeId.Value))
        .containsExactly(true, false);
  }

  @Test
  void eachNodeIsRefusedForItsOwnCause() throws UaException {
    assertThat(Stream.of("pin", "mode", "nothing"))
        .extracting(
            name -> read(rig.client, name, null, all(0), null, false).getStatusCode().value())
        .containsExactly(
            StatusCodes.Bad_NotReadable,
            StatusCodes.Bad_HistoryOperationUnsupported,
            StatusCodes.Bad_NodeIdUnknown);
    assertThat(
            read(
                    rig.client,
                    "ph",
                    null,
                    new ReadRawModifiedDetails(
                        false, new DateTime(1), new DateTime(2), uint(0), false),
                    null,
                    false)
                .getStatusCode()
                .value())
        .isEqualTo(StatusCodes.Good_NoData);
    assertThat(
            read(
                    rig.client,
                    "ph",
                    null,
                    new ReadProcessedDetails(
                        new DateTime(1),
                        DateTime.now(),
                        0.0,
                        new NodeId[] {NodeIds.AggregateFunction_Delta},
                        new AggregateConfiguration(true, true, ubyte(0), ubyte(0), false)),
                    null,
                    false)
                .getStatusCode()
                .value())
        .isEqualTo(StatusCodes.Bad_AggregateNotSupported);
  }

  @Test
  void anIndexRangeCutsEachValue() throws UaException {
    assertThat(raw("points", "1:2"))
        .last()
        .extracting(each -> each.value().value())
        .isEqualTo(new UShort[] {ushort(2), ushort(3)});
  }

  @Test
  void aContinuationPointServesItsSessionOnceAndTheOldestGivesWay() throws UaException {
    ByteString point = firstPage();
    assertThat(statusOf(rig.connect("en"), point, false))
        .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
    assertThat(statusOf(rig.client, point, false)).isZero();
    assertThat(statusOf(rig.client, point, false))
        .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
    ByteString released = firstPage();
    assertThat(statusOf(rig.client, released, true)).isZero();
    assertThat(statusOf(rig.client, released, false))
        .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
    ByteString oldest = firstPage();
    for (int i = 0; i < 100; i++) {
      firstPage();
    }
    assertThat(statusOf(rig.client, oldest, false))
        .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
  }

  @Test
  void aChangeOfUnitIsMarkedAndMakesEarlierValuesUncertain() throws UaException {
    assertThat(rig.write(Rig.LIVE + "scale", ubyte(0))).isZero();
    assertThat(rig.write(Rig.LIVE + "pressure", 2f)).isZero();
    Rig.eventually(
        () ->
            assertThat(raw("pressure", null))
                .last()
                .extracting(DataValue::statusCode)
                .isEqualTo(StatusCode.GOOD));
    assertThat(rig.write(Rig.LIVE + "scale", ubyte(1))).isZero();
    Rig.eventually(
        () ->
            assertThat(raw("pressure", null))
                .extracting(each -> each.statusCode().value())
                .doesNotContain(StatusCodes.Good)
                .anyMatch(code -> (code & 0x4000) != 0));
  }

  @Test
  void theApiGivesATrendAndACsvFile() throws Exception {
    assertThat(get("recorded?name=ph")).contains("7.0,8.0]");
    assertThat(get("recorded.csv?name=ph")).contains("\"ph\",\"8.0\",\"\",\"Good\"");
    assertThat(get("recorded/parameters")).contains("pressure").doesNotContain("pin");
    assertThat(get("recorded?name=pin")).contains("there is no history of pin");
    assertThat(get("recorded?name=ph&from=yesterday")).contains("must be a time");
    assertThat(get("recorded?name=ph&points=1")).contains("is from 4 to 10000");
  }

  @Test
  void theThirtyFifthQueryIsRefusedAndNeedsAttention(@TempDir Path empty) {
    CompletableFuture<String> answer = new CompletableFuture<>();
    try (ValueHistory history =
        new ValueHistory(rig.server.plant(), empty, HistoryLimits.DEFAULT, Map.of())) {
      List<CompletableFuture<String>> taken =
          Stream.generate(() -> history.submit(answer::join)).limit(34).toList();
      CompletableFuture<String> refused = history.submit(answer::join);
      answer.complete("read");
      assertThatThrownBy(refused::join)
          .hasCauseInstanceOf(QueryRefused.class)
          .hasMessageContaining("32 queries are waiting");
      assertThat(taken).extracting(CompletableFuture::join).containsOnly("read");
      assertThat(history.submit(answer::join).join()).isEqualTo("read");
    }
    assertThat(rig.server.plant().care().attention().all())
        .extracting(Matter::subject)
        .contains("history queries");
  }

  @Test
  void recordingBeginsOnceAFileThatCouldNotBeOpenedCanBe(@TempDir Path data) throws Exception {
    Path obstacle = Files.createDirectory(data.resolve(DataCopy.HISTORY));
    Plant plant = rig.server.plant();
    Map<String, Sampling> wanted =
        Map.of("AT1", new Sampling(List.of("ph"), Duration.ofMillis(50)));
    try (ValueHistory history = new ValueHistory(plant, data, HistoryLimits.DEFAULT, wanted)) {
      assertThat(history.isRecorded(plant.device("AT1"), "ph")).isFalse();
      Files.delete(obstacle);
      Rig.eventually(
          () ->
              assertThat(history.find(plant.device("AT1"), "ph"))
                  .isNotNull()
                  .extracting(series -> series.meaning().description())
                  .isNotEqualTo(""));
    }
  }

  private String get(String path) throws Exception {
    return HttpClient.newBuilder()
        .proxy(HttpClient.Builder.NO_PROXY)
        .build()
        .send(
            HttpRequest.newBuilder(
                    URI.create(rig.server.webUrl().orElseThrow() + "/api/v1/devices/AT1/" + path))
                .build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }

  private ByteString firstPage() throws UaException {
    return read(rig.client, "ph", null, all(1), null, false).getContinuationPoint();
  }

  private long statusOf(OpcUaClient client, ByteString point, boolean release) throws UaException {
    return read(client, "ph", null, all(1), point, release).getStatusCode().value();
  }

  private static ReadRawModifiedDetails all(int page) {
    return new ReadRawModifiedDetails(
        false, new DateTime(1), new DateTime(Instant.now().plusSeconds(60)), uint(page), false);
  }

  private List<DataValue> raw(String name, String range) throws UaException {
    return List.of(
        ((HistoryData)
                rig.decoded(read(rig.client, name, range, all(0), null, false).getHistoryData()))
            .getDataValues());
  }

  private static HistoryReadResult read(
      OpcUaClient client,
      String name,
      String range,
      HistoryReadDetails details,
      ByteString point,
      boolean release)
      throws UaException {
    return client.historyRead(
            details,
            TimestampsToReturn.Source,
            release,
            List.of(
                new HistoryReadValueId(
                    Rig.id(Rig.LIVE + name),
                    range,
                    QualifiedName.NULL_VALUE,
                    requireNonNullElse(point, ByteString.NULL_VALUE))))
        .getResults()[0];
  }
}

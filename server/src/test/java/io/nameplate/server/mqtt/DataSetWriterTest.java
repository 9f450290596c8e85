package io.nameplate.server.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.drivers.Health;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.server.config.MqttSettings;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The expected messages are written from the tables of OPC 10000-6, 5.4, and -14, 7.2.5. */
class DataSetWriterTest {
  private static final Instant TIME = Instant.parse("2000-01-01T00:01:40.120Z");
  private static final Variable FLOW =
      Variable.builder("flow", DataType.FLOAT).label(Label.of("Flow")).build();

  private final NetworkMessages messages =
      new NetworkMessages(
          new MqttSettings(
              new MqttSettings.Broker(false, "h", 1), "line1", "a/b", null, null, null));
  private final DataSetWriter writer = new DataSetWriter(messages, "FT1", 7, List.of("flow"));

  @Test
  void dataAndItsMetadata() throws IOException {
    BrokerMessage data = write(FLOW, "bar", new Reading(new Value.Real(0.1f), Status.GOOD, TIME));
    assertThat(data.topic()).isEqualTo("a/b/json/data/line1/devices/FT1");
    assertIs(
        data,
        """
        {"MessageType": "ua-data", "PublisherId": "line1", "Messages": [{
          "DataSetWriterId": 7, "DataSetWriterName": "FT1", "SequenceNumber": 1,
          "MetaDataVersion": {"MajorVersion": 100, "MinorVersion": 100},
          "Timestamp": "2000-01-01T00:01:40.120Z", "MessageType": "ua-keyframe", "Payload": {
            "flow": {"UaType": 10, "Value": 0.1, "SourceTimestamp": "2000-01-01T00:01:40.120Z"},
            "DeviceHealth": {"UaType": 6, "Value": 3}}}]}
        """);
    assertThat(data.metadata().topic()).isEqualTo("a/b/json/metadata/line1/devices/FT1");
    assertIs(
        data.metadata(),
        """
        {"MessageType": "ua-metadata", "PublisherId": "line1", "DataSetWriterId": 7,
         "WriterGroupName": "devices", "DataSetWriterName": "FT1",
         "Timestamp": "2000-01-01T00:01:40.120Z", "MetaData": {
          "Namespaces": ["http://opcfoundation.org/UA/DI/"],
          "EnumDataTypes": [{"DataTypeId": "nsu=http://opcfoundation.org/UA/DI/;i=6244",
            "Name": "nsu=http://opcfoundation.org/UA/DI/;DeviceHealthEnumeration",
            "EnumDefinition": {"Fields": [{"Value": "0", "Name": "NORMAL"},
              {"Value": "1", "Name": "FAILURE"}, {"Value": "2", "Name": "CHECK_FUNCTION"},
              {"Value": "3", "Name": "OFF_SPEC"}, {"Value": "4", "Name": "MAINTENANCE_REQUIRED"}]},
            "BuiltInType": 6}],
          "Name": "FT1",
          "Fields": [
            {"Name": "flow", "Description": {"Locale": "en", "Text": "Flow"},
             "BuiltInType": 10, "DataType": "i=10", "ValueRank": -1,
             "DataSetFieldId": "af49abe7-a496-39d7-851f-9be41ce5e673",
             "Properties": [{"Key": "EngineeringUnits", "Value": {"UaType": 22, "Value": {
               "UaTypeId": "i=887",
               "NamespaceUri": "http://www.opcfoundation.org/UA/units/un/cefact", "UnitId": 4342098,
               "DisplayName": {"Text": "bar"},
               "Description": {"Locale": "en", "Text": "bar"}}}}]},
            {"Name": "DeviceHealth",
             "Description": {"Locale": "en", "Text": "The state by NAMUR NE 107"},
             "BuiltInType": 6, "DataType": "nsu=http://opcfoundation.org/UA/DI/;i=6244",
             "ValueRank": -1, "DataSetFieldId": "04cfb37f-1c9c-3fad-9ec7-52358b19f327"}],
          "ConfigurationVersion": {"MajorVersion": 100, "MinorVersion": 100}}}
        """);
  }

  @Test
  void onlyACyclicStatusHasTimes() throws IOException {
    assertIs(
        messages.status(NetworkMessages.State.ERROR),
        """
        {"MessageType": "ua-status", "PublisherId": "line1", "IsCyclic": false, "Status": 3}
        """);
    assertIs(
        messages.operationalUntil(TIME, TIME.plusSeconds(10)),
        """
        {"MessageType": "ua-status", "PublisherId": "line1", "IsCyclic": true, "Status": 2,
         "Timestamp": "2000-01-01T00:01:40.120Z", "NextReportTime": "2000-01-01T00:01:50.120Z"}
        """);
  }

  static Stream<Arguments> values() {
    DataType signed = new DataType(DataType.Kind.INTEGER, 8);
    DataType small = new DataType(DataType.Kind.UNSIGNED_INTEGER, 1);
    DataType date = new DataType(DataType.Kind.DATE_AND_TIME, 8);
    return Stream.of(
        Arguments.of(DataType.BOOLEAN, new Value.Bool(false), "'UaType':1,'Value':false"),
        Arguments.of(small, Value.of(255), "'UaType':3,'Value':255"),
        Arguments.of(small, Value.of(256), "'Status':{'Code':2151415808}"),
        Arguments.of(
            new DataType(DataType.Kind.UNSIGNED_INTEGER, 4),
            Value.of(4294967295L),
            "'UaType':7,'Value':4294967295"),
        Arguments.of(signed, Value.of(-5), "'UaType':8,'Value':'-5'"),
        Arguments.of(
            new DataType(DataType.Kind.UNSIGNED_INTEGER, 8),
            new Value.Int(new BigInteger("18446744073709551615")),
            "'UaType':9,'Value':'18446744073709551615'"),
        Arguments.of(DataType.FLOAT, new Value.Real(Double.NaN), "'UaType':10,'Value':'NaN'"),
        Arguments.of(
            DataType.DOUBLE,
            new Value.Real(Double.NEGATIVE_INFINITY),
            "'UaType':11,'Value':'-Infinity'"),
        Arguments.of(
            new DataType(DataType.Kind.ASCII, 8),
            new Value.Text("°\"\n"),
            "'UaType':12,'Value':'°\\'\\n'"),
        Arguments.of(
            date,
            new Value.Moment(Instant.parse("2026-01-31T08:00:00Z")),
            "'UaType':13,'Value':'2026-01-31T08:00:00Z'"),
        Arguments.of(
            date,
            new Value.Moment(Instant.parse("+12000-01-01T00:00:00Z")),
            "'UaType':13,'Value':'9999-12-31T23:59:59Z'"),
        Arguments.of(
            new DataType(DataType.Kind.OCTET, 2),
            new Value.Octets(Bytes.hex("FBFF")),
            "'UaType':15,'Value':'+/8='"),
        Arguments.of(
            signed,
            new Value.Array(List.of(Value.of(1), Value.of(2))),
            "'UaType':8,'Value':['1','2']"));
  }

  @ParameterizedTest
  @MethodSource("values")
  void eachType(DataType type, Value value, String expected) {
    assertField(
        write(Variable.builder("flow", type).build(), "", new Reading(value, Status.GOOD, TIME)),
        expected);
  }

  @Test
  void aStatusTravelsWithItsValue() {
    assertField(
        write(FLOW, "", new Reading(new Value.Real(2), Status.of(Status.Code.DOUBTFUL, "?"), TIME)),
        "'UaType':10,'Value':2.0,'Status':{'Code':1073741824}");
    assertField(
        write(null, "", Reading.bad(Status.of(Status.Code.NOT_CONNECTED, "off"), TIME)),
        "'Status':{'Code':2156527616}");
  }

  @Test
  void theVersionGrowsWithTypeUnitAndLabelAlone() throws IOException {
    Reading none = Reading.bad(Status.of(Status.Code.NOT_CONNECTED, "off"), TIME);
    Variable wide = FLOW.toBuilder().type(DataType.DOUBLE).build();
    List<Integer> versions = new ArrayList<>();
    for (BrokerMessage data :
        List.of(
            write(FLOW, "m", none),
            write(FLOW.toBuilder().build(), "m", none),
            write(FLOW, "cm", none),
            write(wide, "cm", none),
            write(wide.toBuilder().label(Label.of("Level")).build(), "cm", none))) {
      versions.add(
          parsed(data.metadata()).at("/MetaData/ConfigurationVersion/MajorVersion").asInt());
    }
    assertThat(versions).containsExactly(100, 100, 101, 102, 103);
  }

  @Test
  void idsComeFromTheNamesAndNeverClash() {
    // The CRC-32 of this text is 0xCBF43926.
    assertThat(DataSetWriter.ids(Set.of("123456789", "0"))).containsEntry("123456789", 0x051C);
    Set<String> names =
        IntStream.range(0, 5000).mapToObj(i -> "FT" + i).collect(Collectors.toSet());
    assertThat(Set.copyOf(DataSetWriter.ids(names).values()))
        .hasSize(5000)
        .allMatch(id -> id >= 1 && id <= 65535);
  }

  @Test
  void theOutboxKeepsTheNewestWithinBothLimits() {
    Outbox outbox = new Outbox(3, 10);
    Stream.of("a", "b", "c", "d")
        .forEach(topic -> outbox.add(BrokerMessage.retained(topic, new byte[2])));
    assertThat(outbox.dropped()).isOne();
    outbox.add(BrokerMessage.retained("e", new byte[7]));
    BrokerMessage sent = outbox.poll();
    outbox.putBack(List.of(BrokerMessage.retained("older", new byte[2]), sent));
    assertThat(List.of(outbox.dropped(), outbox.bytes())).containsExactly(4L, 9L);
    assertThat(Stream.generate(outbox::poll).limit(2))
        .map(BrokerMessage::topic)
        .containsExactly("d", "e");
  }

  private BrokerMessage write(Variable variable, String unit, Reading reading) {
    return writer.write(
        new DeviceValues(
            "FT1", List.of(new FieldValue(variable, unit, reading)), Health.State.OFF_SPEC, TIME));
  }

  private static void assertField(BrokerMessage data, String expected) {
    assertThat(new String(data.payload().array(), UTF_8))
        .contains(("'flow':{" + expected + ",'SourceTimestamp'").replace('\'', '"'));
  }

  private static void assertIs(BrokerMessage message, String expected) throws IOException {
    ObjectNode found = parsed(message);
    assertThat(found.remove("MessageId").asText()).hasSize(36);
    assertThat((JsonNode) found).isEqualTo(new ObjectMapper().readTree(expected));
  }

  private static ObjectNode parsed(BrokerMessage message) throws IOException {
    return (ObjectNode) new ObjectMapper().readTree(message.payload().array());
  }
}

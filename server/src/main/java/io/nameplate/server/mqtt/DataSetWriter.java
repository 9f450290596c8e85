package io.nameplate.server.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Variants;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/** Makes one device's data messages, and the metadata that goes with them. For one thread. */
final class DataSetWriter {
  private static final int MAX_ID = 0xFFFF;

  /** A VersionTime counts the seconds from here. */
  private static final Instant VERSION_EPOCH = Instant.parse("2000-01-01T00:00:00Z");

  private final NetworkMessages messages;
  private final String device;
  private final int id;
  private final List<String> names;
  private final List<SerializedString> keys;
  private final String topic;
  private List<FieldValue> described = List.of();
  private List<FieldDescription> fields = List.of();
  private @Nullable BrokerMessage metadata;
  private long version;
  private int sequence;

  DataSetWriter(NetworkMessages messages, String device, int id, List<String> names) {
    this.messages = messages;
    this.device = device;
    this.id = id;
    this.names = names;
    this.keys = names.stream().map(SerializedString::new).toList();
    this.topic = topic("data");
  }

  /**
   * The DataSetWriterId of each device. It comes from the name, so other entries of the
   * configuration change it only if their names give the same number.
   */
  static Map<String, Integer> ids(Set<String> devices) {
    if (devices.size() > MAX_ID) {
      throw new ConfigurationException("mqtt: at most " + MAX_ID + " devices can have 'publish'");
    }
    Map<String, Integer> ids = new HashMap<>();
    BitSet taken = new BitSet();
    for (String device : new TreeSet<>(devices)) {
      CRC32 sum = new CRC32();
      sum.update(device.getBytes(UTF_8));
      int free = taken.nextClearBit((int) (sum.getValue() % MAX_ID));
      int index = free < MAX_ID ? free : taken.nextClearBit(0);
      taken.set(index);
      ids.put(device, index + 1);
    }
    return ids;
  }

  BrokerMessage write(DeviceValues values) {
    int added = describe(values);
    sequence++;
    byte[] payload = messages.encode("ua-data", json -> writeData(json, values));
    return new BrokerMessage(
        topic, ByteBuffer.wrap(payload), requireNonNull(metadata), payload.length + added);
  }

  /** Renews the metadata if the values need that, and gives the size of what is new. */
  private int describe(DeviceValues values) {
    List<FieldValue> now = values.fields();
    boolean same = metadata != null;
    for (int i = 0; same && i < now.size(); i++) {
      same = now.get(i).isDescribedAs(described.get(i));
    }
    if (same) {
      return 0;
    }
    described = now;
    List<FieldDescription> anew =
        IntStream.range(0, now.size())
            .mapToObj(i -> FieldDescription.of(names.get(i), now.get(i)))
            .toList();
    if (anew.equals(fields)) {
      return 0;
    }
    fields = anew;
    version = Math.max(version + 1, Duration.between(VERSION_EPOCH, values.time()).toSeconds());
    metadata =
        BrokerMessage.retained(
            topic("metadata"),
            messages.encode("ua-metadata", json -> writeMetadata(json, values.time())));
    return metadata.size();
  }

  private void writeData(JsonGenerator json, DeviceValues values) throws IOException {
    UaJson encoder = messages.values();
    json.writeArrayFieldStart("Messages");
    json.writeStartObject();
    json.writeNumberField("DataSetWriterId", id);
    json.writeStringField("DataSetWriterName", device);
    json.writeNumberField("SequenceNumber", Integer.toUnsignedLong(sequence));
    writeVersion(json, "MetaDataVersion");
    json.writeFieldName("Timestamp");
    encoder.time(json, values.time());
    json.writeStringField("MessageType", "ua-keyframe");
    json.writeObjectFieldStart("Payload");
    for (int i = 0; i < keys.size(); i++) {
      FieldValue field = values.fields().get(i);
      DataValue value =
          DataValues.of(
              field.reading(), each -> Variants.of(requireNonNull(field.variable()), each));
      json.writeFieldName(keys.get(i));
      encoder.dataValue(json, fields.get(i).builtin(), value, field.reading().time());
    }
    json.writeFieldName(FieldDescription.HEALTH.name());
    encoder.dataValue(
        json, FieldDescription.HEALTH.builtin(), DataValues.health(values.health()), null);
    json.writeEndObject();
    json.writeEndObject();
    json.writeEndArray();
  }

  private void writeMetadata(JsonGenerator json, Instant time) throws IOException {
    json.writeNumberField("DataSetWriterId", id);
    json.writeStringField("WriterGroupName", NetworkMessages.WRITER_GROUP);
    json.writeStringField("DataSetWriterName", device);
    json.writeFieldName("Timestamp");
    messages.values().time(json, time);
    json.writeObjectFieldStart("MetaData");
    FieldDescription.writeTypes(json);
    json.writeStringField("Name", device);
    json.writeArrayFieldStart("Fields");
    for (FieldDescription field : fields) {
      field.writeTo(json, device);
    }
    FieldDescription.HEALTH.writeTo(json, device);
    json.writeEndArray();
    writeVersion(json, "ConfigurationVersion");
    json.writeEndObject();
  }

  /** Every change counts as major, so that no subscriber goes on with an old type or unit. */
  private void writeVersion(JsonGenerator json, String name) throws IOException {
    json.writeObjectFieldStart(name);
    json.writeNumberField("MajorVersion", version);
    json.writeNumberField("MinorVersion", version);
    json.writeEndObject();
  }

  private String topic(String type) {
    return messages.topic(type) + "/" + NetworkMessages.WRITER_GROUP + "/" + device;
  }
}

package io.nameplate.server.mqtt;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.jspecify.annotations.Nullable;

/** Values in the CompactEncoding of OPC 10000-6, 5.4, release 1.05. For one thread. */
final class UaJson {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();
  private static final SerializedString UA_TYPE = new SerializedString("UaType");
  private static final SerializedString VALUE = new SerializedString("Value");
  private static final SerializedString SOURCE_TIMESTAMP = new SerializedString("SourceTimestamp");
  private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();

  // The values of one poll share their time, which is dear to format.
  private long lastMillis = Long.MIN_VALUE;
  private SerializedString lastTime = new SerializedString("");

  /** Writes the members of an object. */
  @FunctionalInterface
  interface Members {
    void writeTo(JsonGenerator json) throws IOException;
  }

  byte[] object(Members members) {
    buffer.reset();
    try (JsonGenerator json = FACTORY.createGenerator(buffer)) {
      json.writeStartObject();
      members.writeTo(json);
      json.writeEndObject();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return buffer.toByteArray();
  }

  /** A Bad one has no value, and a Good one no status. */
  void dataValue(JsonGenerator json, OpcUaDataType type, DataValue value, @Nullable Instant time)
      throws IOException {
    json.writeStartObject();
    Object content = value.value().value();
    if (content != null && !value.statusCode().isBad()) {
      json.writeFieldName(UA_TYPE);
      json.writeNumber(type.getTypeId());
      json.writeFieldName(VALUE);
      content(json, content);
    }
    if (value.statusCode().value() != 0) {
      json.writeObjectFieldStart("Status");
      json.writeNumberField("Code", value.statusCode().value());
      json.writeEndObject();
    }
    if (time != null) {
      json.writeFieldName(SOURCE_TIMESTAMP);
      time(json, time);
    }
    json.writeEndObject();
  }

  /** To the millisecond. */
  void time(JsonGenerator json, Instant time) throws IOException {
    long millis = time.toEpochMilli();
    if (millis != lastMillis) {
      lastMillis = millis;
      lastTime = new SerializedString(Instant.ofEpochMilli(millis).toString());
    }
    json.writeString(lastTime);
  }

  /** Nothing is written for an empty text. */
  static void text(JsonGenerator json, String name, LocalizedText text) throws IOException {
    if (text.text() != null && !text.text().isEmpty()) {
      json.writeObjectFieldStart(name);
      if (text.locale() != null && !text.locale().isEmpty()) {
        json.writeStringField("Locale", text.locale());
      }
      json.writeStringField("Text", text.text());
      json.writeEndObject();
    }
  }

  /** Jackson quotes NaN and the infinities just as the standard asks. */
  private static void content(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Float number) {
      json.writeNumber(number.floatValue());
    } else if (value instanceof Double number) {
      json.writeNumber(number.doubleValue());
    } else if (value instanceof Long number) {
      json.writeString(number.toString());
    } else if (value instanceof ULong number) {
      long bits = number.longValue();
      json.writeString(bits >= 0 ? Long.toString(bits) : Long.toUnsignedString(bits));
    } else if (value instanceof Number number) {
      json.writeNumber(number.longValue());
    } else if (value instanceof Boolean flag) {
      json.writeBoolean(flag);
    } else if (value instanceof ByteString bytes) {
      json.writeBinary(bytes.bytesOrEmpty());
    } else if (value instanceof DateTime time) {
      Instant instant = time.getJavaInstant();
      json.writeString(
          (time.utcTime() <= 0 ? EARLIEST : instant.isAfter(LATEST) ? LATEST : instant).toString());
    } else if (value instanceof Object[] elements) {
      json.writeStartArray();
      for (Object element : elements) {
        content(json, element);
      }
      json.writeEndArray();
    } else {
      json.writeString((String) value);
    }
  }
}

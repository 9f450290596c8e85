package io.nameplate.server.opcua.convert;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/** Values and types, between a description and OPC UA. */
public final class Variants {
  private Variants() {}

  public static NodeId dataType(DataType type) {
    return switch (type.kind()) {
      case DATE, TIME, DATE_AND_TIME -> NodeIds.UtcTime;
      case DURATION -> NodeIds.Duration;
      default -> builtin(type).getNodeId();
    };
  }

  public static Variant of(Variable variable, Value value) {
    return of(variable.type(), value);
  }

  public static Variant of(DataType type, Value value) {
    OpcUaDataType builtin = builtin(type);
    if (!(value instanceof Value.Array array)) {
      return new Variant(scalar(builtin, value));
    }
    Object[] elements =
        (Object[])
            java.lang.reflect.Array.newInstance(builtin.getBackingClass(), array.elements().size());
    Arrays.setAll(elements, i -> scalar(builtin, array.elements().get(i)));
    return new Variant(elements);
  }

  /** The value that a client sent, or null if it is not exactly of the variable's type. */
  public static @Nullable Value toValue(Variable variable, Variant variant) {
    Object sent = variant.value();
    if (!variable.isArray()) {
      return toValue(variable.type(), sent);
    }
    // OPC 10000-4, 5.11.4: a ByteString stands for an array of Byte.
    Object array = sent instanceof ByteString bytes ? bytes.uBytesOrEmpty() : sent;
    if (!(array instanceof Object[] elements)) {
      return null;
    }
    List<Value> values = new ArrayList<>(elements.length);
    for (Object element : elements) {
      Value value = toValue(variable.type(), element);
      if (value == null) {
        return null;
      }
      values.add(value);
    }
    return new Value.Array(values);
  }

  public static @Nullable Value toValue(DataType type, @Nullable Object sent) {
    if (!builtin(type).getBackingClass().isInstance(sent)) {
      return null;
    }
    requireNonNull(sent);
    return switch (type.kind()) {
      case BOOLEAN -> new Value.Bool((Boolean) sent);
      case INTEGER, UNSIGNED_INTEGER ->
          sent instanceof ULong wide
              ? new Value.Int(wide.toBigInteger())
              : Value.of(((Number) sent).longValue());
      case FLOAT, DOUBLE -> new Value.Real(((Number) sent).doubleValue());
      case ASCII -> new Value.Text((String) sent);
      case OCTET -> new Value.Octets(Bytes.copyOf(((ByteString) sent).bytesOrEmpty()));
      case DATE, DATE_AND_TIME -> new Value.Moment(((DateTime) sent).getJavaInstant());
      case TIME ->
          new Value.Span(Duration.between(Instant.EPOCH, ((DateTime) sent).getJavaInstant()));
      case DURATION ->
          Math.abs((Double) sent) < 1e18
              ? Value.Span.ofMillis(BigDecimal.valueOf((Double) sent))
              : null;
    };
  }

  public static OpcUaDataType builtin(DataType type) {
    int size = type.size();
    return switch (type.kind()) {
      case BOOLEAN -> OpcUaDataType.Boolean;
      case INTEGER ->
          size == 1
              ? OpcUaDataType.SByte
              : size == 2
                  ? OpcUaDataType.Int16
                  : size <= 4 ? OpcUaDataType.Int32 : OpcUaDataType.Int64;
      case UNSIGNED_INTEGER ->
          size == 1
              ? OpcUaDataType.Byte
              : size == 2
                  ? OpcUaDataType.UInt16
                  : size <= 4 ? OpcUaDataType.UInt32 : OpcUaDataType.UInt64;
      case FLOAT -> OpcUaDataType.Float;
      case DOUBLE, DURATION -> OpcUaDataType.Double;
      case ASCII -> OpcUaDataType.String;
      case OCTET -> OpcUaDataType.ByteString;
      case DATE, TIME, DATE_AND_TIME -> OpcUaDataType.DateTime;
    };
  }

  /** Throws, rather than cuts, a value that does not fit. */
  private static Object scalar(OpcUaDataType type, Value value) {
    return switch (type) {
      case Boolean -> ((Value.Bool) value).value();
      case SByte -> ((Value.Int) value).value().byteValueExact();
      case Int16 -> ((Value.Int) value).value().shortValueExact();
      case Int32 -> ((Value.Int) value).value().intValueExact();
      case Int64 -> ((Value.Int) value).value().longValueExact();
      case Byte -> UByte.valueOf(((Value.Int) value).value().longValueExact());
      case UInt16 -> UShort.valueOf(((Value.Int) value).value().intValueExact());
      case UInt32 -> UInteger.valueOf(((Value.Int) value).value().longValueExact());
      case UInt64 -> ULong.valueOf(((Value.Int) value).value());
      case Float -> (float) ((Value.Real) value).value();
      case Double ->
          value instanceof Value.Span span
              ? span.millis().doubleValue()
              : ((Value.Real) value).value();
      case String -> ((Value.Text) value).value();
      case ByteString -> ByteString.of(((Value.Octets) value).value().toArray());
      case DateTime ->
          new DateTime(
              value instanceof Value.Span span
                  ? Instant.EPOCH.plus(span.value())
                  : ((Value.Moment) value).value());
      default -> throw new IllegalArgumentException(type.name());
    };
  }
}

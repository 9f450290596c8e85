package io.nameplate.server.opcua.convert;

import io.nameplate.drivers.Health;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Readings as OPC UA data values. */
public final class DataValues {
  private static final Logger log = LoggerFactory.getLogger(DataValues.class);

  private DataValues() {}

  public static DataValue good(Object value) {
    return new DataValue(new Variant(value), StatusCode.GOOD, null, null);
  }

  public static DataValue bad(long code) {
    return new DataValue(Variant.NULL_VALUE, new StatusCode(code), null, null);
  }

  /**
   * Both timestamps are when the device answered. {@code present} may find that the value does not
   * fit.
   */
  public static DataValue of(Reading reading, Function<Value, Variant> present) {
    Value value = reading.value();
    try {
      DateTime time = new DateTime(reading.time());
      return new DataValue(
          value == null ? Variant.NULL_VALUE : present.apply(value),
          Statuses.of(reading.status()),
          time,
          time);
    } catch (ArithmeticException | ClassCastException | NumberFormatException misfit) {
      log.debug("a value does not fit its type", misfit);
      return bad(StatusCodes.Bad_OutOfRange);
    }
  }

  /** As DI's DeviceHealthEnumeration. */
  public static DataValue health(Health.State state) {
    return switch (state) {
      case NORMAL -> good(0);
      case FAILURE -> good(1);
      case CHECK_FUNCTION -> good(2);
      case OFF_SPEC -> good(3);
      case MAINTENANCE_REQUIRED -> good(4);
      case UNKNOWN -> bad(StatusCodes.Bad_NoData);
    };
  }

  /** Whether {@link #select} has anything to do. */
  public static boolean selects(ReadValueId asked) {
    return asked.getIndexRange() != null
        || (asked.getDataEncoding() != null && asked.getDataEncoding().isNotNull());
  }

  /** Applies the index range and the data encoding that a client asked for. */
  public static DataValue select(DataValue whole, ReadValueId asked) {
    QualifiedName encoding = asked.getDataEncoding();
    String range = asked.getIndexRange();
    if (encoding != null && encoding.isNotNull() && !whole.statusCode().isBad()) {
      Object value = whole.value().value();
      if (!(value instanceof UaStructuredType || value instanceof UaStructuredType[])) {
        return bad(StatusCodes.Bad_DataEncodingInvalid);
      }
      if (!encoding.equals(new QualifiedName(0, "Default Binary"))) {
        return bad(StatusCodes.Bad_DataEncodingUnsupported);
      }
    }
    if (range == null || range.isEmpty() || whole.statusCode().isBad()) {
      return whole;
    }
    try {
      Object part = NumericRange.readFromValueAtRange(whole.value(), NumericRange.parse(range));
      return new DataValue(
          new Variant(part), whole.statusCode(), whole.sourceTime(), whole.serverTime());
    } catch (UaException invalid) {
      return bad(invalid.getStatusCode().value());
    }
  }

  public static DataValue stamp(DataValue value, TimestampsToReturn wanted, DateTime now) {
    boolean source = wanted == TimestampsToReturn.Source || wanted == TimestampsToReturn.Both;
    boolean server = wanted == TimestampsToReturn.Server || wanted == TimestampsToReturn.Both;
    return new DataValue(
        value.value(), value.statusCode(), source ? value.sourceTime() : null, server ? now : null);
  }
}

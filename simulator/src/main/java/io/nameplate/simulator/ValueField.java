package io.nameplate.simulator;

import io.nameplate.edd.exec.Validation;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One value in a message: a variable, or one element of an array.
 *
 * @param fields its pieces, each marked as a whole so that the value is never an array
 */
record ValueField(Variable variable, int element, Layout layout, List<Layout.Field> fields) {
  /** Names a single value. */
  record Item(String variable, int element) {}

  static List<ValueField> allOf(Layout layout, Function<String, Variable> variables) {
    Map<Item, List<Layout.Field>> pieces = new LinkedHashMap<>();
    for (Layout.Field field : layout.fields()) {
      pieces
          .computeIfAbsent(new Item(field.variable(), field.element()), item -> new ArrayList<>(1))
          .add(
              new Layout.Field(field.variable(), Layout.Field.WHOLE, field.at(), field.encoding()));
    }
    List<ValueField> views = new ArrayList<>();
    pieces.forEach(
        (item, fields) ->
            views.add(
                new ValueField(variables.apply(item.variable()), item.element(), layout, fields)));
    return views;
  }

  Item item() {
    return new Item(variable.name(), element);
  }

  /** Equal for two views of the same bits in the same form, whatever their names and layouts. */
  List<?> location() {
    return fields.stream()
        .map(
            field ->
                List.of(
                    layout.stretches().subList(0, field.at().anchor()),
                    field.at(),
                    field.encoding()))
        .toList();
  }

  /** The bits of the value that the message has room for. */
  long carried() {
    long mask = 0;
    for (Layout.Field field : fields) {
      mask |=
          field.encoding() instanceof Encoding.Scalar piece
              ? (-1L >>> (Long.SIZE - piece.bits())) << piece.shift()
              : -1L;
    }
    return mask;
  }

  /** The value, or null if the data does not hold one. */
  @Nullable Value get(Bytes data) {
    try {
      return new Message(layout, data).get(fields);
    } catch (MalformedException absent) {
      return null;
    }
  }

  /** The data with as much of the value as fits. A description may give a value too little room. */
  Bytes put(Bytes data, Value value) {
    Value cut =
        value instanceof Value.Int number && isUnsigned()
            ? new Value.Int(number.value().and(mask()))
            : value;
    try {
      Bytes changed = new Message(layout, data).with(fields, cut).data();
      boolean resized =
          fields.get(0).encoding() instanceof Encoding.Raw && changed.size() != data.size();
      return resized ? data : changed;
    } catch (MalformedException | UnrepresentableException noRoom) {
      return data;
    }
  }

  /** A value from this view, with the bits that it does not carry taken from the former one. */
  Value completed(Value part, Value former) {
    return isUnsigned() && part instanceof Value.Int bits && former instanceof Value.Int rest
        ? new Value.Int(rest.value().andNot(mask()).or(bits.value()))
        : part;
  }

  /** Whether a device would take this value, going by the variable's type, range and list. */
  boolean admits(Value value) {
    Variable single =
        variable.toBuilder()
            .elements(value instanceof Value.Array ? variable.elements() : Variable.SCALAR)
            .trait(Variable.Trait.WRITABLE, true)
            .build();
    return Validation.check(single, value).isGood();
  }

  private boolean isUnsigned() {
    return variable.type().kind() == DataType.Kind.UNSIGNED_INTEGER;
  }

  private BigInteger mask() {
    return BigInteger.valueOf(carried());
  }
}

package io.nameplate.server.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import org.jspecify.annotations.Nullable;

/** Values as JSON. */
public final class JsonValues {
  private JsonValues() {}

  /** Numbers and Booleans stay such; all else, and a number that JSON lacks, is text. */
  public static JsonNode of(DataType type, @Nullable Value value) {
    JsonNodeFactory json = JsonNodeFactory.instance;
    if (value == null) {
      return json.nullNode();
    }
    if (value instanceof Value.Array array) {
      return json.arrayNode()
          .addAll(array.elements().stream().map(each -> of(type, each)).toList());
    }
    if (value instanceof Value.Bool flag) {
      return json.booleanNode(flag.value());
    }
    if (value instanceof Value.Int number) {
      return json.numberNode(number.value());
    }
    if (value instanceof Value.Real real && Double.isFinite(real.value())) {
      return type.equals(DataType.FLOAT)
          ? json.numberNode((float) real.value())
          : json.numberNode(real.value());
    }
    return json.textNode(
        value instanceof Value.Text text ? text.value() : ValueText.format(type, value));
  }

  public static String quality(Status status) {
    return status.isGood() ? "Good" : status.isBad() ? "Bad" : "Uncertain";
  }
}

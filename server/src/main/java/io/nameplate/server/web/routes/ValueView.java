package io.nameplate.server.web.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.server.format.JsonValues;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value with its quality. A Bad one has no value.
 *
 * @param text the value as people read and type it, with all its digits
 * @param meanings the names of the value, or of its set bits
 */
public record ValueView(
    String name,
    JsonNode value,
    @Nullable String text,
    List<String> meanings,
    String quality,
    Status.Code code,
    String detail,
    Instant time) {
  /** Where names depend on a value that is unknown, the variable has just the first branch's. */
  public static Variable naming(ResolvedVariable resolved) {
    Variable variable = resolved.variable();
    return resolved.status().isBad() && !variable.rules().enumerators().isEmpty()
        ? variable.toBuilder().enumeration(null).build()
        : variable;
  }

  public static ValueView of(
      String name, @Nullable Variable variable, Reading reading, LabelLanguage language) {
    Status status = reading.status();
    Value value = reading.value();

    return variable == null || value == null || variable.is(Variable.Trait.SECRET)
        ? new ValueView(
            name,
            NullNode.instance,
            null,
            List.of(),
            JsonValues.quality(status),
            status.code(),
            status.detail(),
            reading.time())
        : new ValueView(
            name,
            JsonValues.of(variable.type(), value),
            ValueText.format(variable.type(), value),
            language.texts(ValueText.meanings(variable, value)),
            JsonValues.quality(status),
            status.code(),
            status.detail(),
            reading.time());
  }
}

package io.nameplate.server.web.routes;

import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Device;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A parameter's attributes.
 *
 * @param scaled the component that holds its value in its unit, if it has a scaling
 * @param readOnlyBecause empty if it can be written
 */
record ParameterView(
    String name,
    String label,
    String help,
    String type,
    DataType.Kind kind,
    boolean array,
    String unit,
    String range,
    @Nullable String defaultText,
    Set<Variable.Trait> traits,
    Enumeration.@Nullable Kind enumeration,
    List<Choice> choices,
    @Nullable String scaled,
    boolean writable,
    String readOnlyBecause,
    String nodeId) {

  /** A value, or the position of a bit. It is text because JavaScript would round 64 bits. */
  record Choice(String value, String label, String help) {}

  static ParameterView of(
      Device device, ValueSide side, ResolvedVariable resolved, LabelLanguage language) {
    Variable variable = resolved.variable();
    Status writable = side.writability(device, variable.name());
    if (writable.isGood() && !variable.is(Variable.Trait.WRITABLE)) {
      writable =
          resolved.status().isGood()
              ? Status.of(Status.Code.NOT_WRITABLE, "the parameter is read-only at present")
              : resolved.status();
    }
    String scaled = variable.name() + "/" + ScaledValue.VALUE;
    return of(
        variable,
        language,
        variable.scaling() != null && device.binding().parameters().find(scaled) != null
            ? scaled
            : null,
        writable,
        side.nodeId(device, variable.name()));
  }

  /** What a method asks for, which is no node. */
  static ParameterView asked(Variable variable, LabelLanguage language) {
    return of(variable, language, null, Status.GOOD, "");
  }

  private static ParameterView of(
      Variable variable,
      LabelLanguage language,
      @Nullable String scaled,
      Status writable,
      String nodeId) {
    Enumeration enumeration = variable.enumeration();
    Value initial = variable.is(Variable.Trait.SECRET) ? null : variable.defaultValue();
    boolean unsigned = variable.type().kind() == DataType.Kind.UNSIGNED_INTEGER;
    return new ParameterView(
        variable.name(),
        language.text(variable.label()),
        language.text(variable.help()),
        ValueText.type(variable),
        variable.type().kind(),
        variable.isArray(),
        variable.scaling() == null ? variable.unit() : "",
        ValueText.ranges(variable),
        initial == null ? null : ValueText.format(variable.type(), initial),
        variable.traits(),
        enumeration == null ? null : enumeration.kind(),
        enumeration == null
            ? List.of()
            : enumeration.entries().stream()
                .map(
                    entry ->
                        new Choice(
                            unsigned
                                ? Long.toUnsignedString(entry.value())
                                : Long.toString(entry.value()),
                            language.text(entry.label()),
                            language.text(entry.help())))
                .toList(),
        scaled,
        writable.isGood(),
        writable.detail(),
        nodeId);
  }
}

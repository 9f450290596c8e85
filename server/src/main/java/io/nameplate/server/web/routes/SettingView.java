package io.nameplate.server.web.routes;

import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A setting with two values, as people read them; a side that has none is null. */
record SettingView(
    String name, String label, @Nullable String left, @Nullable String right, String note) {
  static SettingView of(
      Binding binding,
      LabelLanguage language,
      String name,
      @Nullable Value left,
      @Nullable Value right,
      String note) {
    Variable variable = binding.parameters().find(name);
    return new SettingView(
        name,
        variable == null || variable.label().isEmpty() ? name : language.text(variable.label()),
        text(binding, language, name, left),
        text(binding, language, name, right),
        note);
  }

  /**
   * Saved values are raw. A name, unit or scaling that depends on other values is left out, as it
   * may have been another.
   */
  static @Nullable String text(
      Binding binding, LabelLanguage language, String name, @Nullable Value value) {
    Variable variable = binding.parameters().find(name);
    if (value == null) {
      return null;
    }
    String raw = binding.text(name, value);
    if (variable == null || variable.is(Variable.Trait.SECRET)) {
      return raw;
    }
    List<String> meanings =
        variable.rules().enumerators().isEmpty()
            ? language.texts(ValueText.meanings(variable, value))
            : List.of();
    if (!meanings.isEmpty()) {
      return String.join(", ", meanings) + " (" + raw + ")";
    }
    String unit =
        variable.unit().isEmpty()
                || variable.rules().attributes().containsKey(Rules.Attribute.CONSTANT_UNIT)
            ? ""
            : " " + variable.unit();
    if (variable.scaling() == null) {
      return raw + unit;
    }
    return Optional.of(variable)
        .filter(each -> !hasChangingScale(each))
        .flatMap(each -> ScaledValue.shown(each, value, link -> null))
        .map(shown -> ValueText.format(DataType.DOUBLE, shown) + unit)
        .orElse(raw + " (raw)");
  }

  static boolean hasChangingScale(Variable variable) {
    return Stream.of(Rules.Attribute.SCALING_FACTOR, Rules.Attribute.SCALING_OFFSET)
        .anyMatch(variable.rules().attributes()::containsKey);
  }
}

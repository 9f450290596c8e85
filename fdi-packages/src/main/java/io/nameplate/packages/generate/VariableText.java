package io.nameplate.packages.generate;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The VARIABLE or ARRAY that declares one parameter. */
final class VariableText {
  static final String WRITING =
      "the writing of outputs, of blocks and of values with limits that EDDL lacks";

  private static final int MAX_RANGES = 99;
  private static final int LONGEST_TEXT = 0xFFFF;
  private static final int LONGEST_PATH = 510;

  private final Variable variable;
  private final DataType type;
  private final Consumer<String> omit;
  private final StringBuilder text = new StringBuilder();

  /** {@code omit} takes the kinds of attribute that the declaration goes without. */
  VariableText(Variable variable, Consumer<String> omit) {
    this.variable = variable;
    this.type = variable.type();
    this.omit = omit;
  }

  /** A bar could start a language code, and there is no escape for it. */
  static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.replace('|', '/')
        .chars()
        .forEach(
            each ->
                quoted.append(
                    each == '\n'
                        ? "\\n"
                        : each < ' '
                            ? "\\%03o".formatted(each)
                            : each == '"' || each == '\\'
                                ? "\\" + (char) each
                                : String.valueOf((char) each)));
    return quoted.append('"').toString();
  }

  /** Whether the declaration refuses every value that the EDS refuses. */
  boolean keepsLimits() {
    return variable.ranges().isEmpty()
        ? variable.enumeration() == null || !type.isInteger() || isEnumerated()
        : hasRanges();
  }

  String declaration(boolean read, boolean written) {
    if (variable.is(Variable.Trait.WRITABLE) && !written) {
      omit.accept(WRITING);
    }
    text.append("\nVARIABLE ")
        .append(variable.name())
        .append(variable.isArray() ? "_element" : "")
        .append("\n{\n");
    labels();
    line(variable.is(Variable.Trait.DYNAMIC), "CLASS DYNAMIC;");
    line(true, "HANDLING " + (!written ? "READ" : read ? "READ & WRITE" : "WRITE") + ";");
    Scaling scaling = variable.scaling();
    boolean linear =
        scaling == null
            || (scaling.links().isEmpty()
                && scaling.offset().constant().signum() == 0
                && Double.isFinite(factor(scaling))
                && factor(scaling) != 0);
    line(linear && !variable.unit().isEmpty(), "CONSTANT_UNIT " + quote(variable.unit()) + ";");
    if (!linear) {
      omit.accept("scaling with an offset or with links");
    }
    List<String> options = options(linear ? scaling : null);
    text.append("    TYPE ")
        .append(typeName())
        .append(
            options.isEmpty()
                ? ";\n"
                : options.stream().collect(joining("\n        ", "\n    {\n        ", "\n    }\n")))
        .append("}\n");
    if (variable.isArray()) {
      text.append("ARRAY ").append(variable.name()).append("\n{\n");
      labels();
      text.append(
          "    TYPE %s_element;\n    NUMBER_OF_ELEMENTS %s;\n}\n"
              .formatted(variable.name(), variable.elements()));
    }
    return text.toString();
  }

  private void labels() {
    line(true, "LABEL " + quote(variable.label().text()) + ";");
    line(!variable.help().isEmpty(), "HELP " + quote(variable.help().text()) + ";");
  }

  private List<String> options(@Nullable Scaling scaling) {
    List<String> options = new ArrayList<>();
    Value initial =
        variable.defaultValue() instanceof Value.Array array
            ? array.elements().get(0)
            : variable.defaultValue();
    if (initial != null && !variable.is(Variable.Trait.SECRET)) {
      literal(initial).ifPresent(each -> options.add("DEFAULT_VALUE " + each + ";"));
    }
    for (int i = 0; hasRanges() && i < variable.ranges().size(); i++) {
      Range range = variable.ranges().get(i);
      String number = variable.ranges().size() == 1 ? " " : (i + 1) + " ";
      Optional.ofNullable(range.min())
          .flatMap(this::literal)
          .ifPresent(each -> options.add("MIN_VALUE" + number + each + ";"));
      Optional.ofNullable(range.max())
          .flatMap(this::literal)
          .ifPresent(each -> options.add("MAX_VALUE" + number + each + ";"));
    }
    if (scaling != null) {
      options.add("SCALING_FACTOR " + factor(scaling) + ";");
    }
    Enumeration names = variable.enumeration();
    if (names != null && isEnumerated()) {
      options.add(
          names.entries().stream()
              .map(
                  each ->
                      "{ "
                          + (names.kind() == Enumeration.Kind.BITS
                              ? "0x%02X".formatted(1L << each.value())
                              : Long.toUnsignedString(each.value()))
                          + ", "
                          + quote(each.label().text())
                          + " }")
              .collect(joining(",\n        ")));
    } else if (names != null) {
      omit.accept("the names of signed and Boolean values");
    }
    return options;
  }

  private String typeName() {
    if (isEnumerated()) {
      return (requireNonNull(variable.enumeration()).kind() == Enumeration.Kind.BITS
              ? "BIT_ENUMERATED("
              : "ENUMERATED(")
          + type.size()
          + ")";
    }
    if (type.size() == 0 && type.kind() == DataType.Kind.ASCII) {
      return "ASCII(" + LONGEST_TEXT + ")";
    }
    return type.size() == 0 && type.kind() == DataType.Kind.OCTET
        ? "OCTET(" + LONGEST_PATH + ")"
        : type.toString();
  }

  private boolean isEnumerated() {
    return variable.enumeration() != null && type.kind() == DataType.Kind.UNSIGNED_INTEGER;
  }

  private boolean hasRanges() {
    return type.isNumber() && variable.ranges().size() <= MAX_RANGES;
  }

  private Optional<String> literal(Value value) {
    if (value instanceof Value.Int number) {
      return Optional.of(number.value().toString());
    }
    if (value instanceof Value.Real real && Double.isFinite(real.value())) {
      return Optional.of(
          type.equals(DataType.FLOAT)
              ? Float.toString((float) real.value())
              : Double.toString(real.value()));
    }
    if (value instanceof Value.Text words
        && !words.value().isEmpty()
        && !words.value().contains("|")) {
      return Optional.of(quote(words.value()));
    }
    return value instanceof Value.Bool flag
        ? Optional.of(flag.value() ? "TRUE" : "FALSE")
        : Optional.empty();
  }

  private static double factor(Scaling scaling) {
    return scaling
        .multiplier()
        .constant()
        .multiply(scaling.base().constant())
        .divide(
            scaling.divisor().constant().scaleByPowerOfTen(scaling.places()),
            MathContext.DECIMAL128)
        .doubleValue();
  }

  private void line(boolean wanted, String line) {
    text.append(wanted ? "    " + line + "\n" : "");
  }
}

package io.nameplate.packages.iodd;

import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** How a number is shown: raw times a gradient, plus an offset, in a unit. */
record Display(BigDecimal gradient, BigDecimal offset, String unit) {
  static final Display PLAIN = new Display(BigDecimal.ONE, BigDecimal.ZERO, "");

  /** Throws {@link IllegalArgumentException}. */
  static Display of(XmlElement entry, XmlFile file) {
    BigDecimal gradient = number(entry, "gradient", BigDecimal.ONE);
    if (gradient.doubleValue() == 0) {
      throw new IllegalArgumentException("its gradient is 0");
    }
    int code = XmlTexts.number(entry, "unitCode", 0xFFFF, 0);
    Optional<String> unit = UnitCodes.symbol(code);
    if (code != 0 && unit.isEmpty()) {
      file.warn(entry, "the unit code " + code + " is not known, so the value has no unit");
    }
    return new Display(gradient, number(entry, "offset", BigDecimal.ZERO), unit.orElse(""));
  }

  /**
   * Gives a number the unit and the scaling of the first case that holds, and returns its rules.
   */
  static Rules apply(
      List<Conditional.Case<Display>> given, Variable.Builder variable, Rules rules) {
    // An entry that says nothing does not hide one that does.
    List<Conditional.Case<Display>> cases = new ArrayList<>();
    for (Conditional.Case<Display> each :
        given.stream().sorted(Comparator.comparing(one -> one.value().equals(PLAIN))).toList()) {
      cases.add(each);
      if (each.when() instanceof Expression.Constant) {
        break;
      }
    }
    Conditional<Display> shown = new Conditional<>(cases);
    List<Display> distinct = shown.values().stream().distinct().toList();
    if (distinct.stream().allMatch(PLAIN::equals)) {
      return rules;
    }
    Display first = distinct.get(0);
    boolean isTotal = cases.get(cases.size() - 1).when() instanceof Expression.Constant;
    boolean hasOneUnit = distinct.stream().allMatch(each -> each.unit.equals(first.unit));
    variable.unit(hasOneUnit ? first.unit : "");
    if (isTotal && distinct.size() == 1) {
      variable.scaling(first.scales() ? Scaling.linear(first.gradient, first.offset) : null);
      return rules;
    }
    variable.trait(Variable.Trait.INDEPENDENT_RAW, true);
    boolean scales = distinct.stream().anyMatch(Display::scales);
    // Where no case holds there is no scaled value, so one unit can stay.
    Rules withUnit =
        hasOneUnit && (isTotal || scales)
            ? rules
            : rules.with(
                Rules.Attribute.CONSTANT_UNIT, shown.map(each -> Expression.of(each.unit)));
    if (!scales) {
      return withUnit;
    }
    Scaling.Term varying =
        new Scaling.Term(BigDecimal.ONE, variable.build().name() + "/" + ScaledValue.FACTOR);
    variable.scaling(
        new Scaling(varying, Scaling.Term.ONE, Scaling.Term.ONE, Scaling.Term.ZERO, 0));
    return withUnit
        .with(Rules.Attribute.SCALING_FACTOR, shown.map(each -> constant(each.gradient)))
        .with(Rules.Attribute.SCALING_OFFSET, shown.map(each -> constant(each.offset)));
  }

  private boolean scales() {
    return gradient.compareTo(BigDecimal.ONE) != 0 || offset.signum() != 0;
  }

  private static Expression constant(BigDecimal number) {
    return new Expression.Constant(new Value.Real(number.doubleValue()));
  }

  private static BigDecimal number(XmlElement entry, String key, BigDecimal otherwise) {
    String text = entry.attribute(key);
    try {
      BigDecimal number = text == null ? otherwise : XmlTexts.decimal(text).stripTrailingZeros();
      if (Double.isFinite(number.doubleValue())) {
        return number;
      }
    } catch (NumberFormatException unfit) {
      // It gets the words below.
    }
    throw new IllegalArgumentException(
        key + " \"" + XmlTexts.shortened(entry.text(key)) + "\" is no number such as 0.1");
  }
}

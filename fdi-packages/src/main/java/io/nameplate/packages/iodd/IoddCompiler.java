package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes the model of a device from the {@code DeviceFunction} of its IODD. */
final class IoddCompiler {
  /** Pairs of a variable that modifies others and a setting. */
  private static final int MAX_REFRESHES = 2_000_000;

  private static final int VENDOR_ERROR = 0x81;

  private final XmlFile file;
  private final XmlTexts texts;
  private final XmlElement function;
  private final VariableReader variables;
  private final MenuReader menus;

  IoddCompiler(XmlFile file, XmlTexts texts, XmlElement function) {
    this.file = file;
    this.texts = texts;
    this.function = function;
    variables = new VariableReader(file, texts, function);
    menus = new MenuReader(file, texts, variables, function.first("UserInterface"));
  }

  /** A parameter with what its type says. */
  static Variable.Builder variable(IoddField field) {
    IoddType.Simple type = field.element();
    boolean writable = field.isWritable();
    IoddVariable whole = field.variable();
    return Variable.builder(field.name(), type.served())
        .label(field.item().label())
        .help(field.item().help().isEmpty() ? whole.help() : field.item().help())
        .elements(
            field.item().type() instanceof IoddType.ArrayOf array ? array.count() : Variable.SCALAR)
        .enumeration(type.allowed().enumeration())
        .ranges(rangesOf(field, false))
        .trait(Variable.Trait.WRITABLE, writable)
        .trait(Variable.Trait.SECRET, field.isSecret())
        // Teaching changes a switch point, which is a setting all the same.
        .trait(Variable.Trait.DYNAMIC, !writable && (whole.dynamic() || whole.isProcessData()));
  }

  static Map<String, Iodd.Place> places(List<IoddField> fields) {
    return fields.stream().collect(Collectors.toUnmodifiableMap(IoddField::name, IoddField::place));
  }

  DeviceDescription model() {
    List<IoddField> fields = variables.fields();
    // A restore writes first what would change the others.
    List<String> settings =
        fields.stream()
            .filter(field -> field.isWritable() && !field.isSecret() && !isUnsaved(field))
            .sorted(Comparator.comparing(field -> !field.modifiesOthers()))
            .map(IoddField::name)
            .toList();
    if (fields.stream().filter(each -> each.isWritable() && each.modifiesOthers()).count()
            * settings.size()
        > MAX_REFRESHES) {
      throw file.refuse(
          function,
          "it has more than the limit of "
              + MAX_REFRESHES
              + " pairs of a setting and a variable that modifies others");
    }
    return new DeviceDescription(
        fields.stream().map(field -> compile(field, settings)).toList(),
        IsduCommands.of(fields, errors()),
        menus.groups(),
        Map.of(),
        List.of(),
        Map.of(),
        settings,
        List.of());
  }

  Iodd source() {
    Map<Integer, Label> events = new HashMap<>(StandardEvents.ALL);
    texts
        .each(
            function.all("EventCollection", "Event"),
            event ->
                Map.entry(
                    (int) XmlTexts.number(event, "code", 0xFFFF), texts.of(event.first("Name"))))
        .stream()
        .filter(event -> !event.getValue().isEmpty())
        .forEach(event -> events.put(event.getKey(), event.getValue()));
    return new Iodd(
        Map.copyOf(events),
        variables.declares(36),
        variables.declares(37),
        places(variables.fields()));
  }

  /** By the indices of IO-Link Safety, even of a variable that has a fault and is left out. */
  boolean isSafety() {
    return function.all("VariableCollection", "Variable").stream()
            .anyMatch(
                variable -> {
                  try {
                    return XmlTexts.number(variable, "index", 0xFFFF) >> 8 == 0x42;
                  } catch (IllegalArgumentException unfit) {
                    return false;
                  }
                })
        || function.all("VariableCollection", "StdVariableRef").stream()
            .anyMatch(each -> each.text("id").contains("FSP_"));
  }

  private boolean isUnsaved(IoddField field) {
    return field.isExcluded() || menus.isButton(field);
  }

  private Variable compile(IoddField field, List<String> settings) {
    Variable.Builder variable = variable(field).trait(Variable.Trait.UNSAVED, isUnsaved(field));
    List<Conditional.Case<Display>> displays = menus.displaysOf(field);
    if (!field.isWritable()
        && (field.variable().isProcessData()
            || displays.stream().anyMatch(each -> !each.value().equals(Display.PLAIN)))) {
      variable.ranges(rangesOf(field, true));
    }
    Rules rules = Display.apply(displays, variable, Rules.NONE);
    Expression validity = variables.validityOf(field);
    if (validity != null) {
      rules = rules.with(Rules.Attribute.VALIDITY, Conditional.of(validity));
    }
    if (field.isWritable() && field.modifiesOthers()) {
      rules =
          rules.related(
              settings.stream().filter(name -> !name.equals(field.name())).toList(), List.of());
    }
    return variable.defaultValue(defaultOf(field)).rules(rules).build();
  }

  /** An integer is served, and on its own also sent, in more bits than it may use. */
  private static List<Range> rangesOf(IoddField field, boolean isMeasurement) {
    IoddType.Simple type = field.element();
    if (!type.allowed().isComplete()) {
      return List.of();
    }
    if (!type.allowed().isAny() || !type.served().isInteger() || type.bits() == 8 * type.bytes()) {
      return type.allowed().limits(isMeasurement);
    }
    boolean signed = type.kind() == DataType.Kind.INTEGER;
    long most = -1L >>> 1 >>> (63 - type.bits() + (signed ? 1 : 0));
    return List.of(new Range(Value.of(signed ? -most - 1 : 0), Value.of(most)));
  }

  private @Nullable Value defaultOf(IoddField field) {
    String text = field.info().attribute("defaultValue");
    if (text == null || field.isSecret()) {
      return null;
    }
    try {
      Value value = IoddValues.parse(field.element().served(), text);
      return field.item().type() instanceof IoddType.ArrayOf array
          ? new Value.Array(Collections.nCopies(array.count(), value))
          : value;
    } catch (IllegalArgumentException unfit) {
      file.warn(field.info(), "its defaultValue does not fit the type, and is left out");
      return null;
    }
  }

  private Map<Integer, Conditional<Command.ResponseCode>> errors() {
    Map<Integer, Conditional<Command.ResponseCode>> errors = new HashMap<>();
    texts.each(
        function.all("ErrorTypeCollection", "ErrorType"),
        error ->
            errors.computeIfAbsent(
                VENDOR_ERROR << 8 | (int) XmlTexts.number(error, "additionalCode", 0xFF),
                key ->
                    Conditional.of(
                        new Command.ResponseCode("MISC_ERROR", texts.of(error.first("Name"))))));
    return Map.copyOf(errors);
  }
}

package io.nameplate.edd.method;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Translations;
import io.nameplate.edd.value.Value;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IllegalFormatException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Fills the placeholders of a message: {@code %{name}}, {@code %[.2f]{name}}, {@code %[L]{0}}. */
final class MessageFormatter {
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "%(?:\\[([^\\]]{0,12})\\]|([-+0-9.]{0,8}[a-zA-Z]))?\\{(\\w{1,255})(?:\\[(\\w{1,255})\\])?\\}");
  private static final Pattern FORMAT =
      Pattern.compile("%?([-+0]{0,2})([1-9]\\d?)?(\\.\\d{1,2})?l{0,2}([diuxXofeEgs])");

  private MessageFormatter() {}

  /** The message at a position, in each language; {@code items} is where the call's items start. */
  static Label fill(BuiltinCall call, int position, int items) {
    Label coded = Label.parse(call.coded(position));
    Map<String, String> translations = new HashMap<>();
    coded
        .translations()
        .forEach((language, text) -> translations.put(language, fill(call, text, language, items)));
    return new Label(fill(call, coded.text(), "en", items), translations);
  }

  /** The options of a choice have semicolons between them. */
  static List<Label> options(String coded) {
    Label all = Label.parse(coded);
    List<String> texts = split(all.text());
    List<Map<String, String>> translations =
        texts.stream().<Map<String, String>>map(text -> new HashMap<>()).toList();
    all.translations()
        .forEach(
            (language, text) -> {
              List<String> parts = split(text);
              // A list of another length would put the wrong words on an option.
              for (int i = 0; parts.size() == texts.size() && i < parts.size(); i++) {
                translations.get(i).put(language, parts.get(i));
              }
            });
    return IntStream.range(0, texts.size())
        .mapToObj(i -> new Label(texts.get(i), translations.get(i)))
        .toList();
  }

  private static List<String> split(String options) {
    return Arrays.stream(options.replaceFirst(";$", "").split(";", -1)).map(String::strip).toList();
  }

  private static String fill(BuiltinCall call, String text, String language, int items) {
    Matcher found = PLACEHOLDER.matcher(text);
    StringBuilder out = new StringBuilder();
    while (found.find() && out.length() <= Operators.MAX_TEXT) {
      String key = found.group(3);
      int item = key.matches("\\d{1,3}") ? items + Integer.parseInt(key) : Integer.MAX_VALUE;
      String name =
          item < call.arguments().size()
              ? call.text(item)
              : call.call().names().getOrDefault(key, key);
      if (Program.holdsItem(name)) {
        name = Operators.text(call.memory().get(name));
      }
      String[] parts = name.split("\\[", 2); // a DD_ITEM may stand for an element
      String index = parts.length > 1 ? parts[1] : found.group(4);
      name = parts[0];
      if (!Program.isLocal(name) && call.interpreter().device.variable(name) == null) {
        throw new EvaluationException("a placeholder of the message names no variable");
      }
      String format = requireNonNullElse(found.group(1), requireNonNullElse(found.group(2), ""));
      found.appendReplacement(
          out,
          Matcher.quoteReplacement(
              shown(
                  call.memory(),
                  new MethodVariables.Slot(name, index == null ? null : index(call, index)),
                  format,
                  language)));
    }
    call.interpreter().limits().step(out.length() / 16);
    return Operators.text(Operators.bounded(found.appendTail(out).toString()));
  }

  private static Value index(BuiltinCall call, String text) {
    return text.matches("\\d{1,9}")
        ? Value.of(Long.parseLong(text))
        : call.memory().get(call.call().names().getOrDefault(text, text));
  }

  private static String shown(
      MethodVariables memory, MethodVariables.Slot slot, String format, String language) {
    Variable variable = memory.describe(slot.name());
    if (format.equals("L") || format.equals("U")) {
      return format.equals("U") ? variable.unit() : in(language, variable.label());
    }
    if (variable.is(Variable.Trait.SECRET)) {
      return "***";
    }
    Value value = slot.index() == null ? memory.get(slot.name()) : memory.get(slot);
    if (value instanceof Value.Text text) {
      value = new Value.Text(Translations.in(language, Operators.beforeNul(text.value())));
    }
    if (!format.isEmpty()) {
      return printf(format, value);
    }
    if (slot.index() != null && !variable.isArray()) {
      return printf("d", value);
    }
    List<Label> meanings = ValueText.meanings(variable, value);
    return meanings.isEmpty()
        ? ValueText.format(variable.type(), value)
        : meanings.stream().map(each -> in(language, each)).collect(Collectors.joining(", "));
  }

  private static String in(String language, Label label) {
    return label.translations().getOrDefault(language, label.text());
  }

  private static String printf(String format, Value value) {
    Matcher parts = FORMAT.matcher(format);
    try {
      if (parts.matches()) {
        String start = "%" + parts.group(1) + requireNonNullElse(parts.group(2), "");
        String precise = start + requireNonNullElse(parts.group(3), "") + parts.group(4);
        return switch (parts.group(4)) {
          case "d", "i", "u" -> String.format(Locale.ROOT, start + "d", Operators.integer(value));
          case "x", "X", "o" ->
              String.format(Locale.ROOT, start + parts.group(4), Operators.integer(value));
          case "s" -> String.format(Locale.ROOT, precise, Operators.text(value));
          default -> String.format(Locale.ROOT, precise, Operators.real(value));
        };
      }
    } catch (IllegalFormatException contradiction) {
      throw new EvaluationException("the flags of the format " + format + " do not go together");
    }
    throw new EvaluationException("unknown format " + format);
  }
}

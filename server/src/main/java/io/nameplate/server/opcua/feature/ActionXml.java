package io.nameplate.server.opcua.feature;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.host.HostException;
import io.nameplate.host.method.RunningMethod;
import io.nameplate.server.format.XmlText;
import io.nameplate.server.opcua.convert.Languages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * The documents of an action. FDI's own schema is not at hand in full, so these are ours: see
 * docs/schemas/action.xsd. Of FDI's, the answers to an acknowledgement and to an input are read
 * too.
 */
final class ActionXml {
  static final String NAMESPACE = "urn:nameplate:action";

  private ActionXml() {}

  /** The answer to the question with this number. */
  record Response(int question, String text) {}

  /** The texts of the arguments by name. No document means no arguments. */
  static Map<String, String> arguments(String xml) {
    Map<String, String> arguments = new LinkedHashMap<>();
    for (Element argument :
        xml.isBlank() ? List.<Element>of() : XmlText.children(XmlText.parse(xml, "Arguments"))) {
      if (!argument.getLocalName().equals("Argument")
          || arguments.put(argument.getAttribute("name"), argument.getTextContent()) != null) {
        throw new HostException("Arguments holds one Argument element for each name");
      }
    }
    return arguments;
  }

  static Response response(String xml, RunningMethod.State state) {
    Element root = XmlText.parse(xml, "Response", "ActionResponse");
    if (root.getLocalName().equals("ActionResponse")) {
      // It has no number, so it answers the open question, if that is of its kind.
      return new Response(state.number(), answer(only(root), state.prompt()));
    }
    String question = root.getAttribute("question");
    if (!question.matches("\\d{1,9}")) {
      throw new HostException(
          "a Response gives the number of its question in the attribute 'question'");
    }
    return new Response(Integer.parseInt(question), root.getTextContent());
  }

  private static String answer(Element response, @Nullable Prompt asked) {
    if (response.getLocalName().equals("AcknowledgementResponse")
        && asked instanceof Prompt.Acknowledge) {
      return "";
    }
    if (!response.getLocalName().equals("InputResponse")
        || !(asked instanceof Prompt.Input input)) {
      throw new HostException("no open question takes the answer " + response.getLocalName());
    }
    Element value = only(response);
    DataType type = input.variable().type();
    // FDI's spelling of octets, times and arrays is not known, and a guess could be a wrong value.
    if (!value.getLocalName().equals("InputValue")
        || input.variable().isArray()
        || !(type.isNumber() || type.kind() == DataType.Kind.ASCII)) {
      throw new HostException("an InputResponse holds an InputValue, for a single number or text");
    }
    while (!XmlText.children(value).isEmpty()) {
      value = only(value);
    }
    if (value.getTextContent().isBlank()) {
      throw new HostException("the InputValue holds no text");
    }
    return value.getTextContent();
  }

  private static Element only(Element parent) {
    List<Element> children = XmlText.children(parent);
    if (children.size() != 1) {
      throw new HostException(parent.getLocalName() + " holds one element");
    }
    return children.get(0);
  }

  static String of(RunningMethod action, Languages languages) {
    RunningMethod.State state = action.state();
    Function<Label, String> text = label -> requireNonNullElse(languages.text(label).text(), "");
    Element root =
        XmlText.root(
            NAMESPACE, "Action", "name", action.method().name(), "state", nameOf(state.phase()));
    state.messages().forEach(message -> XmlText.addText(root, "Message", text.apply(message)));
    Prompt prompt = state.prompt();
    if (prompt instanceof Prompt.Delay delay) {
      XmlText.add(root, "Delay", "milliseconds", delay.duration().toMillis());
    } else if (prompt != null) {
      Element question =
          XmlText.add(
              root,
              "Question",
              "number",
              state.number(),
              "kind",
              prompt.getClass().getSimpleName());
      XmlText.addText(question, "Text", text.apply(prompt.text()));
      if (prompt instanceof Prompt.Choice choice) {
        IntStream.range(0, choice.options().size())
            .forEach(
                i ->
                    XmlText.addText(
                        question, "Option", text.apply(choice.options().get(i)), "value", i));
      } else if (prompt instanceof Prompt.Input input) {
        describe(question, input, text);
      }
    }
    MethodRun.Result result = state.result();
    DataType type = action.method().result();
    if (result != null && result.status().isBad()) {
      XmlText.addText(root, "Error", result.status().detail());
    } else if (result != null && type != null && result.value() != null) {
      XmlText.addText(root, "Result", ValueText.format(type, result.value()));
    }
    return XmlText.text(root);
  }

  private static void describe(Element question, Prompt.Input input, Function<Label, String> text) {
    Variable variable = input.variable();
    Value current = input.current();
    Enumeration listed = variable.enumeration();
    XmlText.addText(
        question,
        "Value",
        current == null ? "" : ValueText.format(variable.type(), current),
        "label",
        text.apply(variable.label()),
        "type",
        ValueText.type(variable),
        "unit",
        variable.unit(),
        "range",
        ValueText.ranges(variable),
        "secret",
        variable.is(Variable.Trait.SECRET));
    if (listed != null && listed.kind() == Enumeration.Kind.VALUES) {
      listed
          .entries()
          .forEach(
              entry ->
                  XmlText.addText(
                      question, "Option", text.apply(entry.label()), "value", entry.value()));
    }
  }

  private static String nameOf(RunningMethod.Phase phase) {
    return Stream.of(phase.name().split("_", -1))
        .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
        .collect(joining());
  }
}

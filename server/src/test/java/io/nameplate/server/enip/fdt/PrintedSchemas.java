package io.nameplate.server.enip.fdt;

import io.nameplate.server.format.XmlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Assumptions;
import org.w3c.dom.Attr;
import org.w3c.dom.Element;

/**
 * Checks documents against the XDR schemas as IEC TR 62453-502 prints them, with their slips
 * mended.
 */
final class PrintedSchemas {
  private static final Pattern TYPE =
      Pattern.compile("<ElementType name=\"(\\w+)\"[^>]*>(.*?)</ElementType>", Pattern.DOTALL);
  private static final Pattern PART =
      Pattern.compile("<(attribute|element|group|/group)\\b([^>]*)>");
  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "<AttributeType name=\"(\\w+)\" dt:type=\"([\\w.]+)\"(?: dt:values=\"([^\"]*)\")?");

  private final Map<String, Type> types = new HashMap<>();
  private final Map<String, Predicate<String>> values = new HashMap<>();

  /**
   * Whether each attribute is required, and the children's names in order, each with a semicolon.
   */
  private record Type(Map<String, Boolean> attributes, Pattern content) {}

  PrintedSchemas(Path shared) throws IOException {
    String text =
        Files.readString(shared.resolve("standards/iec-tr-62453-502-fdt-cip-xml.txt"))
            .replace("\"*/>", "\"*\"/>")
            // A page break has put the end of Format's group before its last element.
            .replaceAll(
                "(?s)</group>\\s*</ElementType>\\s*```\\s*```\\s*(<element type=\"fdt:ChannelReference\")",
                "$1");
    int common = text.indexOf("<Schema name=\"FDTICIPDTMParameterSchema");
    TYPE.matcher(text)
        .results()
        .forEach(
            type -> {
              String prefix = type.start() < common ? "cip:" : "";
              types.put(prefix + type.group(1), type(type.group(2), prefix));
            });
    ATTRIBUTE
        .matcher(text)
        .results()
        .forEach(each -> values.put(each.group(1), values(each.group(2), each.group(3))));
    values.put(
        "assemblySize", values("ui2", null)); // printed as one byte, which real assemblies exceed
  }

  static Path shared() {
    Path shared = Path.of(System.getProperty("nameplate.shared", "absent"));
    Assumptions.assumeTrue(
        Files.isDirectory(shared.resolve("standards")),
        "the standards and real files are not at hand");
    return shared;
  }

  private static Type type(String body, String prefix) {
    Map<String, Boolean> attributes = new HashMap<>();
    StringBuilder content = new StringBuilder();
    String group = null;
    for (MatchResult part : PART.matcher(body).results().toList()) {
      String rest = part.group(2);
      String name = rest.replaceAll("(?s).*type=\"([^\"]*)\".*", "$1");
      boolean optional = rest.contains("minOccurs=\"0\"");
      String times =
          rest.contains("maxOccurs=\"*\"") ? (optional ? "*+" : "++") : optional ? "?" : "";
      switch (part.group(1)) {
        case "attribute" -> attributes.put(name, rest.contains("\"yes\""));
        case "element" ->
            content
                .append("(?:")
                .append(name.contains(":") ? name : prefix + name)
                .append(";)")
                .append(group == null ? times : "|");
        case "group" -> {
          group = times;
          content.append("(?:");
        }
        default -> {
          content.append("(?!))").append(group);
          group = null;
        }
      }
    }
    return new Type(attributes, Pattern.compile(content.toString()));
  }

  private static Predicate<String> values(String type, String listed) {
    return switch (type) {
      case "ui1", "ui2", "ui4" ->
          text -> text.matches("\\d+") && Long.parseLong(text) < 1L << (8 * (type.charAt(2) - '0'));
      case "i2" -> text -> Integer.parseInt(text) == (short) Integer.parseInt(text);
      case "boolean" -> text -> text.matches("[01]");
      case "bin.hex" -> text -> text.matches("(\\p{XDigit}{2})*");
      case "enumeration" -> List.of(listed.split("\\s+"))::contains;
      default -> text -> true;
    };
  }

  /** The faults of an element and all below it. The base schema, {@code fdt:}, is not printed. */
  List<String> faults(Element element) {
    List<String> faults = new ArrayList<>();
    String name = element.getTagName();
    Type type = types.get(name);
    if (type != null) {
      String children =
          XmlText.children(element).stream()
              .map(child -> child.getTagName() + ";")
              .collect(Collectors.joining());
      if (!type.content().matcher(children).matches()) {
        faults.add(name + " holds " + children);
      }
      type.attributes()
          .forEach(
              (attribute, required) -> {
                if (required && !element.hasAttribute(attribute)) {
                  faults.add(name + " lacks " + attribute);
                }
              });
      for (int i = 0; i < element.getAttributes().getLength(); i++) {
        Attr each = (Attr) element.getAttributes().item(i);
        if (!each.getName().startsWith("xmlns")
            && !(type.attributes().containsKey(each.getName())
                && values.getOrDefault(each.getLocalName(), text -> true).test(each.getValue()))) {
          faults.add(name + " has " + each);
        }
      }
    } else if (!name.startsWith("fdt:") && !name.equals("List")) {
      faults.add(name + " is unknown");
    }
    XmlText.children(element).forEach(child -> faults.addAll(faults(child)));
    return faults;
  }
}

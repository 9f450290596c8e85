package io.nameplate.packages.input;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An element of an XML description, by its local name, with its line. Text content is left out. */
public record XmlElement(
    String name, Map<String, String> attributes, List<XmlElement> children, int line) {
  /** Stands for an element that is absent, so that a path can be followed without checks. */
  public static final XmlElement NONE = new XmlElement("", Map.of(), List.of(), 0);

  public boolean isPresent() {
    return line > 0;
  }

  public @Nullable String attribute(String key) {
    return attributes.get(key);
  }

  /** Empty if it is absent. */
  public String text(String key) {
    return attributes.getOrDefault(key, "");
  }

  /** An {@code xs:boolean}. */
  public boolean flag(String key, boolean otherwise) {
    String word = text(key).strip();
    return word.isEmpty() ? otherwise : word.equalsIgnoreCase("true") || word.equals("1");
  }

  /** The elements at the end of a path of names. */
  public List<XmlElement> all(String... path) {
    List<XmlElement> found = List.of(this);
    for (String step : path) {
      found =
          found.stream()
              .flatMap(each -> each.children.stream())
              .filter(each -> each.name.equals(step))
              .toList();
    }
    return found;
  }

  /** The first of them, or {@link #NONE}. */
  public XmlElement first(String... path) {
    List<XmlElement> found = all(path);
    return found.isEmpty() ? NONE : found.get(0);
  }
}

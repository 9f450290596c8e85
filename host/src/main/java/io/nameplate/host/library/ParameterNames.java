package io.nameplate.host.library;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.host.HostException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the parameters that a user means by a name or a label. */
public final class ParameterNames {
  private static final Pattern BLANKS = Pattern.compile("[\\s\\h]+");

  private ParameterNames() {}

  /**
   * The variables that hold the values which an entry names, in any letter case. An entry is a
   * name, a label in any language, or several names with blanks between them.
   */
  public static Set<String> matching(Parameters parameters, String entry) {
    Set<String> found = new LinkedHashSet<>();
    List<String> words = BLANKS.splitAsStream(entry).filter(word -> !word.isEmpty()).toList();
    List<List<String>> byName =
        words.stream()
            .map(
                word ->
                    parameters.all().stream()
                        .map(Variable::name)
                        .filter(word::equalsIgnoreCase)
                        .toList())
            .toList();
    if (byName.stream().noneMatch(List::isEmpty)) {
      byName.stream()
          .flatMap(List::stream)
          .forEach(name -> found.addAll(holding(parameters, name)));
    }
    labelled(parameters, entry).forEach(name -> found.addAll(holding(parameters, name)));
    return found;
  }

  /**
   * The same, but throws {@link HostException} if there is none. {@code list} is where the entry
   * stands.
   */
  public static Set<String> require(Parameters parameters, String list, String entry) {
    Set<String> found = matching(parameters, entry);
    if (found.isEmpty()) {
      throw new HostException(
          list + " names " + entry + ", which is no name or label of a parameter of the device");
    }
    return found;
  }

  /** The variables that hold the value which a name shows, scaled or as a member of a block. */
  public static List<String> holding(Parameters parameters, String name) {
    String raw = parameters.storedName(name);
    // A member of an assembly is named after the Param that it holds.
    return Stream.of(raw, raw.substring(raw.lastIndexOf('/') + 1))
        .map(parameters::storedName)
        .filter(each -> parameters.find(each) != null)
        .distinct()
        .toList();
  }

  /** The names of the variables with this label, in any language and letter case. */
  public static List<String> labelled(Parameters parameters, String entry) {
    String label = plain(entry);
    return parameters.all().stream()
        // What scaling adds is labelled by its own last name, which is the same for all.
        .filter(variable -> parameters.storedName(variable.name()).equals(variable.name()))
        .filter(
            variable ->
                Stream.concat(
                        Stream.of(variable.label().text()),
                        variable.label().translations().values().stream())
                    .anyMatch(text -> plain(text).equalsIgnoreCase(label)))
        .map(Variable::name)
        .toList();
  }

  private static String plain(String text) {
    return BLANKS.matcher(text).replaceAll(" ").strip();
  }

  /** Whether a variable has an offline value of its own, as opposed to being a view of another. */
  public static boolean isStored(Parameters parameters, Variable variable) {
    String parentName = variable.parent();
    Variable parent = parentName == null ? null : parameters.find(parentName);
    return (parentName == null || (parent != null && parent.is(Variable.Trait.STRUCTURE)))
        && variable.rules().target() == null
        && !variable.is(Variable.Trait.STRUCTURE)
        && !variable.is(Variable.Trait.SECRET);
  }
}

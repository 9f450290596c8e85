package io.nameplate.packages.iodd;

import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the user interface: the groups, the buttons, and how each number is shown. */
final class MenuReader {
  /** The entries of all roles, with the menus that several others name written out. */
  private static final int MAX_ENTRIES = 500_000;

  private static final int MAX_DEPTH = 16;
  private static final List<String> ROLES = List.of("Observer", "Maintenance", "Specialist");
  private static final List<String> TOPICS =
      List.of("Identification", "Parameter", "Observation", "Diagnosis");

  private final XmlFile file;
  private final XmlTexts texts;
  private final VariableReader variables;
  private final Map<String, XmlElement> menus = new HashMap<>();
  private final Map<String, Set<Conditional.Case<Display>>> displays = new HashMap<>();
  private final Set<String> faulty = new HashSet<>();
  private final Set<String> buttons = new HashSet<>();
  private final List<Group> groups = new ArrayList<>();
  private long entries;

  MenuReader(XmlFile file, XmlTexts texts, VariableReader variables, XmlElement userInterface) {
    this.file = file;
    this.texts = texts;
    this.variables = variables;
    for (XmlElement reference : userInterface.all("ProcessDataRefCollection", "ProcessDataRef")) {
      texts.each(
          reference.children(),
          info -> show(info, named(reference.text("processDataId"), info), Expression.always()));
    }
    for (XmlElement menu : userInterface.all("MenuCollection", "Menu")) {
      menus.putIfAbsent(menu.text("id").strip(), menu);
      texts.each(
          menu.children().stream().filter(entry -> entry.first("Button").isPresent()).toList(),
          entry ->
              buttons.addAll(
                  named(entry.text("variableId"), entry).stream().map(IoddField::name).toList()));
    }
    for (String topic : TOPICS) {
      // A role sees at least what the ones before it do.
      Optional<Group> widest = Optional.empty();
      for (String role : ROLES) {
        XmlElement reference = userInterface.first(role + "RoleMenuSet", topic + "Menu");
        Optional<Group> group =
            reference.isPresent()
                ? menu(reference, Expression.always(), Label.of(topic), new HashSet<>())
                : Optional.empty();
        widest = group.isPresent() ? group : widest;
      }
      widest.ifPresent(groups::add);
    }
  }

  List<Group> groups() {
    return distinct(groups);
  }

  boolean isButton(IoddField field) {
    return buttons.contains(field.name());
  }

  /** In order of preference. After a fault, an entry that says nothing must not stand in. */
  List<Conditional.Case<Display>> displaysOf(IoddField field) {
    return displays.getOrDefault(field.name(), Set.of()).stream()
        .filter(each -> !each.value().equals(Display.PLAIN) || !faulty.contains(field.name()))
        .toList();
  }

  /** {@code when} is null below a condition that cannot be evaluated. */
  private Optional<Group> menu(
      XmlElement reference, @Nullable Expression when, Label unnamed, Set<String> above) {
    String id = reference.text("menuId").strip();
    XmlElement menu = menus.get(id);
    if (menu == null || !above.add(id)) {
      file.warn(
          reference,
          "the menu "
              + XmlTexts.shortened(id)
              + (menu == null ? " does not exist" : " lies within itself, and is shown once"));
      return Optional.empty();
    }
    if (above.size() > MAX_DEPTH) {
      throw file.refuse(reference, "its menus are nested deeper than the limit of " + MAX_DEPTH);
    }
    count(menu, menu.children().size());
    Set<String> members = new LinkedHashSet<>();
    List<Group> inner = new ArrayList<>();
    for (XmlElement entry : menu.children()) {
      if (entry.name().equals("MenuRef")) {
        menu(entry, and(when, entry.first("Condition")), Label.NONE, above).ifPresent(inner::add);
      } else if (entry.name().endsWith("Ref")) {
        texts.each(
            List.of(entry),
            each -> {
              List<IoddField> fields = named(each.text("variableId"), each);
              fields.forEach(field -> members.add(field.name()));
              return show(each, fields, when);
            });
      }
    }
    above.remove(id);
    String name = IoddField.identifier(XmlTexts.shortened(id, 255));
    Label label =
        Stream.of(texts.of(menu.first("Name")), unnamed)
            .filter(each -> !each.isEmpty())
            .findFirst()
            .orElse(Label.of(name));
    return members.isEmpty() && inner.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Group(
                name.isEmpty() ? "Menu" : name,
                label,
                Label.NONE,
                List.copyOf(members),
                distinct(inner)));
  }

  private @Nullable Expression and(@Nullable Expression outer, XmlElement condition) {
    if (outer == null || !condition.isPresent()) {
      return outer;
    }
    try {
      Expression own = variables.condition(condition);
      return outer instanceof Expression.Constant ? own : new Expression.Binary("&&", outer, own);
    } catch (IllegalArgumentException fault) {
      file.warn(condition, fault.getMessage() + "; the menu's units and scalings are left out");
      return null;
    }
  }

  private List<IoddField> named(String id, XmlElement reference) {
    List<IoddField> fields = variables.named(id, reference);
    count(reference, fields.size());
    return fields;
  }

  /** The scaling of a whole record would say nothing of its items. */
  private boolean show(XmlElement entry, List<IoddField> fields, @Nullable Expression when) {
    List<String> numbers =
        fields.stream()
            .filter(field -> field.element().served().isNumber())
            .filter(field -> field.item().subindex() == 0 || entry.attribute("subindex") != null)
            .map(IoddField::name)
            .toList();
    if (numbers.isEmpty() || when == null) {
      return faulty.addAll(numbers);
    }
    try {
      Conditional.Case<Display> shown = new Conditional.Case<>(when, Display.of(entry, file));
      numbers.forEach(
          name -> displays.computeIfAbsent(name, key -> new LinkedHashSet<>()).add(shown));
      return true;
    } catch (IllegalArgumentException fault) {
      file.warn(entry, fault.getMessage() + "; this scaling is left out");
      return faulty.addAll(numbers);
    }
  }

  private void count(XmlElement at, int more) {
    entries += 1 + more;
    if (entries > MAX_ENTRIES) {
      throw file.refuse(at, "its menus have more than the limit of " + MAX_ENTRIES + " entries");
    }
  }

  /** Files repeat a menu for each unit, which makes one group. */
  private static List<Group> distinct(List<Group> siblings) {
    Set<List<Object>> seen = new HashSet<>();
    Set<String> names = new HashSet<>();
    List<Group> kept = new ArrayList<>();
    for (Group each : siblings) {
      if (seen.add(contentOf(each))) {
        String name = each.name();
        while (!names.add(name)) {
          name += "_" + (kept.size() + 1);
        }
        kept.add(new Group(name, each.label(), each.help(), each.variables(), each.groups()));
      }
    }
    return kept;
  }

  private static List<Object> contentOf(Group group) {
    return List.of(
        group.label().text(),
        group.variables(),
        group.groups().stream().map(MenuReader::contentOf).toList());
  }
}

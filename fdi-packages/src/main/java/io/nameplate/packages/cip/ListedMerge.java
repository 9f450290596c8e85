package io.nameplate.packages.cip;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.ContentId;
import io.nameplate.packages.Description;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Adds the parameters that a device has listed to the description that fits it. The file's names
 * keep their meaning, and no newcomer is a way round the file's rules.
 */
public final class ListedMerge {
  private static final String SUFFIX = "_device";
  private static final String OTHERS = "OtherParameters";
  private static final int MAX_LINK_STEPS = 8;

  private record Extended(String file) implements Description.Source {
    @Override
    public boolean namesModel() {
      return false;
    }

    @Override
    public Optional<String> madeFrom() {
      return Optional.of(file);
    }
  }

  private final Description matched;
  private final ListedEds listed;
  private final Function<Header, Set<Variable.Trait>> guards;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<String, Variable> original;
  private final List<Command> commands;

  /** By attribute, or by instance for a command that names none, the file's variables there. */
  private final Map<Header, Set<String>> described = new HashMap<>();

  private final Set<String> located = new HashSet<>();
  private final Map<Header, ListedEds.Item> byValue = new HashMap<>();

  /** By keyword, the name under which each listed parameter is served. */
  private final Map<String, String> names = new HashMap<>();

  private ListedMerge(
      Description matched, ListedEds listed, Function<Header, Set<Variable.Trait>> guards) {
    this.matched = matched;
    this.listed = listed;
    this.guards = guards;
    matched.model().variables().forEach(each -> variables.put(each.name(), each));
    original = Map.copyOf(variables);
    commands = new ArrayList<>(matched.model().commands());
    for (Command command : commands) {
      Set<String> there =
          described.computeIfAbsent(Header.of(command).withService(0), key -> new HashSet<>());
      for (List<String> carried : List.of(command.gives(), command.sets())) {
        there.addAll(carried);
        located.addAll(carried);
      }
    }
    listed.items().forEach(item -> byValue.put(item.value(), item));
  }

  /**
   * Gives {@code matched} itself if it has all that is listed.
   *
   * @param guards the traits of a parameter that stands for an attribute
   */
  public static Description of(
      Description matched, ListedEds listed, Function<Header, Set<Variable.Trait>> guards) {
    return new ListedMerge(matched, listed, guards).merge();
  }

  private Description merge() {
    List<ListedEds.Item> newcomers = new ArrayList<>();
    for (ListedEds.Item item : listed.items()) {
      String name = item.variable().name();
      if (isInFile(item)) {
        names.put(item.keyword(), name);
      } else {
        names.put(item.keyword(), free(name, original.keySet()));
        newcomers.add(item);
      }
      // What the device says of a value holds for the file's view of it too.
      Set<Variable.Trait> marks = marksOf(item);
      Set<String> views =
          new HashSet<>(described.getOrDefault(item.value().withService(0), Set.of()));
      if (isInFile(item)) {
        views.add(name);
      }
      views.forEach(view -> variables.computeIfPresent(view, (key, old) -> with(old, marks)));
    }
    newcomers.forEach(this::add);
    if (variables.equals(original)) {
      return matched;
    }
    DeviceDescription model = matched.model();
    boolean generic = matched.kind() == Description.Kind.GENERIC;
    return new Description(
        new ContentId()
            .add(matched.id())
            .add(listed.text())
            .named(generic ? listed.device().productName() : matched.product().productName()),
        matched.kind(),
        matched.fileName(),
        matched.product(),
        generic ? Set.of(listed.device().majorRevision()) : matched.majorRevisions(),
        matched.version(),
        model.with(List.copyOf(variables.values()), commands, groups(), model.connections()),
        matched.attachments(),
        matched.signature(),
        new Extended(matched.listedId()));
  }

  /**
   * Whether the file has this very parameter under its name. A device cuts a name to 16 characters,
   * and may have none.
   */
  private boolean isInFile(ListedEds.Item item) {
    Variable own = item.variable();
    Variable same = original.get(own.name());
    if (same == null || !located.contains(own.name())) {
      return false;
    }
    String label = own.label().text();
    return viewsOf(item).contains(own.name())
        || (same.type().equals(own.type())
            && (label.equals(own.name())
                || same.label().text().regionMatches(true, 0, label, 0, label.length())));
  }

  private void add(ListedEds.Item item) {
    String name = requireNonNull(names.get(item.keyword()));
    Variable own = with(item.variable(), marksOf(item));
    List<Variable> views =
        viewsOf(item).stream().map(original::get).filter(Objects::nonNull).toList();
    // Instance N of the Parameter object may be the file's ParamN, wherever the file has that.
    boolean secret =
        Stream.concat(
                Stream.concat(views.stream(), Stream.of(own)),
                Stream.ofNullable(original.get(own.name())))
            .anyMatch(each -> each.is(Variable.Trait.SECRET));
    boolean writable =
        own.is(Variable.Trait.WRITABLE)
            && !matched.product().safety()
            && (views.isEmpty() || matched.kind() == Description.Kind.GENERIC);
    Variable.Builder variable =
        own.toBuilder()
            .name(name)
            .trait(Variable.Trait.SECRET, secret)
            .trait(Variable.Trait.WRITABLE, writable);
    Scaling scaling = own.scaling();
    if (scaling != null && names.keySet().containsAll(scaling.links())) {
      variable.scaling(
          new Scaling(
              renamed(scaling.multiplier()),
              renamed(scaling.divisor()),
              renamed(scaling.base()),
              renamed(scaling.offset()),
              scaling.places()));
    } else if (scaling != null) {
      variable.scaling(null).unit("");
    }
    variables.put(name, variable.build());
    for (Command command : item.commands()) {
      if (command.operation() == Command.Operation.READ ? !secret : writable) {
        commands.add(
            EdsMerge.renamed(
                command,
                command.name() + SUFFIX,
                keyword -> keyword.equals(item.keyword()) ? name : null));
      }
    }
  }

  /** The attributes that a write of it sets. A link may lead to another parameter. */
  private List<Header> reachOf(ListedEds.Item item) {
    List<Header> reach = new ArrayList<>(List.of(item.value()));
    ListedEds.Item at = item;
    while (at != null && at.link() != null && reach.size() < MAX_LINK_STEPS) {
      reach.add(at.link());
      at = byValue.get(at.link());
    }
    return reach;
  }

  private Set<Variable.Trait> marksOf(ListedEds.Item item) {
    Set<Variable.Trait> marks = EnumSet.noneOf(Variable.Trait.class);
    for (Header at : reachOf(item)) {
      marks.addAll(guards.apply(at));
      ListedEds.Item there = byValue.get(at);
      Stream.of(Variable.Trait.OUTPUT, Variable.Trait.COMMAND)
          .filter(trait -> there != null && there.variable().is(trait))
          .forEach(marks::add);
    }
    return marks;
  }

  /** The file's variables on the attributes that it reaches. */
  private Set<String> viewsOf(ListedEds.Item item) {
    return reachOf(item).stream()
        .flatMap(
            at -> Stream.of(at.withService(0), new Header(0, at.classId(), at.instance(), null)))
        .flatMap(at -> described.getOrDefault(at, Set.of()).stream())
        .collect(toSet());
  }

  private List<Group> groups() {
    Map<String, Group> groups = new LinkedHashMap<>();
    matched.model().groups().forEach(each -> groups.put(each.name(), each));
    for (Group group : listed.groups()) {
      String name = ListedEds.nameOf(group);
      Group same = groups.get(name);
      List<String> members =
          group.variables().stream()
              .map(names::get)
              .filter(each -> each != null && !(name.equals(OTHERS) && original.containsKey(each)))
              .toList();
      if (same != null && same.label().text().equalsIgnoreCase(group.label().text())) {
        List<String> both =
            Stream.concat(same.variables().stream(), members.stream()).distinct().toList();
        groups.put(
            name,
            new Group(
                name,
                same.label(),
                same.help(),
                both,
                same.groups(),
                same.methods(),
                same.offline()));
      } else if (!members.isEmpty()) {
        String given = free(name, groups.keySet());
        groups.put(given, new Group(given, group.label(), group.help(), members, List.of()));
      }
    }
    return List.copyOf(groups.values());
  }

  private Scaling.Term renamed(Scaling.Term term) {
    return term.link() == null ? term : new Scaling.Term(term.constant(), names.get(term.link()));
  }

  private static Variable with(Variable variable, Set<Variable.Trait> traits) {
    Variable.Builder marked = variable.toBuilder();
    traits.forEach(trait -> marked.trait(trait, true));
    return marked.build();
  }

  private static String free(String name, Set<String> taken) {
    return taken.contains(name) ? free(name + SUFFIX, taken) : name;
  }
}

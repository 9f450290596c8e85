package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Selection;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The commands of a description, by the variables that they read and write. Immutable. */
@SuppressWarnings("ReferenceEquality") // comparing commands by value would walk their layouts
final class CommandIndex {
  private final Function<String, Variable> variables;
  private final Map<String, List<FieldLocation>> locations = new HashMap<>();
  private final Map<String, List<Command>> writers = new HashMap<>();
  private final Map<String, List<Command>> named = new HashMap<>();

  CommandIndex(
      List<Command> commands, Function<String, Variable> variables, @Nullable String connection) {
    this.variables = variables;
    Set<String> readable = new HashSet<>();
    for (Command command : commands) {
      named.computeIfAbsent(command.name(), name -> new ArrayList<>(1)).add(command);
      command
          .sets()
          .forEach(name -> writers.computeIfAbsent(name, key -> new ArrayList<>(1)).add(command));
      Set<String> selectors = command.request().fieldsByVariable().keySet();
      command.gives().stream().filter(name -> !selectors.contains(name)).forEach(readable::add);
    }
    readsOf(commands).forEach(layouts -> addSource(layouts, readable, connection));
    locations.replaceAll((name, found) -> preferred(found, connection));
    writers
        .values()
        .forEach(
            found ->
                found.sort(Comparator.comparingInt(command -> command.request().fields().size())));
  }

  /** The locations that can give a variable, or elements of it, in order of preference. */
  List<FieldLocation> locationsOf(String name) {
    return locations.getOrDefault(name, List.of());
  }

  /** All transactions and variants of a COMMAND. */
  List<Command> named(String command) {
    return named.getOrDefault(command, List.of());
  }

  /** The block of an EDS that holds a variable, if one does. */
  @Nullable ReadSource blockOf(String name) {
    List<FieldLocation> found = locationsOf(name);
    return found.isEmpty() || found.get(0).views().get(0).command().block() == null
        ? null
        : found.get(0).source();
  }

  boolean hasWriter(String name) {
    return writers.containsKey(name);
  }

  /** All WRITE commands that carry a variable, the one with the least besides first. */
  List<Command> writersOf(String name) {
    return writers.getOrDefault(name, List.of());
  }

  /**
   * The WRITE command that carries all of a variable and the least besides, or else several that
   * carry its elements between them. Only those count whose HEADER applies under these values.
   */
  List<Command> writersOf(String name, Function<String, Value> values) {
    Variable variable = variables.apply(name);
    List<Command> parts = new ArrayList<>();
    Set<Integer> covered = new HashSet<>();
    for (Command command : writersOf(name)) {
      if (!command.variant().when().holds(values)) {
        continue;
      }
      List<Field> fields = requireNonNull(command.request().fieldsByVariable().get(name));
      if (isWhole(variable, fields)) {
        return List.of(command);
      }
      if (covered.addAll(fields.stream().map(Field::element).toList())) {
        parts.add(command);
      }
    }
    if (parts.isEmpty() || covered.size() < variable.elements()) {
      throw new StatusException(
          Status.Code.NOT_WRITABLE,
          parts.isEmpty()
              ? "no command writes the parameter at present"
              : "no command writes some elements of this array");
    }
    return parts;
  }

  boolean shareWriter(String one, String other) {
    List<Command> first = writers.get(one);
    List<Command> second = writers.get(other);
    if (first != null || second != null) {
      return first != null && second != null && first.get(0) == second.get(0);
    }
    return blockOf(one) != null && blockOf(one) == blockOf(other);
  }

  /** The request that reads the very data that a WRITE command sets, if there is one. */
  @Nullable ReadSource mirrorOf(Command write) {
    Target get = write.target().forReading();
    if (get == null || write.request().fields().isEmpty()) {
      return null;
    }
    return write.request().fieldsByVariable().keySet().stream()
        .flatMap(name -> locationsOf(name).stream())
        .filter(
            location -> {
              Command read = location.views().get(0).command();
              return read.target().equals(get)
                  && read.request().fields().isEmpty()
                  && read.reply().equals(write.request())
                  && read.reply().constants().isEmpty();
            })
        .map(FieldLocation::source)
        .findFirst()
        .orElse(null);
  }

  static boolean isWhole(Variable variable, List<Field> fields) {
    if (variable.is(Variable.Trait.VARYING)) {
      return fields.stream().allMatch(field -> field.element() == Field.WHOLE);
    }
    return !variable.isArray()
        || fields.stream().mapToInt(Field::element).distinct().count() == variable.elements();
  }

  /** The READ commands, with the rival blocks of one attribute together. */
  private static List<List<Command>> readsOf(List<Command> commands) {
    List<List<Command>> reads = new ArrayList<>();
    Map<Target, List<Command>> rivals = new HashMap<>();
    for (Command command : commands) {
      if (command.operation() != Command.Operation.READ) {
        continue;
      }
      List<Command> layouts =
          command.block() == null
              ? new ArrayList<>()
              : rivals.computeIfAbsent(command.target(), target -> new ArrayList<>());
      if (layouts.isEmpty()) {
        reads.add(layouts);
      }
      layouts.add(command);
    }
    return reads;
  }

  /**
   * A variable in the REQUEST of a read selects what is read. It has its present value if it is
   * LOCAL or another command reads it, and else its default.
   */
  private void addSource(List<Command> layouts, Set<String> readable, @Nullable String connection) {
    Layout request = layouts.get(0).request();
    Map<String, List<Field>> selectors = new LinkedHashMap<>();
    Message fixed = Message.blank(request);
    for (Map.Entry<String, List<Field>> each : request.fieldsByVariable().entrySet()) {
      Variable selector = variables.apply(each.getKey());
      Value initial = selector.defaultValue();
      if (selector.is(Variable.Trait.LOCAL) || readable.contains(selector.name())) {
        selectors.put(selector.name(), each.getValue());
        continue;
      }
      if (initial == null) {
        return; // without its request data the command reads nothing
      }
      try {
        fixed = fixed.with(each.getValue(), initial);
      } catch (UnrepresentableException misfit) {
        return;
      }
    }
    ReadSource source = new ReadSource(layouts, fixed, selectors, connection);
    Map<String, List<FieldLocation.View>> views = new LinkedHashMap<>();
    for (Command layout : layouts) {
      List<Field> secrets =
          layout.reply().fields().stream()
              .filter(field -> variables.apply(field.variable()).is(Variable.Trait.SECRET))
              .toList();
      layout
          .reply()
          .fieldsByVariable()
          .forEach(
              (name, fields) -> {
                if (!layout.variant().info().contains(name) && !selectors.containsKey(name)) {
                  views
                      .computeIfAbsent(name, key -> new ArrayList<>(1))
                      .add(new FieldLocation.View(layout, List.copyOf(fields), secrets));
                }
              });
      Command.Block block = layout.block();
      (block == null ? Selection.NONE : block.selection())
          .members().stream()
              .collect(Collectors.groupingBy(Selection.Member::variable))
              .forEach(
                  (name, members) ->
                      views
                          .computeIfAbsent(name, key -> new ArrayList<>(1))
                          .add(new FieldLocation.View(layout, List.of(), secrets, members)));
    }
    views.forEach(
        (name, found) ->
            locations
                .computeIfAbsent(name, key -> new ArrayList<>(1))
                .add(new FieldLocation(source, found)));
  }

  /** Any EDDL command will do, but two blocks of an EDS may hold different values of one Param. */
  private static List<FieldLocation> preferred(
      List<FieldLocation> found, @Nullable String connection) {
    if (found.get(0).views().get(0).command().block() == null) {
      return found;
    }
    return List.of(
        found.stream()
            .filter(
                location ->
                    location.views().stream()
                        .anyMatch(view -> ReadSource.belongsTo(view.command(), connection)))
            .findFirst()
            .orElse(found.get(0)));
  }
}

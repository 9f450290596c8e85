package io.nameplate.packages.cip;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.model.Variable.Trait;
import io.nameplate.edd.value.DataType;
import io.nameplate.packages.input.FileLimits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serves an EDS's variables beside an EDD's. The EDD wins a shared name, and neither description is
 * a way round the other's rules.
 */
final class EdsMerge {
  private static final int ASSEMBLY_CLASS = 4;
  private static final int ASSEMBLY_DATA = 3;

  /** The bits of an attribute that a variable takes, or all of them where that cannot be told. */
  private record Span(String variable, int from, int to) {}

  /** What one description does with the attributes that it addresses. */
  private static final class Side {
    private final Map<String, Variable> variables = new LinkedHashMap<>();
    private final Map<Header, List<Span>> spans = new HashMap<>();
    private final Map<Header, List<Header>> byInstance = new HashMap<>();
    private final Map<List<Object>, BitSet> marked = new HashMap<>();

    Side(DeviceDescription description) {
      description.variables().forEach(variable -> variables.put(variable.name(), variable));
      for (Command command : description.commands()) {
        Header at = attribute(command);
        if (!spans.containsKey(at)) {
          byInstance.computeIfAbsent(instance(at), key -> new ArrayList<>()).add(at);
        }
        spans.computeIfAbsent(at, key -> new ArrayList<>()).addAll(spansOf(command));
      }
    }

    /** A command with no attribute stands for all those of its instance. */
    List<Header> meeting(Header at) {
      return at.attribute() == null
          ? byInstance.getOrDefault(at, List.of())
          : Stream.of(at, instance(at)).filter(spans::containsKey).toList();
    }

    /** The bits at an attribute that belong to variables with a trait. */
    BitSet bits(Header at, Trait trait) {
      return marked.computeIfAbsent(
          List.of(at, trait),
          key -> {
            BitSet bits = new BitSet();
            for (Header other : meeting(at)) {
              for (Span span : requireNonNull(spans.get(other))) {
                if (requireNonNull(variables.get(span.variable())).is(trait)) {
                  boolean comparable = other.equals(at);
                  bits.set(comparable ? span.from() : 0, comparable ? span.to() : ALL_BITS);
                }
              }
            }
            return bits;
          });
    }

    boolean touches(Header at, Span span, Trait trait) {
      int next = bits(at, trait).nextSetBit(span.from());
      return next >= 0 && next < span.to();
    }

    void set(String name, Trait trait, boolean present) {
      variables.computeIfPresent(
          name,
          (key, old) ->
              old.is(trait) == present ? old : old.toBuilder().trait(trait, present).build());
    }
  }

  private static final int ALL_BITS = 8 * FileLimits.ASSEMBLY_BYTES;

  private EdsMerge() {}

  /** With no EDS, the EDD still gets the rule that assemblies belong to a controller. */
  static DeviceDescription of(DeviceDescription edd, @Nullable CompiledEds compiledEds) {
    DeviceDescription eds =
        compiledEds != null
            ? compiledEds.model()
            : new DeviceDescription(List.of(), List.of(), List.of(), Map.of());
    Side written = new Side(edd);
    Side attached = new Side(eds);
    Side ownBefore = new Side(edd);
    edd.commands().forEach(command -> guardEdd(command, written, ownBefore, attached));
    eds.commands().forEach(command -> guardEds(command, attached, ownBefore));
    for (Variable variable : edd.variables()) {
      String target = variable.rules().target();
      Variable same =
          target != null ? written.variables.get(target) : attached.variables.get(variable.name());
      for (Trait trait : List.of(Trait.SECRET, Trait.OUTPUT, Trait.CONFIGURATION)) {
        if (same != null && same.is(trait)) {
          written.set(variable.name(), trait, true);
        }
      }
      if ((target != null && same != null && !same.is(Trait.WRITABLE))
          || (compiledEds != null && compiledEds.product().safety())) {
        written.set(variable.name(), Trait.WRITABLE, false);
      }
    }
    attached.variables.values().removeIf(variable -> isReplaced(variable, written));
    List<Command> commands = new ArrayList<>(edd.commands());
    Set<String> taken = edd.commands().stream().map(Command::name).collect(Collectors.toSet());
    for (Command command : eds.commands()) {
      Command kept =
          renamed(
              command,
              taken.contains(command.name()) ? "eds_" + command.name() : command.name(),
              name -> attached.variables.containsKey(name) ? name : null);
      boolean writes = kept.operation() == Command.Operation.WRITE;
      if (writes
          ? kept.sets().stream()
              .anyMatch(name -> requireNonNull(attached.variables.get(name)).is(Trait.WRITABLE))
          : !kept.gives().isEmpty()
              || !requireNonNull(kept.block()).selection().members().isEmpty()) {
        commands.add(kept);
      }
    }
    DeviceDescription merged =
        edd.with(
            Stream.concat(written.variables.values().stream(), attached.variables.values().stream())
                .toList(),
            commands,
            List.of(),
            eds.connections());
    return merged.with(
        merged.variables(),
        commands,
        groups(edd.groups(), eds.groups(), merged),
        eds.connections());
  }

  /** An EDS command with its variables renamed, and without those that get no name. */
  static Command renamed(Command command, String name, Function<String, @Nullable String> names) {
    UnaryOperator<Layout> rename =
        layout ->
            new Layout(
                layout.fields().stream()
                    .flatMap(
                        field ->
                            Stream.ofNullable(names.apply(field.variable()))
                                .map(
                                    given ->
                                        new Layout.Field(
                                            given, field.element(), field.at(), field.encoding())))
                    .toList(),
                layout.constants(),
                layout.stretches(),
                layout.end());
    Command.Block block = command.block();
    return new Command(
        name,
        command.transaction(),
        command.operation(),
        Header.of(command),
        rename.apply(command.request()),
        rename.apply(command.reply()),
        command.responseCodes(),
        block == null ? null : block.with(block.selection().renamed(names)));
  }

  /** What the EDS knows of outputs and secrets holds for the EDD's view of the same bits. */
  private static void guardEdd(Command command, Side written, Side ownBefore, Side attached) {
    Header at = attribute(command);
    boolean owned =
        Objects.equals(at.classId(), ASSEMBLY_CLASS)
            && (at.attribute() == null || at.attribute() == ASSEMBLY_DATA);
    BitSet overwritten = (BitSet) attached.bits(at, Trait.SECRET).clone();
    List<Span> spans = spansOf(command);
    // A secret that has a variable to itself is only sent when a user gives it.
    for (Span span : spans) {
      if (spans.size() == 1
          || requireNonNull(ownBefore.variables.get(span.variable())).is(Trait.SECRET)) {
        overwritten.clear(span.from(), span.to());
      }
    }
    for (Span span : spans) {
      for (Trait trait : List.of(Trait.SECRET, Trait.CONFIGURATION)) {
        if (attached.touches(at, span, trait)) {
          written.set(span.variable(), trait, true);
        }
      }
      if (command.operation() == Command.Operation.WRITE
          && (owned || !attached.bits(at, Trait.OUTPUT).isEmpty())) {
        written.set(span.variable(), Trait.OUTPUT, true);
      }
      if (command.operation() == Command.Operation.WRITE && !overwritten.isEmpty()) {
        written.set(span.variable(), Trait.WRITABLE, false);
      }
    }
  }

  private static void guardEds(Command command, Side attached, Side written) {
    Header at = attribute(command);
    if (written.meeting(at).isEmpty()) {
      return;
    }
    for (Span span : spansOf(command)) {
      attached.set(span.variable(), Trait.WRITABLE, false);
      if (written.touches(at, span, Trait.SECRET)) {
        attached.set(span.variable(), Trait.SECRET, true);
      }
    }
  }

  /** An assembly's members outlive it where the EDD has the same block as plain bytes. */
  private static boolean isReplaced(Variable variable, Side written) {
    Variable top = written.variables.get(variable.name().split("/", 2)[0]);
    return top != null
        && (variable.parent() == null
            || top.type().kind() != DataType.Kind.OCTET
            || top.is(Trait.STRUCTURE)
            || top.is(Trait.PRIVATE));
  }

  private static List<Group> groups(List<Group> edd, List<Group> eds, DeviceDescription merged) {
    Set<String> served =
        merged.parameters().stream().map(Variable::name).collect(Collectors.toSet());
    Map<String, Group> groups = new LinkedHashMap<>();
    edd.forEach(group -> groups.put(group.name(), group));
    for (Group group : eds) {
      Group base = groups.getOrDefault(group.name(), group);
      List<String> variables =
          Stream.concat(base.variables().stream(), group.variables().stream())
              .distinct()
              .filter(served::contains)
              .toList();
      groups.put(
          group.name(),
          new Group(
              base.name(),
              base.label(),
              base.help(),
              variables,
              base.groups(),
              base.methods(),
              base.offline()));
    }
    return List.copyOf(groups.values());
  }

  private static List<Span> spansOf(Command command) {
    Layout layout =
        command.operation() == Command.Operation.READ ? command.reply() : command.request();
    int afterStrings = layout.stretches().isEmpty() ? 0 : layout.stretches().get(0).at().bit();
    List<Span> spans = new ArrayList<>();
    for (Layout.Field field : layout.fields()) {
      Position end = new Layout.Builder().skip(field.at().bit()).pass(field.encoding()).here();
      boolean known = field.at().anchor() == 0 && end.anchor() == 0 && end.bit() > field.at().bit();
      int from = Math.min(field.at().anchor() == 0 ? field.at().bit() : afterStrings, ALL_BITS);
      spans.add(new Span(field.variable(), from, known ? end.bit() : ALL_BITS));
    }
    return spans;
  }

  private static Header attribute(Command command) {
    return Header.of(command).withService(0);
  }

  private static Header instance(Header attribute) {
    return new Header(0, attribute.classId(), attribute.instance(), null);
  }
}

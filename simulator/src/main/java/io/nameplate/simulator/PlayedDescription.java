package io.nameplate.simulator;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.Description;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.InputOffer;
import io.nameplate.packages.eds.InputOffers;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A description, indexed for playing it. Immutable, and shared by all devices of one type. */
final class PlayedDescription {
  /** By the description's id, whose string lives as long as the description does. */
  private static final Map<String, PlayedDescription> SHARED = new WeakHashMap<>();

  /** A service on a path. */
  record Target(int service, CipPath path) {}

  private final DeviceDescription model;
  private final List<InputOffer> offers;
  private final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<CipRequest, SimulatedBlock> blocks = new LinkedHashMap<>();
  private final Map<Target, List<PlayedWrite>> actions = new HashMap<>();
  private final Map<CipPath, Set<Integer>> services = new HashMap<>();
  private final Map<ValueField.Item, SimulatedValue> cells;
  private final Map<SimulatedBlock, Bytes> initial = new HashMap<>();
  private final Map<SimulatedBlock, List<ValueField>> drifting = new HashMap<>();
  private final List<SimulatedBlock> identityBlocks;

  /** The variables that messages carry in one piece, even if they are arrays. */
  private final Set<String> wholes = new HashSet<>();

  @SuppressWarnings("ReferenceEquality") // comparing models by value would walk all their layouts
  static PlayedDescription of(Description description) {
    synchronized (SHARED) {
      PlayedDescription played = SHARED.get(description.id());
      if (played == null || played.model != description.model()) {
        played =
            new PlayedDescription(
                description.model(),
                Eds.of(description)
                    .map(eds -> InputOffers.of(eds, description.model()).usable())
                    .orElse(List.of()));
        SHARED.remove(description.id());
        SHARED.put(description.id(), played);
      }
      return played;
    }
  }

  private PlayedDescription(DeviceDescription model, List<InputOffer> offers) {
    this.model = model;
    this.offers = offers;
    model.variables().forEach(variable -> variables.put(variable.name(), variable));
    Map<CipRequest, List<Command>> reads = new LinkedHashMap<>();
    model.commands().forEach(command -> add(command, reads));
    reads.forEach(
        (request, commands) -> blocks.put(request, new SimulatedBlock(commands, this::variable)));
    cells =
        Aliases.cells(
            model.variables().stream().flatMap(variable -> itemsOf(variable).stream()).toList(),
            blocks.values(),
            variables);
    for (SimulatedBlock block : blocks.values()) {
      initial.put(
          block, block.sizedFor(offers, block.compose(view -> cell(view.item()).initial())));
      Set<List<?>> seen = new HashSet<>();
      drifting.put(
          block,
          block.views().stream()
              .filter(view -> cell(view.item()).drift() != null && seen.add(view.location()))
              .toList());
    }
    identityBlocks =
        blocks.values().stream()
            .filter(block -> Objects.equals(block.header().classId(), CipClass.IDENTITY))
            .toList();
  }

  Variable variable(String name) {
    Variable variable = variables.get(name);
    if (variable == null) {
      throw new IllegalArgumentException("the description has no variable " + name);
    }
    return variable;
  }

  /** The single values that a variable consists of. */
  List<ValueField.Item> itemsOf(Variable variable) {
    return variable.isArray() && !wholes.contains(variable.name())
        ? IntStream.range(0, variable.elements())
            .mapToObj(i -> new ValueField.Item(variable.name(), i))
            .toList()
        : List.of(new ValueField.Item(variable.name(), Layout.Field.WHOLE));
  }

  SimulatedValue cell(ValueField.Item item) {
    return requireNonNull(cells.get(item), item.variable());
  }

  @Nullable SimulatedBlock block(CipRequest read) {
    return blocks.get(read);
  }

  /** The input-only and listen-only connections of the EDS. */
  List<InputOffer> offers() {
    return offers;
  }

  List<SimulatedBlock> identityBlocks() {
    return identityBlocks;
  }

  List<PlayedWrite> actions(Target target) {
    return actions.getOrDefault(target, List.of());
  }

  boolean hasAction(String name) {
    return model.commands().stream()
        .anyMatch(
            command ->
                command.name().equals(name) && command.operation() != Command.Operation.READ);
  }

  /**
   * The services described on a path: none for an object of which only attributes are, and null for
   * an unknown path.
   */
  @Nullable Set<Integer> services(CipPath path) {
    return services.get(path);
  }

  Bytes initial(SimulatedBlock block) {
    return requireNonNull(initial.get(block));
  }

  List<ValueField> drifting(SimulatedBlock block) {
    return requireNonNull(drifting.get(block));
  }

  private void add(Command command, Map<CipRequest, List<Command>> reads) {
    Stream.concat(command.request().fields().stream(), command.reply().fields().stream())
        .filter(field -> field.element() == Layout.Field.WHOLE)
        .forEach(field -> wholes.add(field.variable()));
    Header header = Header.of(command);
    CipPath path = header.path();
    services.computeIfAbsent(path, key -> new HashSet<>()).add(header.service());
    services.computeIfAbsent(
        new Header(header.service(), header.classId(), header.instance(), null).path(),
        key -> new HashSet<>());
    List<ValueField> request = ValueField.allOf(command.request(), this::variable);
    if (command.operation() != Command.Operation.READ) {
      actions
          .computeIfAbsent(new Target(header.service(), path), key -> new ArrayList<>(1))
          .add(
              new PlayedWrite(command, request, ValueField.allOf(command.reply(), this::variable)));
      return;
    }
    Bytes selectors = Message.blank(command.request()).data();
    for (ValueField view : request) {
      selectors = view.put(selectors, SimulatedValue.initial(view.variable(), view.element()));
    }
    List<Command> layouts =
        reads.computeIfAbsent(
            new CipRequest(header.service(), path, selectors), key -> new ArrayList<>(1));
    // Of an EDS's rival layouts the first is played, which is the one that a host tries first.
    if (command.block() == null || layouts.stream().allMatch(other -> other.block() == null)) {
      layouts.add(command);
    }
  }
}

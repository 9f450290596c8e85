package io.nameplate.simulator;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.model.Variable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the names that stand for one value, and makes a cell for each value. */
final class Aliases {
  private final Map<String, Variable> variables;
  private final Map<ValueField.Item, ValueField.Item> joined = new HashMap<>();
  private final Map<ValueField.Item, List<SimulatedValue.Slot>> slots = new HashMap<>();

  private Aliases(Map<String, Variable> variables) {
    this.variables = variables;
  }

  /** The cell of each item. The items are in the description's order. */
  static Map<ValueField.Item, SimulatedValue> cells(
      List<ValueField.Item> items,
      Collection<SimulatedBlock> blocks,
      Map<String, Variable> variables) {
    Aliases aliases = new Aliases(variables);
    blocks.forEach(aliases::joinByPlace);
    items.forEach(aliases::joinByName);
    Map<ValueField.Item, SimulatedValue> cells = new HashMap<>();
    items.stream()
        .collect(Collectors.groupingBy(aliases::root))
        .forEach(
            (root, names) -> {
              SimulatedValue cell =
                  new SimulatedValue(
                      names, aliases.slotsOf(root), name -> requireNonNull(variables.get(name)));
              names.forEach(name -> cells.put(name, cell));
            });
    return cells;
  }

  private void joinByPlace(SimulatedBlock block) {
    Map<List<?>, ValueField.Item> first = new HashMap<>();
    for (ValueField view : block.views()) {
      ValueField.Item earlier = first.putIfAbsent(view.location(), view.item());
      if (earlier == null) {
        slotsOf(root(view.item())).add(new SimulatedValue.Slot(block, view));
      } else {
        join(root(earlier), root(view.item()));
      }
    }
  }

  /** {@code Assem1/Assem2/Param3} is {@code Assem2/Param3} if there is one, else {@code Param3}. */
  private void joinByName(ValueField.Item item) {
    String name = item.variable();
    Variable component = requireNonNull(variables.get(name));
    for (int slash = name.indexOf('/'); slash >= 0; slash = name.indexOf('/', slash + 1)) {
      Variable other = variables.get(name.substring(slash + 1));
      if (other != null) {
        ValueField.Item one = root(new ValueField.Item(other.name(), Layout.Field.WHOLE));
        if (isLike(component, other) && !meet(one, root(item))) {
          join(one, root(item));
        }
        return;
      }
    }
  }

  /** A piece of a Param is no copy of it, and shows that by having a label of its own. */
  private static boolean isLike(Variable component, Variable other) {
    return !component.isArray()
        && !other.isArray()
        && component.type().kind() == other.type().kind()
        && component.label().equals(other.label());
  }

  /** Two locations in one block are two values, even if one Param is the template of both. */
  private boolean meet(ValueField.Item one, ValueField.Item other) {
    Set<SimulatedBlock> blocks =
        slotsOf(other).stream().map(SimulatedValue.Slot::block).collect(Collectors.toSet());
    return slotsOf(one).stream().anyMatch(slot -> blocks.contains(slot.block()));
  }

  private void join(ValueField.Item root, ValueField.Item other) {
    if (!root.equals(other)) {
      joined.put(other, root);
      slotsOf(root).addAll(slotsOf(other));
      slots.remove(other);
    }
  }

  private List<SimulatedValue.Slot> slotsOf(ValueField.Item root) {
    return slots.computeIfAbsent(root, key -> new ArrayList<>(1));
  }

  private ValueField.Item root(ValueField.Item item) {
    ValueField.Item root = item;
    for (ValueField.Item next = joined.get(root); next != null; next = joined.get(root)) {
      root = next;
    }
    return root;
  }
}

package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.DiagnosticLog;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The items that each DD_ITEM is given anywhere in the description. Code that uses one is compiled
 * for each of them, so that members, attributes and the commands that a method sends are known.
 */
final class ItemArguments {
  /** How often an item may be handed on from one DD_ITEM to the next. */
  private static final int MAX_ROUNDS = 8;

  private final SymbolTable symbols;
  private final Map<String, Map<String, ItemReference>> given = new HashMap<>();
  private int count;
  private boolean isGathered;

  ItemArguments(SymbolTable symbols) {
    this.symbols = symbols;
  }

  /** Notes that a DD_ITEM is given an item, and gives the name that it then holds. */
  Expression give(String method, String local, ItemReference ref) {
    Expression index = ref.index();
    if (given
            .computeIfAbsent(method + "/" + local, key -> new LinkedHashMap<>())
            .putIfAbsent(ref.name() + (index == null ? "" : "["), ref)
        == null) {
      count++;
    }
    return index == null
        ? Expression.of(ref.name())
        : new Expression.ElementName(ref.name(), index);
  }

  /** What a DD_ITEM stands for, by the name that it holds. */
  Conditional<ItemReference> of(String method, String local, Expression held) {
    gather();
    List<Conditional.Case<ItemReference>> cases = new ArrayList<>();
    given
        .getOrDefault(method + "/" + local, Map.of())
        .forEach(
            (key, ref) ->
                cases.add(
                    new Conditional.Case<>(
                        new Expression.Binary(
                            "==", new Expression.NamePart(held, false), Expression.of(key)),
                        new ItemReference(
                            ref.item(),
                            ref.name(),
                            ref.index() == null ? null : new Expression.NamePart(held, true)))));
    return new Conditional<>(cases);
  }

  /** Compiles all methods aside, only to see what they pass. */
  private void gather() {
    if (isGathered) {
      return;
    }
    isGathered = true;
    for (int round = 0, before = -1; round < MAX_ROUNDS && before != count; round++) {
      before = count;
      SymbolTable aside = symbols.aside();
      try {
        for (Item method : symbols.all(Item.Kind.METHOD)) {
          aside
              .report()
              .supports(method.at(), "", () -> new MethodCompiler(aside, method, this).effects());
        }
      } catch (DiagnosticLog.Stop limit) {
        return; // the compilation proper reports it
      }
    }
  }
}

package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The values that variables of type INDEX, and those marked INDEX in a transaction, may have. */
final class Indexes {
  /** The most elements of a LIST that is read one by one. */
  private static final int MAX_LIST = 4096;

  private final SymbolTable symbols;
  private final Map<String, List<Value>> values = new LinkedHashMap<>();

  /** Indexes that choose an element or a HEADER together. */
  private final List<Set<String>> groups = new ArrayList<>();

  Indexes(
      SymbolTable symbols, VariableTable variables, ItemBody transaction, boolean choosesHeader) {
    this.symbols = symbols;
    List<EddlNode.Entry> request = transaction.fixedEntries("REQUEST");
    List<EddlNode.Entry> entries =
        Stream.concat(request.stream(), transaction.fixedEntries("REPLY").stream()).toList();
    for (EddlNode.Entry entry : entries) {
      String name = entry.only().at().text();
      if (!entry.qualifiers().contains("INDEX") || values.containsKey(name)) {
        continue;
      }
      Variable index = variables.get(symbols.fixed(entry.only(), Scope.NONE).name(), entry.at());
      if (index.is(Variable.Trait.UNSUPPORTED)) {
        throw SourceException.unsupported(entry.at(), name + " is not supported");
      }
      List<Value> own = subscripts(entries, index, entry.at());
      if (own.isEmpty() || request.stream().noneMatch(each -> each.at().is(name))) {
        throw SourceException.unsupported(
            entry.at(), name + " must be in the REQUEST, and select an element of an array");
      }
      values.put(name, own);
      groups.add(new LinkedHashSet<>(List.of(name)));
    }
    if (choosesHeader) {
      join(values.keySet());
    }
    for (EddlNode.Entry entry : groups.size() > 1 ? entries : List.<EddlNode.Entry>of()) {
      symbols.report().spend(entry.at(), groups.size());
      join(
          selections(entry.only()).stream()
              .map(each -> each.index().at().text())
              .collect(Collectors.toSet()));
    }
  }

  /** The runs of indexes that an array has; if {@code present}, under the conditions that hold. */
  static List<Rules.Limits> runs(SymbolTable symbols, Token name, boolean present) {
    Item array = symbols.find(name.text()) == null ? null : symbols.get(name);
    if (array != null && (array.kind() == Item.Kind.ARRAY || array.kind() == Item.Kind.LIST)) {
      Conditional<Expression> count =
          present ? symbols.body(array).value("COUNT") : Conditional.none();
      return List.of(
          run(
              Expression.always(),
              0,
              count.isEmpty()
                  ? Expression.of(symbols.length(array) - 1L)
                  : new Expression.Binary(
                      "-", ExpressionCompiler.choice(count), Expression.of(1))));
    }
    if (array == null || array.kind() != Item.Kind.ITEM_ARRAY) {
      throw SourceException.unsupported(
          name, name.text() + " is not an array whose indexes are known");
    }
    List<Rules.Limits> runs = new ArrayList<>();
    TreeSet<Long> fixed = new TreeSet<>();
    for (Conditional.Case<EddlNode.Entry> row : symbols.rows(array).cases()) {
      long index =
          symbols.expressions().integer(row.value().value(0), Long.MIN_VALUE, Long.MAX_VALUE - 1);
      if (present && !(row.when() instanceof Expression.Constant)) {
        runs.add(run(row.when(), index, Expression.of(index)));
      } else {
        fixed.add(index);
      }
    }
    while (!fixed.isEmpty()) {
      long first = fixed.first();
      long end = first;
      while (fixed.remove(end)) {
        end++;
      }
      runs.add(run(Expression.always(), first, Expression.of(end - 1)));
    }
    return runs.isEmpty() ? List.of(run(Expression.always(), 1, Expression.of(0))) : runs;
  }

  /** Whether {@link #covering} leaves combinations out. */
  boolean areIndependent() {
    return groups.size() > 1;
  }

  boolean allow(Map<String, Value> combination) {
    return values.entrySet().stream()
        .allMatch(each -> each.getValue().contains(combination.get(each.getKey())));
  }

  /**
   * Combinations that reach every element. Independent indexes advance together, so the work does
   * not multiply; if {@code staggered}, each starts one element further on.
   */
  List<Map<String, Value>> covering(Token at, boolean staggered) {
    List<List<Map<String, Value>>> parts =
        groups.stream().map(group -> product(group, at)).toList();
    int count = parts.stream().mapToInt(List::size).max().orElse(1);
    symbols.report().spend(at, (long) count * values.size());
    List<Map<String, Value>> combinations = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Map<String, Value> combination = new HashMap<>();
      for (int part = 0; part < parts.size(); part++) {
        combination.putAll(
            parts.get(part).get((i + (staggered ? part : 0)) % parts.get(part).size()));
      }
      combinations.add(combination);
    }
    return combinations;
  }

  private static Rules.Limits run(Expression when, long first, Expression last) {
    Conditional<Long> only = new Conditional<>(List.of(new Conditional.Case<>(when, first)));
    return new Rules.Limits(only.map(index -> Expression.of(index)), only.map(index -> last));
  }

  private void join(Set<String> names) {
    List<Set<String>> met =
        groups.stream().filter(group -> !Collections.disjoint(group, names)).toList();
    if (met.size() > 1) {
      groups.removeAll(met);
      groups.add(
          met.stream().flatMap(Set::stream).collect(Collectors.toCollection(LinkedHashSet::new)));
    }
  }

  private List<Map<String, Value>> product(Set<String> group, Token at) {
    List<Map<String, Value>> combinations = List.of(Map.of());
    for (String name : group) {
      List<Value> own = requireNonNull(values.get(name));
      symbols.report().spend(at, (long) combinations.size() * own.size() * group.size());
      combinations =
          combinations.stream()
              .flatMap(
                  known ->
                      own.stream()
                          .map(
                              value -> {
                                Map<String, Value> more = new HashMap<>(known);
                                more.put(name, value);
                                return more;
                              }))
              .toList();
    }
    return combinations;
  }

  private static List<Expr.Index> selections(Expr reference) {
    List<Expr.Index> found = new ArrayList<>();
    for (Expr expr = reference;
        expr instanceof Expr.Index || expr instanceof Expr.Member;
        expr = expr instanceof Expr.Index index ? index.base() : ((Expr.Member) expr).base()) {
      if (expr instanceof Expr.Index index && index.index() instanceof Expr.Name) {
        found.add(index);
      }
    }
    return found;
  }

  /** The indexes of the first array that a variable selects from, as far as it can hold them. */
  private List<Value> subscripts(List<EddlNode.Entry> entries, Variable variable, Token at) {
    symbols.report().spend(at, entries.size());
    Expr.Index selection =
        entries.stream()
            .flatMap(entry -> selections(entry.only()).stream())
            .filter(each -> each.index().at().is(variable.name()))
            .findFirst()
            .orElse(null);
    if (selection == null) {
      return List.of();
    }
    ItemReference array = symbols.resolve(selection.base(), Scope.NONE).values().get(0);
    Stream<Value> all =
        array.item().kind() == Item.Kind.ITEM_ARRAY
            ? symbols.parts(array).keySet().stream()
                .<Value>map(key -> Value.of(Long.parseLong(key)))
            : IntStream.range(0, symbols.length(array.item())).<Value>mapToObj(Value::of);
    List<Value> held =
        all.filter(value -> variable.type().holds(value) && variable.inRange(value)).toList();
    if (array.item().kind() == Item.Kind.LIST && held.size() > MAX_LIST) {
      throw SourceException.unsupported(
          at, "a LIST that is read by index needs a CAPACITY of at most " + MAX_LIST);
    }
    return held;
  }
}

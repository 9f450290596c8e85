package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compiles one VARIABLE: alone, or as the elements of an ARRAY or LIST. */
final class VariableCompiler {
  private static final Pattern LIMIT = Pattern.compile("(?:MIN|MAX)_VALUE(\\d{0,2})");
  private static final Set<String> KNOWN =
      Set.of(
          "TYPE",
          "LABEL",
          "HELP",
          "CLASS",
          "HANDLING",
          "VALIDITY",
          "PRIVATE",
          "CONSTANT_UNIT",
          "SCALING_FACTOR",
          "DEFAULT_VALUE",
          "INITIAL_VALUE",
          ResponseCodeCompiler.KEYWORD);

  private final SymbolTable symbols;
  private final ExpressionCompiler expressions;
  private final Item item;
  private final ItemBody body;
  private final VariableType type;
  private final Map<Rules.Attribute, Conditional<Expression>> attributes =
      new EnumMap<>(Rules.Attribute.class);

  VariableCompiler(SymbolTable symbols, Item item) {
    this.symbols = symbols;
    this.expressions = symbols.expressions();
    this.item = item;
    this.body = symbols.body(item);
    this.type = VariableType.of(item, expressions);
  }

  /** {@code array} is the ARRAY or LIST whose elements, or members of them, the item describes. */
  Variable compile(String name, @Nullable Item array) {
    body.allow(
        word ->
            KNOWN.contains(word)
                || VariableTable.WRITE_RULES.contains(word)
                || LIMIT.matcher(word).matches()
                || Arrays.stream(Rules.Action.values())
                    .anyMatch(action -> word.equals(action + "_ACTIONS")));
    if (body.attributes("TYPE").cases().size() > 1) {
      throw new SourceException(item.at(), "TYPE is given twice");
    }
    Set<String> classes = body.words("CLASS");
    Variable.Builder variable =
        Variable.builder(name, type.dataType())
            .label(body.label("LABEL"))
            .help(body.label("HELP"))
            .trait(Variable.Trait.SECRET, type.keyword().equals("PASSWORD"))
            .trait(Variable.Trait.DYNAMIC, classes.contains("DYNAMIC"))
            .trait(Variable.Trait.DIAGNOSTIC, classes.contains("DIAGNOSTIC"))
            .trait(Variable.Trait.PRIVATE, body.flag("PRIVATE"))
            .trait(Variable.Trait.WRITABLE, true)
            .trait(Variable.Trait.INDEX, type.keyword().equals("INDEX"))
            .trait(
                Variable.Trait.LOCAL,
                classes.stream()
                    .anyMatch(word -> word.matches("LOCAL(_A|_B)?|CONSTANT|TEMPORARY")));
    for (Rules.Attribute each :
        EnumSet.complementOf(EnumSet.of(Rules.Attribute.HANDLING, Rules.Attribute.COUNT))) {
      put(each, body.value(each.name()));
    }
    handling(variable, classes.contains("CONSTANT"));
    Value initial = initial();
    variable.defaultValue(initial);
    if (array != null) {
      asElements(variable, array, !name.contains("/"), initial);
    }
    if (attributes.containsKey(Rules.Attribute.SCALING_FACTOR) && !type.dataType().isNumber()) {
      throw new SourceException(item.at(), "SCALING_FACTOR applies to numbers only");
    }
    Conditional<Enumeration.Entry> enumerators = enumerators(variable);
    List<ItemBody> owners = array == null ? List.of(body) : List.of(body, symbols.body(array));
    return settle(
        variable,
        name,
        ranges(),
        enumerators,
        ResponseCodeCompiler.compile(symbols, item.at(), owners));
  }

  /**
   * Just the size and the secrecy, for the commands that carry a variable which is not supported.
   */
  static Variable outline(SymbolTable symbols, Item item, String name, @Nullable Item array) {
    VariableType type = VariableType.of(item, symbols.expressions());
    boolean isSecret =
        type.keyword().equals("PASSWORD")
            || EddlNode.leaves(item.body())
                .flatMap(
                    node ->
                        node instanceof EddlNode.Attribute handling && node.at().is("HANDLING")
                            ? EddlNode.leaves(handling.body())
                            : Stream.empty())
                .anyMatch(
                    node ->
                        node instanceof EddlNode.Entry entry && entry.value(0).at().is("WRITE"));
    return Variable.builder(name, type.dataType())
        .elements(array == null ? Variable.SCALAR : symbols.length(array))
        .trait(Variable.Trait.VARYING, array != null && array.kind() == Item.Kind.LIST)
        .trait(Variable.Trait.SECRET, isSecret)
        .build();
  }

  private List<Rules.Limits> indexes(boolean present) {
    List<Expr> head = item.required("TYPE").head();
    return type.keyword().equals("INDEX")
        ? Indexes.runs(symbols, head.get(head.size() - 1).at(), present)
        : List.of();
  }

  private void put(Rules.Attribute attribute, Conditional<Expression> cases) {
    if (!cases.isEmpty()) {
      attributes.put(attribute, cases);
    }
  }

  private void handling(Variable.Builder variable, boolean isConstant) {
    Conditional<Integer> rights = body.entries("HANDLING").map(entry -> rights(entry.only()));
    if (rights.isFixed() && rights.cases().size() > 1) {
      throw new SourceException(item.at(), "HANDLING is given twice");
    }
    if (body.keywords().anyMatch("HANDLING"::equals) || isConstant) {
      attributes.put(Rules.Attribute.HANDLING, rights.map(bits -> Expression.of(bits)));
      variable.trait(
          Variable.Trait.WRITABLE,
          rights.values().stream().anyMatch(bits -> (bits & Rules.WRITE) != 0));
      // A value that any branch hides is a secret in all: it may have been read a moment before.
      if (rights.values().contains(Rules.WRITE)) {
        variable.trait(Variable.Trait.SECRET, true);
      }
    }
  }

  private static int rights(Expr expr) {
    if (expr instanceof Expr.Binary both && both.at().is("&")) {
      return rights(both.left()) | rights(both.right());
    }
    if (expr instanceof Expr.Name && (expr.at().is("READ") || expr.at().is("WRITE"))) {
      return expr.at().is("READ") ? Rules.READ : Rules.WRITE;
    }
    throw new SourceException(expr.at(), "HANDLING is READ, WRITE or READ & WRITE");
  }

  private @Nullable Value initial() {
    String keyword = body.value("DEFAULT_VALUE").isEmpty() ? "INITIAL_VALUE" : "DEFAULT_VALUE";
    Conditional<Expression> cases = body.value(keyword);
    if (cases.isEmpty()) {
      return null;
    }
    Token at = body.attributes(keyword).values().get(0).at();
    if (!(ExpressionCompiler.choice(cases) instanceof Expression.Constant given)) {
      symbols
          .report()
          .warning(at, keyword + " depends on a variable, so " + item.name() + " has no default");
      return null;
    }
    DataType held = type.dataType();
    try {
      Value value =
          given.value() instanceof Value.Text text && !held.isNumber()
              ? ValueText.parse(
                  Variable.builder(item.name(), held).build(), Label.parse(text.value()).text())
              : Operators.convert(given.value(), held);
      if (held.holds(value)
          && !(held.isInteger() && Operators.real(value) != Operators.real(given.value()))) {
        return value;
      }
    } catch (IllegalArgumentException | EvaluationException misfit) {
      throw new SourceException(at, keyword + ": " + misfit.getMessage());
    }
    throw new SourceException(at, keyword + " does not fit " + held);
  }

  private void asElements(
      Variable.Builder variable, Item array, boolean isWhole, @Nullable Value initial) {
    ItemBody outer = symbols.body(array);
    int length = symbols.length(array);
    boolean isList = array.kind() == Item.Kind.LIST;
    symbols.report().spend(array.at(), isList ? 1 : length / 8);
    variable
        .elements(length)
        .trait(Variable.Trait.VARYING, isList)
        .defaultValue(
            isList
                ? new Value.Array(List.of())
                : initial == null ? null : new Value.Array(Collections.nCopies(length, initial)));
    if (isWhole) {
      variable
          .label(outer.label("LABEL"))
          .help(outer.label("HELP"))
          .trait(Variable.Trait.PRIVATE, false);
      for (Rules.Attribute text : List.of(Rules.Attribute.LABEL, Rules.Attribute.HELP)) {
        attributes.remove(text);
        put(text, outer.value(text.name()));
      }
    }
    if (outer.flag("PRIVATE")) {
      variable.trait(Variable.Trait.PRIVATE, true);
    }
    put(Rules.Attribute.COUNT, outer.value("COUNT"));
    Conditional<Expression> valid = outer.value("VALIDITY");
    Conditional<Expression> own =
        attributes.getOrDefault(Rules.Attribute.VALIDITY, Conditional.of(Expression.always()));
    put(
        Rules.Attribute.VALIDITY,
        symbols.each(valid, first -> own.map(second -> ExpressionCompiler.and(first, second))));
  }

  private List<Rules.Limits> ranges() {
    List<Rules.Limits> ranges =
        body.keywords()
            .map(LIMIT::matcher)
            .filter(Matcher::matches)
            .map(limit -> limit.group(1))
            .distinct()
            .map(
                number ->
                    new Rules.Limits(
                        body.value("MIN_VALUE" + number), body.value("MAX_VALUE" + number)))
            .toList();
    if (!ranges.isEmpty()
        && EnumSet.of(DataType.Kind.ASCII, DataType.Kind.OCTET, DataType.Kind.BOOLEAN)
            .contains(type.dataType().kind())) {
      throw new SourceException(
          item.at(), "MIN_VALUE and MAX_VALUE do not apply to " + type.keyword());
    }
    return ranges;
  }

  private Conditional<Enumeration.Entry> enumerators(Variable.Builder variable) {
    Enumeration.Kind kind = type.enumeration();
    Conditional<Enumeration.Entry> entries =
        symbols.each(body.enumerators(), entry -> enumerator(entry, kind));
    if (kind != null) {
      Set<Long> seen = new HashSet<>();
      List<Enumeration.Entry> listed =
          entries.values().stream().filter(entry -> seen.add(entry.value())).toList();
      if (entries.isFixed() && listed.size() < entries.cases().size()) {
        symbols.report().warning(item.at(), item.name() + " lists a value twice");
      }
      variable.enumeration(new Enumeration(kind, listed));
    }
    return entries.isFixed() ? Conditional.none() : entries;
  }

  private Conditional<Enumeration.Entry> enumerator(
      EddlNode.Entry entry, Enumeration.@Nullable Kind kind) {
    if (kind == null) {
      throw new SourceException(entry.at(), type.keyword() + " has no enumerators");
    }
    if (!(expressions.constant(entry.value(0)) instanceof Value.Int value)
        || !type.dataType().holds(value)) {
      throw new SourceException(entry.value(0).at(), "the value does not fit " + type.dataType());
    }
    // Whatever follows the help of a bit names its classes.
    Expr third = entry.values().size() > 2 ? entry.value(2) : null;
    boolean helps =
        third != null
            && !third.at().is("&")
            && !(third instanceof Expr.Name && !holdsData(third.at()));
    Label label = expressions.label(entry.value(1), value.value().toString());
    Label help = helps ? expressions.label(entry.value(2), "") : Label.NONE;
    if (kind == Enumeration.Kind.BITS && value.value().bitCount() != 1) {
      symbols.report().warning(entry.at(), "the mask is not one bit, so its name is not shown");
      return Conditional.none();
    }
    return Conditional.of(
        new Enumeration.Entry(
            kind == Enumeration.Kind.BITS
                ? value.value().getLowestSetBit()
                : value.value().longValue(),
            label,
            help));
  }

  /** Applies what is constant now, and leaves the rest as the variable's rules. */
  private Variable settle(
      Variable.Builder variable,
      String name,
      List<Rules.Limits> ranges,
      Conditional<Enumeration.Entry> enumerators,
      Map<Integer, Conditional<Command.ResponseCode>> codes) {
    Map<Rules.Attribute, Conditional<Expression>> fixed = new EnumMap<>(attributes);
    fixed
        .entrySet()
        .removeIf(each -> !isConstant(each.getValue()) || each.getKey() == Rules.Attribute.COUNT);
    attributes.keySet().removeAll(fixed.keySet());
    boolean fixedRanges =
        ranges.stream().flatMap(Rules.Limits::both).allMatch(VariableCompiler::isConstant);
    List<Rules.Limits> indexes = indexes(true);
    symbols.report().spend(item.at(), (long) indexes.size() * ranges.size());
    boolean fixedIndexes =
        fixedRanges
            && indexes.stream().flatMap(Rules.Limits::both).allMatch(VariableCompiler::isConstant);
    if (attributes.containsKey(Rules.Attribute.SCALING_FACTOR)) {
      Scaling.Term factor = new Scaling.Term(BigDecimal.ONE, name + "/" + ScaledValue.FACTOR);
      variable.scaling(
          new Scaling(factor, Scaling.Term.ONE, Scaling.Term.ONE, Scaling.Term.ZERO, 0));
    }
    Map<Rules.Action, Conditional<String>> actions = new EnumMap<>(Rules.Action.class);
    for (Rules.Action point : Rules.Action.values()) {
      Conditional<String> methods = body.entries(point + "_ACTIONS").map(this::action);
      if (!methods.isEmpty()) {
        actions.put(point, methods);
      }
    }
    variable.rules(
        new Rules(
            attributes,
            fixedRanges ? List.of() : ranges,
            enumerators,
            actions,
            List.of(),
            List.of(),
            null,
            fixedIndexes ? List.of() : indexes,
            codes));
    return new Rules(
            fixed,
            fixedRanges ? ranges : List.of(),
            Conditional.none(),
            Map.of(),
            List.of(),
            List.of(),
            null,
            indexes(false),
            Map.of())
        .apply(variable.build(), ExpressionCompiler.NO_VALUES, true);
  }

  private String action(EddlNode.Entry entry) {
    Item method = symbols.fixed(entry.only(), Scope.NONE).item();
    if (method.kind() != Item.Kind.METHOD || !method.parameters().isEmpty()) {
      throw SourceException.unsupported(entry.at(), "an action is a METHOD with no parameters");
    }
    return method.name();
  }

  private boolean holdsData(Token name) {
    Item named = symbols.find(name.text());
    return named != null && named.holdsData();
  }

  private static boolean isConstant(Conditional<Expression> cases) {
    return cases.isFixed()
        && cases.values().stream().allMatch(Expression.Constant.class::isInstance);
  }
}

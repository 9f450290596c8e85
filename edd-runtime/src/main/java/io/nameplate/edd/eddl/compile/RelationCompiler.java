package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.BodyParser;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.value.DataType;
import java.util.List;

/** Enters UNIT, REFRESH and WRITE_AS_ONE into the rules of their variables. */
public final class RelationCompiler {
  private final SymbolTable symbols;
  private final VariableTable variables;

  private RelationCompiler(SymbolTable symbols, VariableTable variables) {
    this.symbols = symbols;
    this.variables = variables;
  }

  public static void apply(SymbolTable symbols, VariableTable variables) {
    RelationCompiler relations = new RelationCompiler(symbols, variables);
    for (Item item : symbols.all(Item.Kind.UNIT, Item.Kind.REFRESH, Item.Kind.WRITE_AS_ONE)) {
      boolean readable = item.kind() == Item.Kind.WRITE_AS_ONE;
      if (!symbols
          .report()
          .supports(
              item.at(),
              readable
                  ? "makes its members read-only"
                  : "leaves its variables neither read nor written",
              () -> relations.enter(item))) {
        variables
            .listed(readable ? item.body() : item.required(BodyParser.EFFECTS).body())
            .forEach(each -> variables.restrict(each.name(), readable));
      }
    }
  }

  private void enter(Item relation) {
    ItemBody body = symbols.body(relation);
    if (relation.kind() == Item.Kind.WRITE_AS_ONE) {
      if (!body.enumerators().isFixed()) {
        throw SourceException.unsupported(
            relation.at(), "WRITE_AS_ONE cannot depend on a variable");
      }
      List<String> members = names(body.enumerators().values());
      members.forEach(
          name ->
              variables.change(
                  name, rules -> rules.related(List.of(), counted(members, rules, relation))));
      return;
    }
    // To refresh too much is harmless, so every branch of a REFRESH counts.
    List<String> effects = names(body.entries(BodyParser.EFFECTS).values());
    names(body.entries(BodyParser.CAUSES).values())
        .forEach(
            name ->
                variables.change(
                    name, rules -> rules.related(counted(effects, rules, relation), List.of())));
    if (relation.kind() == Item.Kind.UNIT) {
      Expression unit = unit(relation, body.fixedEntries(BodyParser.CAUSES));
      for (String name : names(body.fixedEntries(BodyParser.EFFECTS))) {
        variables.change(
            name, rules -> rules.with(Rules.Attribute.CONSTANT_UNIT, Conditional.of(unit)));
      }
    }
  }

  private List<String> counted(List<String> names, Rules rules, Item relation) {
    symbols
        .report()
        .spend(
            relation.at(), names.size() + (long) rules.refreshes().size() + rules.asOne().size());
    return names;
  }

  private Expression unit(Item relation, List<EddlNode.Entry> causes) {
    ItemReference source =
        causes.size() == 1 ? symbols.fixed(causes.get(0).only(), Scope.NONE) : null;
    VariableType type =
        source == null || source.item().kind() != Item.Kind.VARIABLE
            ? null
            : VariableType.of(source.item(), symbols.expressions());
    if (source == null
        || type == null
        || (type.enumeration() != Enumeration.Kind.VALUES
            && type.dataType().kind() != DataType.Kind.ASCII)) {
      throw SourceException.unsupported(
          relation.at(), "a UNIT starts with one variable, enumerated or text");
    }
    return type.enumeration() == null
        ? source.value()
        : symbols.expressions().meaning(source.item(), source.value());
  }

  private List<String> names(List<EddlNode.Entry> entries) {
    return entries.stream()
        .flatMap(
            entry ->
                symbols.resolve(entry.only(), Scope.NONE).values().stream()
                    .flatMap(ref -> variables.leaves(ref, entry.at()).stream()))
        .distinct()
        .toList();
  }
}

package io.nameplate.edd.eddl.syntax;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The body of an item as written. One shape for all kinds lets conditionals and LIKE apply to any.
 */
public sealed interface EddlNode {
  Token at();

  /** The nodes of all branches, whatever their conditions. */
  static Stream<EddlNode> leaves(List<EddlNode> body) {
    return body.stream()
        .flatMap(
            node -> {
              if (node instanceof If branch) {
                return Stream.concat(leaves(branch.then()), leaves(branch.otherwise()));
              }
              return node instanceof Select select
                  ? Stream.concat(
                      select.cases().stream().flatMap(each -> leaves(each.body())),
                      leaves(requireNonNullElse(select.otherwise(), List.of())))
                  : Stream.of(node);
            });
  }

  /**
   * A keyword with its value or list; {@code head} is a TYPE's name and size, or a TRANSACTION's
   * number.
   */
  record Attribute(Token at, List<Expr> head, List<EddlNode> body) implements EddlNode {}

  /**
   * A value, an enumerator, a row of a table, or an item of a list with its mask and qualifiers.
   */
  record Entry(Token at, List<Expr> values, @Nullable Expr mask, Set<String> qualifiers)
      implements EddlNode {
    public Entry(Token at, List<Expr> values) {
      this(at, values, null, Set.of());
    }

    public Expr value(int index) {
      if (index >= values.size()) {
        throw new SourceException(at, "expected " + (index + 1) + " values");
      }
      return values.get(index);
    }

    public Expr only() {
      if (values.size() > 1) {
        throw new SourceException(values.get(1).at(), "expected one value");
      }
      return value(0);
    }
  }

  record If(Token at, Expr condition, List<EddlNode> then, List<EddlNode> otherwise)
      implements EddlNode {}

  record Select(Token at, Expr selector, List<Case> cases, @Nullable List<EddlNode> otherwise)
      implements EddlNode {}

  record Case(List<Expr> labels, List<EddlNode> body) {}

  /** ADD, DELETE or REDEFINE, within LIKE or REDEFINITIONS. */
  record Change(Token at, EddlNode node) implements EddlNode {}

  /** A method's DEFINITION, or its TYPE as a declaration. */
  record Code(Token at, Statement statement) implements EddlNode {}
}

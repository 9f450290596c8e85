package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.value.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement of a method, as written. */
public sealed interface Statement {
  Token at();

  /**
   * A local variable or a parameter.
   *
   * @param length an array's; null for a scalar
   * @param shared whether a parameter is passed by reference
   * @param chars the length of an array of char, whose type is text
   */
  record Declaration(
      Token at,
      DataType type,
      @Nullable Expr length,
      List<Expr> initial,
      boolean shared,
      boolean isItem,
      @Nullable Expr chars)
      implements Statement {}

  /** A DEFINITION that cannot be parsed: C has more than is supported. */
  record Unsupported(Token at, String reason) implements Statement {}

  /** Statements in order; {@code scoped} where they stand in braces. */
  record Block(Token at, List<Statement> statements, boolean scoped) implements Statement {}

  record Evaluate(Token at, Expr expression) implements Statement {}

  record If(Token at, Expr condition, Statement then, Statement otherwise) implements Statement {}

  /** {@code while}, {@code for}, and {@code do}, which tests after the body. */
  record Loop(Token at, Statement start, Expr condition, Statement step, Statement body)
      implements Statement {}

  record Switch(Token at, Expr selector, List<Statement> body) implements Statement {}

  /** {@code case}, or {@code default} with no value. */
  record Case(Token at, @Nullable Expr value) implements Statement {}

  /** {@code break} or {@code continue}. */
  record Leave(Token at) implements Statement {}

  record Return(Token at, @Nullable Expr value) implements Statement {}
}

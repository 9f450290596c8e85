package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import java.util.List;

/** An expression as written. {@code at} is its name, literal or operator. */
public sealed interface Expr {
  Token at();

  /** What a chain of members and indexes starts with. */
  default Expr root() {
    return this instanceof Index index
        ? index.base().root()
        : this instanceof Member member ? member.base().root() : this;
  }

  record Literal(Token at, Value value) implements Expr {}

  record Name(Token at) implements Expr {}

  /** The value of the attribute {@code at}, in braces that were passed over. */
  record Braces(Token at) implements Expr {}

  /** {@code [key]}: a string from a dictionary. */
  record Phrase(Token at) implements Expr {}

  record Index(Token at, Expr base, Expr index) implements Expr {}

  record Member(Token at, Expr base) implements Expr {}

  record Call(Token at, List<Expr> arguments) implements Expr {}

  record Unary(Token at, Expr operand) implements Expr {}

  record Binary(Token at, Expr left, Expr right) implements Expr {}

  record Ternary(Token at, Expr condition, Expr then, Expr otherwise) implements Expr {}

  record Cast(Token at, DataType type, Expr operand) implements Expr {}

  /**
   * {@code =}, {@code +=} and their kin; {@code x++} is {@code x += 1} that yields the old value.
   */
  record Assign(Token at, Expr target, Expr value, boolean yieldsOld) implements Expr {}
}

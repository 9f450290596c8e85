package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Parses C's expressions, with EDDL's references and dictionary strings. */
public final class ExpressionParser {
  /** Bounds the depth of the tree, which every later phase walks recursively. */
  public static final int MAX_OPERANDS = 400;

  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("||"),
          Set.of("&&"),
          Set.of("|"),
          Set.of("^"),
          Set.of("&"),
          Set.of("==", "!="),
          Set.of("<", "<=", ">", ">="),
          Set.of("<<", ">>"),
          Set.of("+", "-"),
          Set.of("*", "/", "%"));
  private static final Set<String> ASSIGNMENTS =
      Set.of("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=");
  private static final Set<String> PREFIXES = Set.of("-", "+", "!", "~");
  private static final Set<String> TYPE_WORDS =
      Set.of(
          "char",
          "short",
          "int",
          "long",
          "signed",
          "unsigned",
          "float",
          "double",
          "time_t",
          "DD_STRING",
          "DD_ITEM");

  private final TokenCursor in;
  private int operands;

  ExpressionParser(TokenCursor in) {
    this.in = in;
  }

  Expr expression() {
    operands = 0;
    return assignment();
  }

  /** An item of a list, where {@code <} starts a mask and {@code (} a qualifier. */
  Expr reference() {
    operands = 0;
    return in.at("-") ? new Expr.Unary(in.next(), primary(false)) : selectors(primary(false));
  }

  boolean atType() {
    return TYPE_WORDS.contains(in.peek().text());
  }

  /** A C type. {@code int} and {@code long} have 32 bits; an item is held by its name. */
  DataType type() {
    if (!atType()) {
      throw in.expected("a type");
    }
    List<String> words = new ArrayList<>();
    while (atType()) {
      words.add(in.next().text());
    }
    if (words.contains("DD_STRING") || words.contains("DD_ITEM")) {
      return DataType.of(DataType.Kind.ASCII);
    }
    if (words.contains("float") || words.contains("double")) {
      return words.contains("float") ? DataType.FLOAT : DataType.DOUBLE;
    }
    boolean wide = Collections.frequency(words, "long") > 1 || words.contains("time_t");
    int bytes = words.contains("char") ? 1 : words.contains("short") ? 2 : wide ? 8 : 4;
    return words.contains("unsigned") ? DataType.unsigned(bytes) : DataType.integer(bytes);
  }

  private Expr assignment() {
    return in.nested(
        () -> {
          Expr left = binary(0);
          if (in.at("?")) {
            Token at = in.next();
            Expr then = assignment();
            in.expect(":");
            return new Expr.Ternary(at, left, then, assignment());
          }
          return ASSIGNMENTS.contains(in.peek().text())
              ? new Expr.Assign(in.next(), left, assignment(), false)
              : left;
        });
  }

  private Expr binary(int least) {
    Expr left = unary();
    for (int level = level(); level >= least; level = level()) {
      left = new Expr.Binary(in.next(), left, binary(level + 1));
    }
    return left;
  }

  private int level() {
    int level = LEVELS.size() - 1;
    while (level >= 0 && !LEVELS.get(level).contains(in.peek().text())) {
      level--;
    }
    return level;
  }

  private Expr unary() {
    count();
    if (PREFIXES.contains(in.peek().text())) {
      return new Expr.Unary(in.next(), unary());
    }
    if (in.at("++") || in.at("--")) {
      return step(in.next(), unary(), false);
    }
    if (in.at("(") && TYPE_WORDS.contains(in.peek(1).text())) {
      Token at = in.next();
      DataType type = type();
      in.expect(")");
      return new Expr.Cast(at, type, unary());
    }
    Expr operand = selectors(primary(true));
    return in.at("++") || in.at("--") ? step(in.next(), operand, true) : operand;
  }

  private static Expr step(Token at, Expr target, boolean yieldsOld) {
    return new Expr.Assign(
        at.as(Token.Kind.SYMBOL, at.text().charAt(0) + "="),
        target,
        new Expr.Literal(at, Value.of(1)),
        yieldsOld);
  }

  private Expr selectors(Expr first) {
    Expr base = first;
    while (!(base instanceof Expr.Literal) && (in.at("[") || in.at("."))) {
      count();
      if (in.accept(".")) {
        base = new Expr.Member(in.name(), base);
      } else {
        base = new Expr.Index(in.next(), base, assignment());
        in.expect("]");
      }
    }
    return base;
  }

  private Expr primary(boolean calls) {
    Token at = in.peek();
    if (in.accept("(")) {
      Expr inner = assignment();
      in.expect(")");
      return inner;
    }
    if (in.accept("[")) {
      Expr phrase = new Expr.Phrase(in.name());
      in.expect("]");
      return phrase;
    }
    return switch (at.kind()) {
      case NUMBER -> new Expr.Literal(at, Literals.number(in.next()));
      case CHARACTER -> character();
      case STRING -> strings();
      case NAME -> calls && in.peek(1).is("(") ? call() : new Expr.Name(in.next());
      default -> throw in.expected("a value");
    };
  }

  private Expr character() {
    Token at = in.next();
    String text = Literals.string(at);
    if (text.length() != 1) {
      throw new SourceException(at, "expected one character between the quotes");
    }
    return new Expr.Literal(at, Value.of(text.charAt(0)));
  }

  private Expr strings() {
    Token at = in.peek();
    StringBuilder text = new StringBuilder();
    while (in.peek().kind() == Token.Kind.STRING) {
      if (text.append(Literals.string(in.next())).length() > Operators.MAX_TEXT) {
        throw new SourceException(
            at, "a string is limited to " + Operators.MAX_TEXT + " characters");
      }
    }
    return new Expr.Literal(at, new Value.Text(text.toString()));
  }

  private Expr call() {
    Token name = in.next();
    in.expect("(");
    List<Expr> arguments = new ArrayList<>();
    while (!in.accept(")")) {
      if (!arguments.isEmpty()) {
        in.expect(",");
      }
      in.accept("&"); // the callee says what is passed by reference
      arguments.add(assignment());
    }
    return new Expr.Call(name, arguments);
  }

  private void count() {
    if (++operands > MAX_OPERANDS) {
      throw new SourceException(
          in.peek(), "an expression is limited to " + MAX_OPERANDS + " operands");
    }
  }
}

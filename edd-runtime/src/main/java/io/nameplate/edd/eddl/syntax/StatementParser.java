package io.nameplate.edd.eddl.syntax;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.List;

/** Parses the C subset of a method. */
final class StatementParser {
  private final TokenCursor in;
  private final ExpressionParser expressions;

  StatementParser(TokenCursor in, ExpressionParser expressions) {
    this.in = in;
    this.expressions = expressions;
  }

  List<Statement.Declaration> parameters() {
    List<Statement.Declaration> parameters = new ArrayList<>();
    if (in.accept("(")) {
      in.accept("void");
      while (!in.accept(")")) {
        if (!parameters.isEmpty()) {
          in.expect(",");
        }
        boolean isItem = in.at("DD_ITEM");
        parameters.add(declarator(expressions.type(), isItem));
      }
    }
    return parameters;
  }

  /** A fault between braces that match costs only its method. */
  Statement definition() {
    int start = in.position();
    boolean opens = in.at("{");
    try {
      return block();
    } catch (SourceException fault) {
      if (!opens || !in.skipsFrom(start)) {
        throw fault;
      }
      return new Statement.Unsupported(fault.at(), String.valueOf(fault.getMessage()));
    }
  }

  private Statement.Block block() {
    Token at = in.expect("{");
    List<Statement> statements = new ArrayList<>();
    while (!in.accept("}")) {
      statements.add(in.nested(this::statement));
    }
    return new Statement.Block(at, statements, true);
  }

  private Statement statement() {
    Token at = in.peek();
    return switch (at.text()) {
      case "{" -> block();
      case "if" -> ifStatement();
      case "while" -> new Statement.Loop(in.next(), nothing(at), condition(), nothing(at), body());
      case "do" -> doLoop();
      case "for" -> forLoop();
      case "switch" -> new Statement.Switch(in.next(), condition(), block().statements());
      case "case" -> ended(new Statement.Case(in.next(), expressions.expression()), ":");
      case "default" -> ended(new Statement.Case(in.next(), null), ":");
      case "break", "continue" -> ended(new Statement.Leave(in.next()), ";");
      case "return" ->
          ended(new Statement.Return(in.next(), in.at(";") ? null : expressions.expression()), ";");
      default -> simple(";");
    };
  }

  private Statement ifStatement() {
    return new Statement.If(
        in.next(), condition(), body(), in.accept("else") ? body() : nothing(in.peek()));
  }

  private Statement doLoop() {
    Token at = in.next();
    Statement body = body();
    in.expect("while");
    return ended(new Statement.Loop(at, nothing(at), condition(), nothing(at), body), ";");
  }

  private Statement forLoop() {
    Token at = in.next();
    in.expect("(");
    Statement start = simple(";");
    Expr condition = in.at(";") ? new Expr.Literal(at, Value.of(1)) : expressions.expression();
    in.expect(";");
    return new Statement.Loop(at, start, condition, simple(")"), body());
  }

  /** Declarations or expressions, with commas between them. */
  private Statement simple(String end) {
    Token at = in.peek();
    boolean isItem = in.at("DD_ITEM");
    DataType type = expressions.atType() ? expressions.type() : null;
    List<Statement> parts = new ArrayList<>();
    if (type != null || !in.at(end)) {
      do {
        parts.add(
            type != null
                ? declarator(type, isItem)
                : new Statement.Evaluate(in.peek(), expressions.expression()));
      } while (in.accept(","));
    }
    return ended(new Statement.Block(at, parts, false), end);
  }

  private Statement.Declaration declarator(DataType declared, boolean isItem) {
    boolean shared = in.accept("&");
    Token name = in.name();
    Expr length = null;
    if (in.accept("[")) {
      length = in.at("]") ? new Expr.Literal(name, Value.of(0)) : expressions.expression();
      in.expect("]");
    }
    List<Expr> initial = new ArrayList<>();
    boolean listed = in.at("=") && in.peek(1).is("{");
    if (in.accept("=")) {
      in.accept("{");
      do {
        initial.add(expressions.expression());
      } while (listed && in.accept(",") && !in.at("}"));
      if (listed) {
        in.expect("}");
      }
    }
    // An array of char is C's string.
    boolean isText = length != null && !listed && declared.equals(DataType.integer(1));
    DataType type = isText ? DataType.of(DataType.Kind.ASCII) : declared;
    shared |= length != null || type.kind() == DataType.Kind.ASCII;
    return new Statement.Declaration(
        name,
        type,
        isText ? null : length,
        initial,
        shared && !isItem,
        isItem,
        isText ? length : null);
  }

  private Expr condition() {
    in.expect("(");
    Expr condition = expressions.expression();
    in.expect(")");
    return condition;
  }

  private Statement body() {
    return in.nested(this::statement);
  }

  private Statement ended(Statement statement, String end) {
    in.expect(end);
    return statement;
  }

  private static Statement nothing(Token at) {
    return new Statement.Block(at, List.of(), false);
  }
}

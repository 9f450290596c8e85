package io.nameplate.edd.eddl;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Parses what stands between an item's braces: attributes, lists, conditionals and changes. */
final class BodyParser {
  /** The two sides of a relation are held as attributes of these names. */
  static final String CAUSES = "CAUSES";

  static final String EFFECTS = "EFFECTS";

  private final Tokens in;
  private final ExpressionParser expressions;
  private Item.Kind owner = Item.Kind.BROKEN;

  BodyParser(Tokens in, ExpressionParser expressions) {
    this.in = in;
    this.expressions = expressions;
  }

  List<Node> body(Item.Kind kind) {
    owner = kind;
    return switch (kind) {
      case RESPONSE_CODES -> braces(this::row);
      case WRITE_AS_ONE -> braces(this::listItem);
      case UNIT, REFRESH -> relation();
      default -> braces(this::attribute);
    };
  }

  private List<Node> relation() {
    Token at = in.expect("{");
    List<Node> causes = until(Set.of(":"), this::listItem);
    in.expect(":");
    List<Node> effects = until(Set.of("}"), this::listItem);
    in.expect("}");
    return List.of(
        new Node.Attribute(at.as(Token.Kind.NAME, CAUSES), List.of(), causes),
        new Node.Attribute(at.as(Token.Kind.NAME, EFFECTS), List.of(), effects));
  }

  private List<Node> braces(Supplier<Node> leaf) {
    in.expect("{");
    List<Node> nodes = until(Set.of("}"), leaf);
    in.expect("}");
    return nodes;
  }

  private List<Node> until(Set<String> ends, Supplier<Node> leaf) {
    List<Node> nodes = new ArrayList<>();
    while (!ends.contains(in.peek().text())) {
      if (!in.accept(",") && !in.accept(";")) {
        nodes.add(node(leaf));
      }
    }
    return nodes;
  }

  private Node node(Supplier<Node> leaf) {
    return in.nested(
        () ->
            switch (in.peek().text()) {
              case "IF" -> ifNode(leaf);
              case "SELECT" -> select(leaf);
              case "ADD", "REDEFINE" -> new Node.Change(in.next(), leaf.get());
              case "DELETE" -> deletion();
              default -> leaf.get();
            });
  }

  private Node ifNode(Supplier<Node> leaf) {
    Token at = in.next();
    Expr condition = parenthesised();
    List<Node> then = braces(leaf);
    if (!in.accept("ELSE")) {
      return new Node.If(at, condition, then, List.of());
    }
    return new Node.If(at, condition, then, in.at("IF") ? List.of(node(leaf)) : braces(leaf));
  }

  private Node select(Supplier<Node> leaf) {
    Token at = in.next();
    Expr selector = parenthesised();
    List<Node.Case> cases = new ArrayList<>();
    List<Node> otherwise = null;
    in.expect("{");
    while (!in.accept("}")) {
      List<Expr> labels = new ArrayList<>();
      while (in.accept("CASE")) {
        labels.add(expressions.expression());
        in.expect(":");
      }
      boolean isDefault = otherwise == null && in.accept("DEFAULT");
      if (isDefault) {
        in.expect(":");
      } else if (labels.isEmpty()) {
        throw in.expected("CASE");
      }
      List<Node> body = until(Set.of("CASE", "DEFAULT", "}"), leaf);
      if (isDefault) {
        otherwise = body;
      } else {
        cases.add(new Node.Case(labels, body));
      }
    }
    return new Node.Select(at, selector, cases, otherwise);
  }

  /** What is deleted is named by a keyword, a number or a member's name. */
  private Node deletion() {
    Token at = in.next();
    Token key = in.peek();
    Node node =
        in.accept("TRANSACTION")
            ? new Node.Attribute(key, List.of(expressions.reference()), List.of())
            : new Node.Entry(key, List.of(expressions.reference()));
    return new Node.Change(at, node);
  }

  private Node attribute() {
    if (!in.peek().isName()) {
      throw in.expected("an attribute or '}'");
    }
    Token at = in.next();
    return switch (at.text()) {
      case "DEFINITION" -> new Node.Code(at, new StatementParser(in, expressions).block());
      case "TYPE" -> type(at);
      case "TRANSACTION" ->
          new Node.Attribute(
              at,
              in.at("{") ? List.of() : List.of(expressions.reference()),
              braces(this::attribute));
      case "REQUEST", "REPLY", "ITEMS" -> new Node.Attribute(at, List.of(), braces(this::listItem));
      case "MEMBERS", "ELEMENTS", "RESPONSE_CODES" ->
          in.at("{")
              ? new Node.Attribute(at, List.of(), braces(this::row))
              : new Node.Attribute(at, List.of(expressions.reference()), List.of());
      default ->
          new Node.Attribute(
              at,
              List.of(),
              at.text().endsWith("_ACTIONS")
                  ? braces(this::listItem)
                  : in.at("{")
                      ? List.of(enumerator())
                      : List.of(node(at.is("HEADER") ? this::header : this::row)));
    };
  }

  private Node type(Token at) {
    if (owner == Item.Kind.METHOD) {
      return new Node.Code(
          at,
          in.accept("void")
              ? new Statement.Block(at, List.of(), false)
              : new Statement.Declaration(at, expressions.type(), null, List.of(), false, false));
    }
    Token name = in.name();
    List<Expr> head = new ArrayList<>(List.of(new Expr.Name(name)));
    if (in.at("(")) {
      head.add(parenthesised());
    }
    if (name.is("INDEX")) {
      head.add(new Expr.Name(in.name()));
    }
    if (in.at("{")) {
      return new Node.Attribute(at, head, braces(() -> in.at("{") ? enumerator() : attribute()));
    }
    in.expect(";");
    return new Node.Attribute(at, head, List.of());
  }

  private Node enumerator() {
    Token at = in.expect("{");
    Node entry = new Node.Entry(at, values());
    in.expect("}");
    return entry;
  }

  private Node header() {
    return new Node.Entry(in.peek(), List.of(expressions.expression()));
  }

  private Node row() {
    Node entry = new Node.Entry(in.peek(), values());
    in.expect(";");
    return entry;
  }

  private List<Expr> values() {
    List<Expr> values = new ArrayList<>();
    do {
      values.add(expressions.expression());
    } while (in.accept(",") && !in.at("}"));
    return values;
  }

  private Node listItem() {
    Token at = in.peek();
    Expr value = expressions.reference();
    Expr mask = null;
    if (in.accept("<")) {
      mask = expressions.reference();
      in.expect(">");
    }
    Set<String> qualifiers = new TreeSet<>();
    if (in.at("(") && in.peek(1).isName()) {
      in.next();
      do {
        qualifiers.add(in.name().text());
      } while (in.accept(","));
      in.expect(")");
    }
    return new Node.Entry(at, List.of(value), mask, qualifiers);
  }

  private Expr parenthesised() {
    in.expect("(");
    Expr inner = expressions.expression();
    in.expect(")");
    return inner;
  }
}

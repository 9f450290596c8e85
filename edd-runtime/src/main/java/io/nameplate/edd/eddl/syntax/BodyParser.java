package io.nameplate.edd.eddl.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Parses what stands between an item's braces: attributes, lists, conditionals and changes. */
public final class BodyParser {
  /** The two sides of a relation are held as attributes of these names. */
  public static final String CAUSES = "CAUSES";

  public static final String EFFECTS = "EFFECTS";

  private final TokenCursor in;
  private final ExpressionParser expressions;
  private final Consumer<Item> inlineMethods;
  private Item.Kind owner = Item.Kind.BROKEN;

  BodyParser(TokenCursor in, ExpressionParser expressions, Consumer<Item> inlineMethods) {
    this.inlineMethods = inlineMethods;
    this.in = in;
    this.expressions = expressions;
  }

  List<EddlNode> body(Item.Kind kind) {
    owner = kind;
    return switch (kind) {
      case RESPONSE_CODES -> braces(this::responseCode);
      case WRITE_AS_ONE -> braces(this::listItem);
      case UNIT, REFRESH -> relation();
      default -> braces(this::attribute);
    };
  }

  private List<EddlNode> relation() {
    Token at = in.expect("{");
    List<EddlNode> causes = until(Set.of(":"), this::listItem);
    in.expect(":");
    List<EddlNode> effects = until(Set.of("}"), this::listItem);
    in.expect("}");
    return List.of(
        new EddlNode.Attribute(at.as(Token.Kind.NAME, CAUSES), List.of(), causes),
        new EddlNode.Attribute(at.as(Token.Kind.NAME, EFFECTS), List.of(), effects));
  }

  private List<EddlNode> braces(Supplier<EddlNode> leaf) {
    in.expect("{");
    List<EddlNode> nodes = until(Set.of("}"), leaf);
    in.expect("}");
    return nodes;
  }

  private List<EddlNode> until(Set<String> ends, Supplier<EddlNode> leaf) {
    List<EddlNode> nodes = new ArrayList<>();
    while (!ends.contains(in.peek().text())) {
      if (!in.accept(",") && !in.accept(";")) {
        nodes.add(node(leaf));
      }
    }
    return nodes;
  }

  private EddlNode node(Supplier<EddlNode> leaf) {
    return in.nested(
        () ->
            switch (in.peek().text()) {
              case "IF" -> ifNode(leaf);
              case "SELECT" -> select(leaf);
              case "ADD", "REDEFINE" -> new EddlNode.Change(in.next(), leaf.get());
              case "DELETE" -> deletion();
              default -> leaf.get();
            });
  }

  private EddlNode ifNode(Supplier<EddlNode> leaf) {
    Token at = in.next();
    Expr condition = parenthesised();
    List<EddlNode> then = braces(leaf);
    if (!in.accept("ELSE")) {
      return new EddlNode.If(at, condition, then, List.of());
    }
    return new EddlNode.If(at, condition, then, in.at("IF") ? List.of(node(leaf)) : braces(leaf));
  }

  private EddlNode select(Supplier<EddlNode> leaf) {
    Token at = in.next();
    Expr selector = parenthesised();
    List<EddlNode.Case> cases = new ArrayList<>();
    List<EddlNode> otherwise = null;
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
      List<EddlNode> body = until(Set.of("CASE", "DEFAULT", "}"), leaf);
      if (isDefault) {
        otherwise = body;
      } else {
        cases.add(new EddlNode.Case(labels, body));
      }
    }
    return new EddlNode.Select(at, selector, cases, otherwise);
  }

  /** What is deleted is named by a keyword, a number or a member's name. */
  private EddlNode deletion() {
    Token at = in.next();
    Token key = in.peek();
    EddlNode node =
        in.accept("TRANSACTION")
            ? new EddlNode.Attribute(key, List.of(expressions.reference()), List.of())
            : new EddlNode.Entry(key, List.of(expressions.reference()));
    return new EddlNode.Change(at, node);
  }

  private EddlNode attribute() {
    if (!in.peek().isName()) {
      throw in.expected("an attribute or '}'");
    }
    Token at = in.next();
    return switch (at.text()) {
      case "DEFINITION" -> new EddlNode.Code(at, new StatementParser(in, expressions).definition());
      case "TYPE" -> type(at);
      case "TRANSACTION" ->
          new EddlNode.Attribute(
              at,
              in.at("{") ? List.of() : List.of(expressions.reference()),
              braces(this::attribute));
      case "ITEMS", "DISPLAY_ITEMS", "EDIT_ITEMS" ->
          new EddlNode.Attribute(at, List.of(), braces(this::menuItem));
      case "RESPONSE_CODES" ->
          new EddlNode.Attribute(
              at,
              List.of(),
              in.at("{") ? braces(this::responseCode) : List.of(node(this::responseCode)));
      case "REQUEST", "REPLY" -> new EddlNode.Attribute(at, List.of(), braces(this::listItem));
      case "MEMBERS", "ELEMENTS" ->
          in.at("{")
              ? new EddlNode.Attribute(at, List.of(), braces(this::row))
              : new EddlNode.Attribute(at, List.of(expressions.reference()), List.of());
      default ->
          new EddlNode.Attribute(
              at,
              List.of(),
              at.text().endsWith("_ACTIONS")
                  ? braces(this::action)
                  : in.at("{")
                      ? block(at)
                      : List.of(node(at.is("HEADER") ? this::header : this::row)));
    };
  }

  private EddlNode type(Token at) {
    if (owner == Item.Kind.METHOD) {
      return new EddlNode.Code(
          at,
          in.accept("void")
              ? new Statement.Block(at, List.of(), false)
              : new Statement.Declaration(
                  at, expressions.type(), null, List.of(), false, false, null));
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
      return new EddlNode.Attribute(
          at, head, braces(() -> in.at("{") ? enumerator() : attribute()));
    }
    in.expect(";");
    return new EddlNode.Attribute(at, head, List.of());
  }

  private EddlNode enumerator() {
    Token at = in.expect("{");
    EddlNode entry = new EddlNode.Entry(at, values());
    in.expect("}");
    return entry;
  }

  /** No attribute that is supported has a value in braces. */
  private List<EddlNode> block(Token keyword) {

    in.skipBlock();
    return List.of(new EddlNode.Entry(keyword, List.of(new Expr.Braces(keyword))));
  }

  /** A row, or the name of further RESPONSE_CODES, which needs no semicolon. */
  private EddlNode responseCode() {
    return in.peek().isName() && !in.peek(1).is(",")
        ? new EddlNode.Entry(in.peek(), List.of(expressions.reference()))
        : row();
  }

  /** An action that is a DEFINITION or a call becomes a METHOD of its own. */
  private EddlNode action() {
    Token at = in.peek();
    if (!at.is("DEFINITION") && !in.peek(1).is("(")) {
      return listItem();
    }
    Statement code =
        in.accept("DEFINITION")
            ? new StatementParser(in, expressions).definition()
            : new Statement.Evaluate(at, expressions.expression());
    Token name =
        at.as(Token.Kind.NAME, "action " + in.position() + " at " + at.source().place(at.offset()));
    inlineMethods.accept(
        new Item(
            Item.Kind.METHOD,
            name,
            List.of(),
            List.of(new EddlNode.Code(at.as(Token.Kind.NAME, "DEFINITION"), code)),
            null));
    return new EddlNode.Entry(at, List.of(new Expr.Name(name)));
  }

  /** Also a text: {@code mode(1)}, or several joined by {@code +}. */
  private EddlNode menuItem() {
    Token at = in.peek();
    boolean isCall =
        at.isName()
            && in.peek(1).is("(")
            && !(in.peek(2).isName() && (in.peek(3).is(",") || in.peek(3).is(")")));
    EddlNode entry =
        isCall ? new EddlNode.Entry(at, List.of(expressions.expression())) : listItem();
    if (in.at("+")) {
      return new EddlNode.Entry(at, List.of(expressions.expression()));
    }
    if (isCall) {
      qualifiers();
    }
    return entry;
  }

  private EddlNode header() {
    return new EddlNode.Entry(in.peek(), List.of(expressions.expression()));
  }

  private EddlNode row() {
    EddlNode entry = new EddlNode.Entry(in.peek(), values());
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

  private EddlNode listItem() {
    Token at = in.peek();
    Expr value = expressions.reference();
    Expr mask = null;
    if (in.accept("<")) {
      mask = expressions.reference();
      in.expect(">");
    }
    return new EddlNode.Entry(at, List.of(value), mask, qualifiers());
  }

  private Set<String> qualifiers() {
    Set<String> qualifiers = new TreeSet<>();
    if (in.at("(") && in.peek(1).isName()) {
      in.next();
      do {
        qualifiers.add(in.name().text());
      } while (in.accept(","));
      in.expect(")");
    }
    return qualifiers;
  }

  private Expr parenthesised() {
    in.expect("(");
    Expr inner = expressions.expression();
    in.expect(")");
    return inner;
  }
}

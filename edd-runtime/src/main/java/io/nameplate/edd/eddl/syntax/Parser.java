package io.nameplate.edd.eddl.syntax;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses a description's items. After a fault it starts again at the next item. */
final class Parser {
  private static final List<String> IDENTITY =
      List.of("MANUFACTURER", "DEVICE_TYPE", "DEVICE_REVISION", "DD_REVISION");
  static final Set<String> SKIPPED =
      Set.of(
          "AXIS",
          "BLOB",
          "BLOCK",
          "CHART",
          "COMPONENT",
          "COMPONENT_FOLDER",
          "COMPONENT_REFERENCE",
          "COMPONENT_RELATION",
          "CONNECTION",
          "DOMAIN",
          "GRAPH",
          "GRID",
          "IMAGE",
          "INTERFACE",
          "PLUGIN",
          "PROGRAM",
          "SOURCE",
          "TEMPLATE",
          "WAVEFORM");
  private static final Set<String> COLLECTIONS = Set.of("FILE", "RECORD", "VARIABLE_LIST");

  private final TokenCursor in;
  private final DiagnosticLog report;
  private final ExpressionParser expressions;
  private final BodyParser bodies;
  private final List<Item> items = new ArrayList<>();
  private final List<ParsedFile.Import> imports = new ArrayList<>();
  private ParsedFile.@Nullable Identity identity;

  Parser(TokenCursor in, DiagnosticLog report) {
    this.in = in;
    this.report = report;
    this.expressions = new ExpressionParser(in);
    this.bodies = new BodyParser(in, expressions, items::add);
  }

  ParsedFile parsed() {
    while (!in.atEnd()) {
      int start = in.position();
      Token name = in.peek(1).is("LIKE") ? in.peek() : in.peek(in.peek(1).is("OF") ? 3 : 1);
      try {
        declaration();
      } catch (SourceException fault) {
        report.add(fault);
        items.add(Item.broken(name));
        while (!in.atEnd() && (in.position() == start || !atItem())) {
          in.next();
        }
      }
    }
    return new ParsedFile(identity, items, imports);
  }

  private void declaration() {
    if (in.at("MANUFACTURER")) {
      if (identity != null) {
        throw new SourceException(in.peek(), "the description is identified twice");
      }
      identity = identity();
    } else if (in.accept("IMPORT")) {
      imports.add(importation());
    } else if (!in.accept(";")) {
      items.add(item());
    }
  }

  private boolean atItem() {
    return in.at("IMPORT")
        || in.peek(1).is("LIKE")
        || (kindOf(in.peek()) != null
            && in.peek(1).isName()
            && (in.peek(1).is("OF")
                || in.peek(2).is("{")
                || (in.at("METHOD") && in.peek(2).is("("))));
  }

  private ParsedFile.Identity identity() {
    Token at = in.peek();
    List<Expr> values = new ArrayList<>();
    for (String keyword : IDENTITY) {
      in.expect(keyword);
      values.add(expressions.reference());
      in.accept(",");
      if (in.accept("MANUFACTURER_EXT")) {
        expressions.reference();
        in.accept(",");
      }
    }
    return new ParsedFile.Identity(at, values);
  }

  private ParsedFile.Import importation() {
    ParsedFile.Import result =
        new ParsedFile.Import(
            in.peek().kind() == Token.Kind.STRING
                ? new ParsedFile.Identity(in.peek(), List.of(expressions.reference()))
                : identity(),
            new ArrayList<>(),
            new ArrayList<>());
    in.expect("{");
    while (!in.accept("}")) {
      if (in.accept("REDEFINITIONS")) {
        in.expect("{");
        while (!in.accept("}")) {
          result.redefinitions().add(redefinition());
        }
      } else {
        if (kindOf(in.peek()) != null && in.peek(1).isName()) {
          kind();
        }
        result.wanted().add(in.name());
        if (!in.accept("&")) {
          in.expect(";");
        }
      }
    }
    return result;
  }

  private ParsedFile.Redefinition redefinition() {
    if (in.accept("DELETE")) {
      Item item = new Item(kind(), in.name(), List.of(), List.of(), null);
      in.expect(";");
      return new ParsedFile.Redefinition("DELETE", item);
    }
    return new ParsedFile.Redefinition(
        in.at("REDEFINE") || in.at("ADD") ? in.next().text() : "", item());
  }

  private Item item() {
    Token copy = in.peek(1).is("LIKE") ? in.name() : null;
    in.accept("LIKE");
    boolean isGrid = in.at("GRID");
    Item.Kind kind = copy != null && in.peek(1).is("{") ? Item.Kind.VARIABLE : kind();
    Token name = in.name();
    if (kind == Item.Kind.SKIPPED) {
      // A menu lists what its GRID names.
      List<EddlNode> names =
          in.skipBlock().stream()
              .filter(each -> isGrid && each.isName())
              .<EddlNode>map(each -> new EddlNode.Entry(each, List.of(new Expr.Name(each))))
              .toList();
      return new Item(kind, copy == null ? name : copy, List.of(), names, null);
    }
    List<Statement.Declaration> parameters =
        kind == Item.Kind.METHOD ? new StatementParser(in, expressions).parameters() : List.of();
    return new Item(
        kind,
        copy == null ? name : copy,
        parameters,
        bodies.body(kind),
        copy == null ? null : name);
  }

  private Item.Kind kind() {
    Item.Kind kind = kindOf(in.peek());
    if (kind == null) {
      throw in.expected("an item such as VARIABLE or COMMAND");
    }
    in.next();
    if (in.accept("OF")) {
      in.name();
      return kind == Item.Kind.ARRAY ? Item.Kind.ITEM_ARRAY : kind;
    }
    return kind;
  }

  private static Item.@Nullable Kind kindOf(Token word) {
    if (SKIPPED.contains(word.text())) {
      return Item.Kind.SKIPPED;
    }
    if (word.is("EDIT_DISPLAY")) {
      return Item.Kind.MENU;
    }
    if (COLLECTIONS.contains(word.text())) {
      return Item.Kind.COLLECTION;
    }
    return EnumSet.range(Item.Kind.VARIABLE, Item.Kind.WRITE_AS_ONE).stream()
        .filter(kind -> word.is(kind.name()))
        .findFirst()
        .orElse(null);
  }
}

package io.nameplate.edd.eddl.syntax;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A named item as written.
 *
 * @param like the item that it copies, in which case the body holds the changes
 */
public record Item(
    Kind kind,
    Token at,
    List<Statement.Declaration> parameters,
    List<EddlNode> body,
    @Nullable Token like) {
  public enum Kind {
    VARIABLE,
    ARRAY,
    LIST,
    COLLECTION,
    ITEM_ARRAY,
    COMMAND,
    RESPONSE_CODES,
    MENU,
    METHOD,
    UNIT,
    REFRESH,
    WRITE_AS_ONE,
    /** A chart, an image or another item that is only for display. */
    SKIPPED,
    /** One with a syntax error; its name is kept so that uses of it are no further errors. */
    BROKEN
  }

  static Item broken(Token name) {
    return new Item(Kind.BROKEN, name, List.of(), List.of(), null);
  }

  public String name() {
    return at.text();
  }

  public boolean holdsData() {
    return kind == Kind.VARIABLE || kind == Kind.ARRAY || kind == Kind.LIST;
  }

  /** An attribute that stands outside any conditional. */
  Optional<EddlNode.Attribute> attribute(String keyword) {
    return body.stream()
        .filter(node -> node instanceof EddlNode.Attribute && node.at().is(keyword))
        .map(EddlNode.Attribute.class::cast)
        .findFirst();
  }

  public EddlNode.Attribute required(String keyword) {
    return attribute(keyword)
        .orElseThrow(() -> new SourceException(at, name() + " needs an unconditional " + keyword));
  }
}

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

  /**
   * Whether it is a METHOD made of an action's own DEFINITION or call; no identifier has a blank.
   */
  public boolean isInline() {
    return name().contains(" ");
  }

  /** An EDIT_DISPLAY is held as a MENU. */
  public boolean isEditDisplay() {
    return kind == Kind.MENU
        && (attribute("EDIT_ITEMS").isPresent() || attribute("DISPLAY_ITEMS").isPresent());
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
        .orElseThrow(
            () ->
                EddlNode.leaves(body).anyMatch(node -> node.at().is(keyword))
                    ? SourceException.unsupported(
                        at, "a conditional " + keyword + " is not supported")
                    : new SourceException(at, name() + " needs a " + keyword));
  }
}

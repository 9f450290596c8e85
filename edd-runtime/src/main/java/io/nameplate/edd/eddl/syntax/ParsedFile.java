package io.nameplate.edd.eddl.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One parsed description, before its imports are resolved. */
public record ParsedFile(@Nullable Identity identity, List<Item> items, List<Import> imports) {
  /**
   * MANUFACTURER, DEVICE_TYPE, DEVICE_REVISION and DD_REVISION; in an IMPORT, or a file's name
   * alone.
   */
  public record Identity(Token at, List<Expr> values) {}

  /** {@code wanted} holds item names and words such as {@code EVERYTHING} and {@code VARIABLES}. */
  record Import(Identity identity, List<Token> wanted, List<Redefinition> redefinitions) {}

  /** {@code verb} is ADD, DELETE, REDEFINE, or empty for changes within the item. */
  record Redefinition(String verb, Item item) {}
}

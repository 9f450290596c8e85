package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.model.Conditional;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.value.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Names that hide the description's own: a method's locals, or the values of a command's indexes.
 */
interface Scope {
  Scope NONE = name -> null;

  @Nullable Expression find(String name);

  /** For a DD_ITEM, a scope for each item that it may stand for; else null. */
  default @Nullable Conditional<Scope> bindings(String name) {
    return null;
  }

  /** The item that a DD_ITEM stands for in one of its {@link #bindings}. */
  default @Nullable ItemReference item(String name) {
    return null;
  }

  default boolean isChars(String name) {
    return false;
  }

  /** The type of a local, or of its elements. */
  default @Nullable DataType typeOf(String name) {
    return null;
  }
}

package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.model.Expression;
import org.jspecify.annotations.Nullable;

/**
 * Names that hide the description's own: a method's locals, or the values of a command's indexes.
 */
interface Scope {
  Scope NONE = name -> null;

  @Nullable Expression find(String name);
}

package io.nameplate.server.opcua.history;

import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/** What is left to give of one node's values. */
interface ValuePages {
  /** At most {@code max} values. */
  Page next(PastValues values, int max);

  /**
   * Some values, in the order that was asked for.
   *
   * @param rest null after the last page
   */
  record Page(List<DataValue> values, @Nullable ValuePages rest) {}
}

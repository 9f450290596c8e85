package io.nameplate.edd.eddl.compile;

import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.model.Expression;
import org.jspecify.annotations.Nullable;

/**
 * What a reference points at.
 *
 * @param item what describes it: for an element of a value array, the element's type
 * @param name the name of the model's variable, or of an item that holds no data
 * @param index which element, within a value array or a list
 */
record ItemReference(Item item, String name, @Nullable Expression index) {
  ItemReference(Item item) {
    this(item, item.name(), null);
  }

  Expression value() {
    Expression whole = new Expression.Reference(name);
    return index == null ? whole : new Expression.Element(whole, index);
  }
}

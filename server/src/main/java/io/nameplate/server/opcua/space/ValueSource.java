package io.nameplate.server.opcua.space;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Value;
import io.nameplate.server.opcua.convert.DataValues;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.convert.Variants;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** Where the value of a virtual variable comes from. */
public sealed interface ValueSource {
  ValueSource NONE = new Fixed(languages -> Variant.NULL_VALUE);

  /** The same in every device. */
  record Fixed(Function<Languages, Variant> value) implements ValueSource {}

  /** From the server's own state, without waiting for anything. */
  record Computed(BiFunction<VirtualNode, Languages, DataValue> value) implements ValueSource {}

  /**
   * From a parameter: the live one in the online device, the stored one in the offline device.
   *
   * @param presenter null for the parameter's own node
   */
  record Parameter(Variable variable, @Nullable Presenter presenter) implements ValueSource {
    Variant present(Variable readAs, Value value, Languages languages) {
      return presenter == null
          ? Variants.of(readAs, value)
          : presenter.present(readAs, value, languages);
    }

    public DataValue dataValue(@Nullable Variable readAs, Reading reading, Languages languages) {
      return DataValues.of(
          reading,
          value -> readAs == null ? Variant.NULL_VALUE : present(readAs, value, languages));
    }
  }

  /** Shows a parameter's value as something else, such as the text that it stands for. */
  @FunctionalInterface
  interface Presenter {
    Variant present(Variable variable, Value value, Languages languages);
  }
}

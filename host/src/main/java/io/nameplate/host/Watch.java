package io.nameplate.host;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import org.jspecify.annotations.Nullable;

/** A standing interest in a live value, until it is closed. */
public interface Watch extends AutoCloseable {
  /** Takes the samples, one at a time and in order. It must not block. */
  @FunctionalInterface
  interface Sink {
    /** {@code variable} is what the value was read as; it is null only with a Bad reading. */
    void accept(@Nullable Variable variable, Reading reading);
  }

  @Override
  void close();
}

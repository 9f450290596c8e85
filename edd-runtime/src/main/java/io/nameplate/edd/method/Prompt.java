package io.nameplate.edd.method;

import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a method shows to its user. */
public sealed interface Prompt {
  Label text();

  /** Whether the method waits for the user. */
  default boolean isQuestion() {
    return !(this instanceof Message || this instanceof Delay);
  }

  record Message(Label text) implements Prompt {}

  /** Answered with any value, or none. */
  record Acknowledge(Label text) implements Prompt {}

  /** Answered with the position of an option, from 0, as a {@link Value.Int}. */
  record Choice(Label text, List<Label> options) implements Prompt {}

  /**
   * Answered with a value of the variable's type. One that is not valid is asked for again.
   *
   * @param current null for a secret, and where there is none yet
   */
  record Input(Label text, Variable variable, @Nullable Value current) implements Prompt {}

  /** The method itself waits for this long, however soon the dialog answers. */
  record Delay(Label text, Duration duration) implements Prompt {}
}

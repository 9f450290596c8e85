package io.nameplate.server.mqtt;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes the samples of one parameter. Where the device decides the unit, a value is held until a
 * reading of the unit that is no older confirms it. Only the device's sinks and rounds use it.
 */
final class FieldSampler {
  private static final Status NO_VALUE = Status.of(Status.Code.NO_PLACE, "it has yet to be read");
  private static final Status NO_UNIT =
      Status.of(Status.Code.DOUBTFUL, "its unit could not be read");

  private final String name;
  private final Supplier<Parameters> parameters;
  private @Nullable Variable variable;
  private boolean unitIsLive;
  private String unit = "";
  private @Nullable Reading held;
  private boolean heldIsOfThisRound;
  private @Nullable Reading unitOfThisRound;
  private FieldValue shown;

  FieldSampler(String name, Supplier<Parameters> parameters, Instant now) {
    this.name = name;
    this.parameters = parameters;
    describe(parameters.get().find(name));
    shown = new FieldValue(variable, unit, Reading.bad(NO_VALUE, now));
  }

  static String unitOf(String name) {
    return name + "/" + Parameters.UNIT;
  }

  @SuppressWarnings("ReferenceEquality")
  void takeValue(@Nullable Variable readAs, Reading reading) {
    // An outage comes with no variable, and changes no metadata.
    if (readAs != null && readAs != variable) {
      describe(readAs);
    }
    held = reading;
    heldIsOfThisRound = true;
  }

  void takeUnit(Reading reading) {
    unitOfThisRound = reading;
  }

  /** Ends a round of samples, and tells whether {@link #shown} has news. */
  boolean endRound() {
    Reading ready = confirmed();
    heldIsOfThisRound = false;
    unitOfThisRound = null;
    if (ready == null) {
      return false;
    }
    held = null;
    FieldValue before = shown;
    shown = new FieldValue(variable, unit, ready);
    return !shown.repeats(before);
  }

  FieldValue shown() {
    return shown;
  }

  private @Nullable Reading confirmed() {
    Reading value = held;
    if (!unitIsLive || (value != null && value.value() == null)) {
      return value;
    }
    if (unitOfThisRound == null) {
      return null;
    }
    if (!(unitOfThisRound.value() instanceof Value.Text text)) {
      return value == null ? null : new Reading(value.value(), NO_UNIT, value.time());
    }
    boolean same = text.value().equals(unit);
    unit = text.value();
    // A value from between two different readings of the unit could be in either.
    return same || heldIsOfThisRound ? value : Reading.bad(NO_VALUE, unitOfThisRound.time());
  }

  private void describe(@Nullable Variable now) {
    variable = now;
    unitIsLive = parameters.get().find(unitOf(name)) != null;
    // The unit of a scaled variable is that of its component Scaled.
    unit = now == null || unitIsLive || now.scaling() != null ? "" : now.unit();
  }
}

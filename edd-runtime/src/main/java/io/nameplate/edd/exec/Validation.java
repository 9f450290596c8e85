package io.nameplate.edd.exec;

import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.util.List;

/** Whether a value may be given to a variable, as far as the description alone can tell. */
public final class Validation {
  private Validation() {}

  /** Good, or why the value must not be written. The value itself is never quoted. */
  public static Status check(Variable variable, Value value) {
    Status access = checkAccess(variable, value);
    return access.isGood() ? checkValue(variable, value) : access;
  }

  /** The part of {@link #check} that no condition can make less strict. */
  static Status checkAccess(Variable variable, Value value) {
    return variable.is(Variable.Trait.WRITABLE)
        ? checkKind(variable, value)
        : Status.of(Status.Code.NOT_WRITABLE, "the parameter is read-only");
  }

  /** The status of a value that a variable is found to hold. */
  static Status ofReading(Variable variable, Value value) {
    return variable.inRange(value)
            && (!variable.isArray() || elementsOf(value).size() <= variable.elements())
        ? Status.GOOD
        : Status.of(Status.Code.BEYOND_RANGE, "the value is outside the description's range");
  }

  /** As {@link #check}, whoever may write the variable. */
  public static Status checkValue(Variable variable, Value value) {
    Status kind = checkKind(variable, value);
    if (!kind.isGood()) {
      return kind;
    }
    if (variable.isArray() && elementsOf(value).size() > variable.elements()) {
      return outOfRange("the array has " + variable.elements() + " elements");
    }
    for (Value element : elementsOf(value)) {
      if (!variable.type().holds(element)) {
        return outOfRange("the value does not fit " + variable.type());
      }
      if (element instanceof Value.Real real && !Double.isFinite(real.value())) {
        return outOfRange("the value is not a finite number");
      }
      // The device will hold the 32-bit number, so that is the one which must be in range.
      Value held =
          element instanceof Value.Real real && variable.type().equals(DataType.FLOAT)
              ? new Value.Real((float) real.value())
              : element;
      if (!variable.inRange(held)) {
        return outOfRange("the value is outside " + ValueText.ranges(variable));
      }
      if (!isListed(variable, element)) {
        return outOfRange("the value is none of those that the description lists");
      }
    }
    return Status.GOOD;
  }

  /** Whether a value is of the variable's kind, whatever its size. */
  public static Status checkKind(Variable variable, Value value) {
    boolean right =
        variable.isArray() == (value instanceof Value.Array)
            && elementsOf(value).stream().allMatch(variable.type()::isKindOf);
    return right
        ? Status.GOOD
        : Status.of(Status.Code.TYPE_MISMATCH, "the parameter is " + ValueText.type(variable));
  }

  /** A list of values is all that is allowed, unless a range says more. */
  private static boolean isListed(Variable variable, Value value) {
    Enumeration enumeration = variable.enumeration();
    if (enumeration == null
        || enumeration.kind() != Enumeration.Kind.VALUES
        || !variable.ranges().isEmpty()
        || !(value instanceof Value.Int number)
        || (variable.rules().enumerators().isEmpty()
            && (enumeration.entries().isEmpty() || value.equals(variable.defaultValue())))) {
      return true;
    }
    return enumeration.entries().stream()
        .anyMatch(entry -> entry.value() == number.value().longValue());
  }

  static List<Value> elementsOf(Value value) {
    return value instanceof Value.Array array ? array.elements() : List.of(value);
  }

  private static Status outOfRange(String detail) {
    return Status.of(Status.Code.OUT_OF_RANGE, detail);
  }
}

package io.nameplate.edd.value;

/** An expression that has no value, such as a division by zero. It never quotes a value. */
public final class EvaluationException extends RuntimeException {
  public EvaluationException(String message) {
    super(message, null, false, false);
  }
}

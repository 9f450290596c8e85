package io.nameplate.edd.exec;

import io.nameplate.edd.value.Value;

/** A value that a user wants a variable to have. */
public record Assignment(String name, Value value) {
  /** Leaves the value out, since it may be a password. */
  @Override
  public String toString() {
    return "Assignment[" + name + "]";
  }
}

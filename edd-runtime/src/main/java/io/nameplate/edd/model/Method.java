package io.nameplate.edd.model;

import io.nameplate.edd.value.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An EDDL METHOD that users may run.
 *
 * @param result null for a method that returns nothing
 * @param asksUser whether it, or a method that it calls, may wait for an answer
 * @param writes whether it, or a method that it calls, may send a request not known to only read
 */
public record Method(
    String name,
    Label label,
    Label help,
    List<Parameter> parameters,
    @Nullable DataType result,
    boolean asksUser,
    boolean writes) {
  public record Parameter(String name, DataType type) {}

  public Method {
    parameters = List.copyOf(parameters);
  }
}

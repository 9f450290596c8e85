package io.nameplate.edd.model;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A METHOD, compiled to steps so that it can be put aside while it waits. Only steps have effects;
 * an expression has none, so a step that lacks a value from the device can simply be tried again.
 *
 * <p>A local variable's name holds a {@code #}, which no identifier can.
 */
public record Program(Method method, List<Local> parameters, List<Step> steps) {
  public static final String ITEM_SUFFIX = "&";

  /**
   * A local variable or a parameter.
   *
   * @param elements {@link Variable#SCALAR}, or the length of an array
   * @param chars {@link Variable#SCALAR}, or the length of an array of char, which is held as a
   *     text with NULs in it
   */
  public record Local(String name, DataType type, int elements, int chars) {}

  /** A variable or one element of it; {@code name} gives the variable's name as text. */
  public record Target(Expression name, @Nullable Expression index) {
    /** The index of a whole variable, where other cases of the name have an index. */
    public static final Value WHOLE = new Value.Array(List.of());
  }

  /** An instruction with its file and line. */
  public record Step(Instruction instruction, String place) {}

  /** What a step does. */
  public sealed interface Instruction {}

  /** Makes a local variable, with the value zero. */
  public record Declare(Local local) implements Instruction {}

  /** Ends the method unless its VALIDITY holds. */
  public record Require(Conditional<Expression> validity) implements Instruction {}

  /** Ends a method that needs what is not supported. */
  public record Refuse(String reason) implements Instruction {}

  public record Store(Target target, Expression value) implements Instruction {}

  public record JumpUnless(Expression condition, int to) implements Instruction {}

  /**
   * Calls a method or a builtin.
   *
   * @param targets by position, the variables given for parameters that are passed by reference
   * @param result the local variable that takes the result
   * @param names what each name in a message's placeholders stands for
   */
  public record Call(
      String callee,
      boolean isBuiltin,
      List<Expression> arguments,
      Map<Integer, Target> targets,
      String result,
      Map<String, String> names)
      implements Instruction {}

  public record Return(@Nullable Expression value) implements Instruction {}

  public Program {
    parameters = List.copyOf(parameters);
    steps = List.copyOf(steps);
  }

  public static boolean isLocal(String name) {
    return name.indexOf('#') >= 0;
  }

  /** Whether a local is a DD_ITEM, which holds the name of an item. */
  public static boolean holdsItem(String local) {
    return local.endsWith(ITEM_SUFFIX);
  }
}

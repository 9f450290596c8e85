package io.nameplate.edd.method;

import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.EvaluationException;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Translations;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The local variables of a running method, and its private copy of the device's. */
final class MethodVariables {
  /** A device variable that must be read before the step can be tried again. */
  static final class Missing extends RuntimeException {
    final String name;

    private Missing(String name) {
      super(null, null, false, false);
      this.name = name;
    }
  }

  /** A variable or one element of it; {@code index} is null for the whole. */
  record Slot(String name, @Nullable Value index) {}

  /** One call in progress. */
  static final class Frame {
    final Program program;
    final Map<String, Value> values = new HashMap<>();
    final Map<String, DataType> types = new HashMap<>();

    /** The lengths of the arrays of char. */
    final Map<String, Integer> chars = new HashMap<>();

    /** The caller's variables that take the final values of parameters, by position. */
    final Map<Integer, Slot> shared;

    final String result;
    int next;

    Frame(Program program, Map<Integer, Slot> shared, String result) {
      this.program = program;
      this.shared = shared;
      this.result = result;
    }
  }

  private final DeviceAccess device;
  private final Deque<Frame> frames = new ArrayDeque<>();

  /** What the method assigned or fetched by a command. Only these values are ever sent. */
  private final Map<String, Value> own = new HashMap<>();

  private final Set<String> assigned = new LinkedHashSet<>();

  /** What was read because an expression needed it. */
  private final Map<String, Value> seen = new HashMap<>();

  private long used;

  MethodVariables(DeviceAccess device) {
    this.device = device;
  }

  static int sizeOf(@Nullable Value value) {
    if (value instanceof Value.Array array) {
      return array.elements().stream().mapToInt(MethodVariables::sizeOf).sum();
    }
    return value instanceof Value.Text text ? 1 + text.value().length() : value == null ? 0 : 1;
  }

  static Value zero(DataType type, int elements) {
    Value zero =
        type.kind() == DataType.Kind.ASCII
            ? new Value.Text("")
            : Operators.convert(Value.of(0), type);
    return elements == Variable.SCALAR
        ? zero
        : new Value.Array(Collections.nCopies(elements, zero));
  }

  Frame frame() {
    return frames.element();
  }

  boolean isRunning(String method) {
    return frames.stream().anyMatch(frame -> frame.program.method().name().equals(method));
  }

  int depth() {
    return frames.size();
  }

  void enter(Frame frame, List<Value> arguments) {
    if (frames.size() == MethodLimits.MAX_DEPTH) {
      throw AbortException.failure("calls nest more than " + MethodLimits.MAX_DEPTH + " deep");
    }
    frames.push(frame);
    for (int i = 0; i < arguments.size(); i++) {
      Program.Local parameter = frame.program.parameters().get(i);
      if ((arguments.get(i) instanceof Value.Array) != (parameter.elements() != Variable.SCALAR)) {
        throw arrayMismatch();
      }
      declare(parameter, arguments.get(i));
    }
  }

  Frame leave() {
    Frame frame = frames.pop();
    frame.values.values().forEach(value -> used -= sizeOf(value));
    return frame;
  }

  void declare(Program.Local local, Value value) {
    frame().types.put(local.name(), local.type());
    if (local.chars() != Variable.SCALAR) {
      frame().chars.put(local.name(), local.chars());
    }
    put(frame().values, local.name(), padded(local.name(), Operators.cast(value, local.type())));
  }

  private Value padded(String local, Value value) {
    int length = frame().chars.getOrDefault(local, 0);
    return value instanceof Value.Text text && text.value().length() < length
        ? new Value.Text(text.value() + "\0".repeat(length - text.value().length()))
        : value;
  }

  Value get(String name) {
    Value value = peek(name);
    if (value == null) {
      throw Program.isLocal(name)
          ? new EvaluationException("a variable is used before its declaration has run")
          : new Missing(name);
    }
    return value;
  }

  Value get(Slot slot) {
    Expression whole = new Expression.Reference(slot.name());
    if (slot.index() != null) {
      return new Expression.Element(whole, new Expression.Constant(slot.index()))
          .evaluate(this::get);
    }
    return Translations.plain(
        (frame().chars.containsKey(slot.name()) ? new Expression.Unary("TEXT", whole) : whole)
            .evaluate(this::get));
  }

  @Nullable Value peek(String name) {
    return Program.isLocal(name)
        ? frame().values.get(name)
        : own.containsKey(name) ? own.get(name) : seen.get(name);
  }

  Slot slot(Program.Target target) {
    Value index =
        target.index() == null ? Program.Target.WHOLE : target.index().evaluate(this::get);
    return new Slot(
        Operators.text(target.name().evaluate(this::get)),
        index.equals(Program.Target.WHOLE) ? null : index);
  }

  /** The device's variable of this name, or one that describes a local. */
  Variable describe(String name) {
    DataType type = frame().types.get(name);
    Variable variable =
        type == null
            ? device.variable(name)
            : Variable.builder(name.substring(0, name.indexOf('#')), type)
                .elements(
                    get(name) instanceof Value.Array array
                        ? array.elements().size()
                        : Variable.SCALAR)
                .build();
    if (variable == null || variable.is(Variable.Trait.STRUCTURE)) {
      throw new EvaluationException("the item is not a variable");
    }
    return variable;
  }

  /**
   * A local is cut to its type, as in C. A device's variable is not: that would send another value.
   */
  void set(Slot slot, Value given) {
    String name = slot.name();
    Value value =
        slot.index() == null
            ? given
            : replaced(get(name), slot.index(), given, frame().chars.containsKey(name));
    if (Program.isLocal(name)) {
      DataType type = frame().types.get(name);
      if (type != null && (value instanceof Value.Array) != (get(name) instanceof Value.Array)) {
        throw arrayMismatch();
      }
      put(frame().values, name, type == null ? value : padded(name, Operators.cast(value, type)));
      return;
    }
    Variable variable = describe(name);
    if (variable.isArray() != (value instanceof Value.Array)) {
      throw arrayMismatch();
    }
    put(own, name, Operators.convert(Translations.plain(value), variable.type()));
    assigned.add(name);
  }

  Map<String, Value> own() {
    return Map.copyOf(own);
  }

  Set<String> assigned() {
    return assigned;
  }

  void saw(String name, Value value) {
    put(seen, name, value);
  }

  /** Any command may have changed the device, so what was merely seen is read again. */
  void receive(DeviceAccess.Reply reply) {
    List.copyOf(seen.keySet()).forEach(name -> used -= sizeOf(seen.remove(name)));
    reply.stale().forEach(name -> used -= sizeOf(own.remove(name)));
    assigned.removeAll(reply.stale());
    reply.values().forEach(this::fetched);
  }

  void fetched(String name, Value value) {
    put(own, name, value);
  }

  private void put(Map<String, Value> values, String name, Value value) {
    used += sizeOf(value) - sizeOf(values.put(name, value));
    if (used > MethodLimits.MAX_MEMORY) {
      throw AbortException.failure(
          "memory is limited to " + MethodLimits.MAX_MEMORY + " elements and characters");
    }
  }

  private static Value replaced(Value whole, Value index, Value element, boolean isChars) {
    if (whole instanceof Value.Text text) {
      String old = Translations.plain(text.value());
      int at = Operators.index(index, old.length() + 1);
      int code = Operators.integer(element).intValue();
      char c = (char) (isChars || code < 0 ? code & 0xFF : code);
      return Operators.bounded(
          old.substring(0, at)
              + (c == 0 && !isChars ? "" : c + old.substring(Math.min(old.length(), at + 1))));
    }
    if (whole instanceof Value.Octets octets) {
      byte[] bytes = octets.value().toArray();
      bytes[Operators.index(index, bytes.length)] = (byte) Operators.index(element, 0x100);
      return new Value.Octets(Bytes.copyOf(bytes));
    }
    if (element instanceof Value.Array) {
      throw arrayMismatch();
    }
    List<Value> elements = new ArrayList<>(Operators.elements(whole));
    elements.set(Operators.index(index, elements.size()), element);
    return new Value.Array(elements);
  }

  private static EvaluationException arrayMismatch() {
    return new EvaluationException("an array and a single value do not go together");
  }
}

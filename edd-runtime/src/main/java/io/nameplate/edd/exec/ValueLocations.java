package io.nameplate.edd.exec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Scaling;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where each variable of a description lies in the device, and which variables share bits. */
public final class ValueLocations {
  private static final int OPEN = Integer.MAX_VALUE;
  private static final int MAX_TEXT = 160;

  private final Parameters parameters;
  private final IdentityHashMap<Command, Map<String, List<Field>>> fields = new IdentityHashMap<>();
  private final Map<String, List<Extent>> byVariable = new HashMap<>();
  private final Map<String, List<Extent>> byTarget = new HashMap<>();

  /**
   * Some bits of a message, counted from the end of the {@code anchor}th text in it. A text that
   * states its length is known by its first byte.
   */
  private record Extent(
      String variable, String target, int anchor, int from, int to, boolean counted) {
    boolean meets(Extent other) {
      if (anchor == other.anchor) {
        return from < other.to && other.from < to;
      }
      return (anchor < other.anchor ? to : other.to) == OPEN;
    }
  }

  public ValueLocations(DeviceDescription description, Parameters parameters) {
    this.parameters = parameters;
    for (Command command : description.commands()) {
      fields.put(
          command,
          (command.operation() == Command.Operation.READ ? command.reply() : command.request())
              .fieldsByVariable());
    }
    for (Variable variable : description.variables()) {
      List<Extent> extents =
          commandsOf(variable.name()).stream()
              .flatMap(command -> extentsOf(variable.name(), command).stream())
              .distinct()
              .toList();
      byVariable.put(variable.name(), extents);
      extents.forEach(
          extent ->
              byTarget.computeIfAbsent(extent.target(), key -> new ArrayList<>(1)).add(extent));
    }
  }

  /**
   * The target, bits, type and scaling of a name's raw value, such as {@code 100/1/2, bits 0-15,
   * UNSIGNED_INTEGER(2), scaled by 0.1}. Saved values are stored with this text and compared by it,
   * so its form never changes.
   */
  public String text(String name) {
    Variable variable = parameters.parameter(name).stored();
    StringBuilder where = new StringBuilder();
    String target = null;
    for (Extent extent : byVariable.getOrDefault(variable.name(), List.of())) {
      where.append(
          extent.target().equals(target)
              ? " and "
              : (target == null ? "" : "; ") + extent.target() + ", ");
      target = extent.target();
      where
          .append(
              extent.to() == OPEN || extent.counted()
                  ? "from bit " + extent.from()
                  : extent.to() == extent.from() + 1
                      ? "bit " + extent.from()
                      : "bits " + extent.from() + "-" + (extent.to() - 1))
          .append(extent.anchor() == 0 ? "" : " after text " + extent.anchor());
    }
    return (target == null ? "not in the device" : shortened(where.toString()))
        + ", "
        + typeOf(variable)
        + scalingOf(variable)
        + layoutOf(variable)
        + (variable.part().isEmpty() ? "" : ", in " + variable.part());
  }

  /** The other variables whose values a write of this one can change. */
  public Set<String> sharingBits(String name) {
    String stored = parameters.storedName(name);
    Set<String> others = new LinkedHashSet<>();
    for (Extent own : byVariable.getOrDefault(stored, List.of())) {
      requireNonNull(byTarget.get(own.target())).stream()
          .filter(own::meets)
          .forEach(other -> others.add(other.variable()));
    }
    others.remove(stored);
    return others;
  }

  /**
   * The commands that a write of a name may use; for a member of a block, those that set the whole
   * block.
   */
  public List<Command> writers(String name) {
    return commandsOf(parameters.storedName(name)).stream()
        .filter(each -> each.operation() == Command.Operation.WRITE || each.block() != null)
        .map(
            each ->
                each.block() == null
                    ? each
                    : Command.write(each.name(), each.target(), each.reply()))
        .toList();
  }

  /**
   * Null unless the name is that of a whole block with members. {@code bytes} chooses among rival
   * layouts.
   */
  public @Nullable BlockMembers membersOf(String name, int bytes) {
    return commandsOf(name).stream()
        .filter(read -> read.block() != null && read.block().fits(bytes))
        .findFirst()
        .map(read -> BlockMembers.of(name, read))
        .orElse(null);
  }

  /** Where a write would go, or for a read-only variable where it is read. */
  private List<Command> commandsOf(String name) {
    CommandIndex commandIndex = parameters.commandIndex();
    List<Command> all =
        commandIndex.hasWriter(name)
            ? commandIndex.writersOf(name)
            : commandIndex.locationsOf(name).stream()
                .flatMap(location -> location.views().stream())
                .map(FieldLocation.View::command)
                .toList();
    // A further command that carries the variable along does not move it.
    return !all.isEmpty()
            && all.get(0).block() == null
            && all.get(0).variant().isAlways()
            && CommandIndex.isWhole(parameters.get(name), fieldsOf(name, all.get(0)))
        ? List.of(all.get(0))
        : all;
  }

  private List<Field> fieldsOf(String name, Command command) {
    return requireNonNull(fields.get(command)).getOrDefault(name, List.of());
  }

  /** From the lowest bit of the first element up, with neighbours joined. */
  private List<Extent> extentsOf(String name, Command command) {
    String target = targetOf(command);
    List<Field> pieces = new ArrayList<>(fieldsOf(name, command));
    pieces.sort(
        Comparator.comparingInt(Field::element)
            .thenComparingInt(
                field -> field.encoding() instanceof Encoding.Scalar piece ? piece.shift() : 0));
    List<Extent> extents = new ArrayList<>();
    for (Field field : pieces) {
      int from = field.at().bit();
      int to = endOf(field);
      Extent last = extents.isEmpty() ? null : extents.get(extents.size() - 1);
      if (last != null && last.anchor() == field.at().anchor() && last.to() == from) {
        from = extents.remove(extents.size() - 1).from();
      }
      extents.add(
          new Extent(
              name,
              target,
              field.at().anchor(),
              from,
              to,
              field.encoding() instanceof Encoding.Counted));
    }
    return extents;
  }

  private static int endOf(Field field) {
    if (field.encoding() instanceof Encoding.Raw raw) {
      return raw.end() != null && raw.end().anchor() == field.at().anchor()
          ? raw.end().bit()
          : OPEN;
    }
    Position end = new Layout.Builder().pass(field.encoding()).here();

    return end.anchor() > 0
        ? field.at().bit() + 8
        : end.bit() == 0 ? OPEN : field.at().bit() + end.bit();
  }

  /** Constants and indexes in a request choose among the values behind one path. */
  private String targetOf(Command command) {

    Stream<String> constants =
        command.request().constants().stream().map(each -> Long.toString(each.value()));
    Stream<String> selectors =
        command.variant().info().stream()
            .sorted()
            .map(parameters::get)
            .filter(each -> each.defaultValue() != null)
            .map(each -> ValueText.format(each.type(), requireNonNull(each.defaultValue())));
    String chosen = Stream.concat(constants, selectors).collect(joining(" "));
    return command.target().location() + (chosen.isEmpty() ? "" : " with " + chosen);
  }

  /** The most that a text or a list may hold does not change what it means. */
  private static String typeOf(Variable variable) {
    DataType type = variable.type();
    return (type.isNumber() ? type.toString() : type.kind().name())
        + (variable.isArray() ? "[]" : "");
  }

  private static String scalingOf(Variable variable) {
    Scaling scaling = variable.scaling();
    if (scaling == null || !variable.type().isNumber()) {
      return "";
    }
    BigDecimal divisor = scaling.divisor().constant().scaleByPowerOfTen(scaling.places());
    if (!scaling.links().isEmpty()
        || divisor.signum() == 0
        || variable.rules().attributes().containsKey(Rules.Attribute.SCALING_FACTOR)) {
      return ", scaled by other values";
    }
    BigDecimal factor =
        scaling
            .multiplier()
            .constant()
            .multiply(scaling.base().constant())
            .divide(divisor, MathContext.DECIMAL32);
    BigDecimal offset = scaling.offset().constant();
    return (offset.signum() == 0 ? "" : ", offset " + offset.stripTrailingZeros().toPlainString())
        + (factor.compareTo(BigDecimal.ONE) == 0
            ? ""
            : ", scaled by " + factor.stripTrailingZeros().toPlainString());
  }

  private String layoutOf(Variable variable) {
    return variable.type().kind() != DataType.Kind.OCTET
        ? ""
        : commandsOf(variable.name()).stream()
            .map(read -> BlockMembers.of(variable.name(), read))
            .filter(Objects::nonNull)
            .map(block -> ", layout " + block.digest())
            .collect(joining());
  }

  private static String shortened(String text) {
    return text.length() <= MAX_TEXT
        ? text
        : text.substring(0, MAX_TEXT) + "... " + UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
  }
}

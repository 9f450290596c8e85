package io.nameplate.edd.model;

import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Range;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A parameter of a device, or a component of one. Where it lies is for the commands to say.
 *
 * @param name the identifier; a component's is its parent's name, a slash and its own
 * @param elements {@link #SCALAR}, or the most elements that the array has
 * @param unit that of the scaled value, where there is a scaling; empty for none
 * @param ranges raw limits, of which a value must meet one; none means any value
 * @param defaultValue raw; for an array, an array
 * @param semanticId the id in its protocol's application domain of FDT, such as {@code FDT_CIP}
 * @param part the exchangeable part of the device that has it, such as an option card; else empty
 */
public record Variable(
    String name,
    Label label,
    Label help,
    DataType type,
    int elements,
    Set<Trait> traits,
    String unit,
    List<Range> ranges,
    @Nullable Value defaultValue,
    @Nullable Enumeration enumeration,
    @Nullable Scaling scaling,
    @Nullable String semanticId,
    Rules rules,
    String part) {
  public static final int SCALAR = -1;

  /** The most elements of an array, and those of a LIST with no CAPACITY. */
  public static final int MAX_ELEMENTS = 0xFFFF;

  /** What may be done with a variable, and how it behaves. */
  public enum Trait {
    /** The description allows writing. */
    WRITABLE,
    /** A password or write-only value: never served, logged or shown in a raw block. */
    SECRET,
    /** It changes by itself: a measurement or a state, not a setting. */
    DYNAMIC,
    /** It tells of the device's own condition. */
    DIAGNOSTIC,
    /** A controller normally owns it, so writing it needs {@code writeOutputs}. */
    OUTPUT,
    /** Writing it starts or resets something, so it is no setting. */
    COMMAND,
    /** It is in the configuration that a controller sends when it connects. */
    CONFIGURATION,
    /** It lives in the host, and no command carries it. */
    LOCAL,
    /** Only the description's own conditions and methods see it. */
    PRIVATE,
    /** Its VALIDITY is FALSE, so it is neither read nor written. */
    INVALID,
    /** A LIST: an array of any length up to {@code elements}. */
    VARYING,
    /** It has no value of its own, only components. */
    STRUCTURE,
    /** It holds only indexes of an array. */
    INDEX,
    /** It needs what is not supported, so it has no value; a neighbour's write keeps its bytes. */
    UNSUPPORTED,
    /** It is writable but no setting, such as a command or a lock, so no backup holds it. */
    UNSAVED,
    /** Its raw value is read and written whatever the conditions of its unit and scaling give. */
    INDEPENDENT_RAW
  }

  public Variable {
    traits = traits.isEmpty() ? Set.of() : Collections.unmodifiableSet(EnumSet.copyOf(traits));
    ranges = List.copyOf(ranges);
  }

  /** A variable of the device itself. */
  public Variable(
      String name,
      Label label,
      Label help,
      DataType type,
      int elements,
      Set<Trait> traits,
      String unit,
      List<Range> ranges,
      @Nullable Value defaultValue,
      @Nullable Enumeration enumeration,
      @Nullable Scaling scaling,
      @Nullable String semanticId,
      Rules rules) {
    this(
        name,
        label,
        help,
        type,
        elements,
        traits,
        unit,
        ranges,
        defaultValue,
        enumeration,
        scaling,
        semanticId,
        rules,
        "");
  }

  /** A variable with no rules. */
  public Variable(
      String name,
      Label label,
      Label help,
      DataType type,
      int elements,
      Set<Trait> traits,
      String unit,
      List<Range> ranges,
      @Nullable Value defaultValue,
      @Nullable Enumeration enumeration,
      @Nullable Scaling scaling,
      @Nullable String semanticId) {
    this(
        name,
        label,
        help,
        type,
        elements,
        traits,
        unit,
        ranges,
        defaultValue,
        enumeration,
        scaling,
        semanticId,
        Rules.NONE);
  }

  public static Builder builder(String name, DataType type) {
    return new Builder(name, type);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  public boolean isArray() {
    return elements != SCALAR;
  }

  /** The name of the variable that this is a component of, or null for a parameter. */
  public @Nullable String parent() {
    int slash = name.lastIndexOf('/');
    return slash < 0 ? null : name.substring(0, slash);
  }

  /** Whether a value, or each element of an array, meets one of the ranges. */
  public boolean inRange(Value value) {
    if (ranges.isEmpty()) {
      return true;
    }
    if (value instanceof Value.Array array) {
      return array.elements().stream().allMatch(this::inRange);
    }
    return ranges.stream().anyMatch(range -> range.contains(value));
  }

  /** The default, or where there is none zero or nothing. */
  public Value initialValue() {
    if (defaultValue != null) {
      return defaultValue;
    }
    Value zero =
        switch (type.kind()) {
          case ASCII -> new Value.Text("");
          case OCTET -> new Value.Octets(Bytes.copyOf(new byte[type.size()]));
          default -> Operators.convert(Value.of(0), type);
        };
    return isArray() ? new Value.Array(Collections.nCopies(elements, zero)) : zero;
  }

  public Builder toBuilder() {
    Builder copy =
        builder(name, type).label(label).help(help).elements(elements).unit(unit).ranges(ranges);
    copy.traits.addAll(traits);
    return copy.defaultValue(defaultValue)
        .enumeration(enumeration)
        .scaling(scaling)
        .semanticId(semanticId)
        .rules(rules)
        .part(part);
  }

  /** Starts as a read-only scalar, labelled by its name. */
  public static final class Builder {
    private final Set<Trait> traits = EnumSet.noneOf(Trait.class);
    private String name;
    private DataType type;
    private Label label = Label.NONE;
    private Label help = Label.NONE;
    private int elements = SCALAR;
    private String unit = "";
    private List<Range> ranges = List.of();
    private @Nullable Value defaultValue;
    private @Nullable Enumeration enumeration;
    private @Nullable Scaling scaling;
    private @Nullable String semanticId;
    private Rules rules = Rules.NONE;
    private String part = "";

    private Builder(String name, DataType type) {
      this.name = name;
      this.type = type;
    }

    public Builder name(String value) {
      name = value;
      return this;
    }

    public Builder type(DataType value) {
      type = value;
      return this;
    }

    public Builder label(Label value) {
      label = value;
      return this;
    }

    public Builder help(Label value) {
      help = value;
      return this;
    }

    public Builder elements(int value) {
      elements = value;
      return this;
    }

    public Builder trait(Trait trait, boolean present) {
      if (present) {
        traits.add(trait);
      } else {
        traits.remove(trait);
      }
      return this;
    }

    public Builder unit(String value) {
      unit = value;
      return this;
    }

    public Builder ranges(List<Range> value) {
      ranges = value;
      return this;
    }

    public Builder defaultValue(@Nullable Value value) {
      defaultValue = value;
      return this;
    }

    public Builder enumeration(@Nullable Enumeration value) {
      enumeration = value;
      return this;
    }

    public Builder scaling(@Nullable Scaling value) {
      scaling = value;
      return this;
    }

    public Builder semanticId(@Nullable String value) {
      semanticId = value;
      return this;
    }

    public Builder rules(Rules value) {
      rules = value;
      return this;
    }

    public Builder part(String value) {
      part = value;
      return this;
    }

    public Variable build() {
      Label shown = label.isEmpty() ? Label.of(name.substring(name.lastIndexOf('/') + 1)) : label;
      return new Variable(
          name,
          shown,
          help,
          type,
          elements,
          traits,
          unit,
          ranges,
          defaultValue,
          enumeration,
          scaling,
          semanticId,
          rules,
          part);
    }
  }
}

package io.nameplate.server.opcua.space;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Value;
import io.nameplate.nodesets.Model;
import io.nameplate.nodesets.TypeModels;
import io.nameplate.nodesets.Units;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.convert.Variants;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumValueType;
import org.jspecify.annotations.Nullable;

/** The nodes of a description's variables: their variable types and their properties. */
final class ParameterNodes {
  private final TypeModels types;
  private final NodeSpec parameterSet;

  ParameterNodes(TypeModels types, NodeSpec parameterSet) {
    this.types = types;
    this.parameterSet = parameterSet;
  }

  void add(Parameters parameters) {
    List<NodeSpec> added = new ArrayList<>();
    for (Variable variable : parameters.all()) {
      String parentName = variable.parent();
      NodeSpec parent = parentName == null ? parameterSet : parameterSet.get(parentName);
      String name = variable.name().substring(parentName == null ? 0 : parentName.length() + 1);
      Variable whole = parentName == null ? null : parameters.find(parentName);
      if (whole != null && whole.scaling() != null && name.equals(ScaledValue.FACTOR)) {
        Value fixed = variable.defaultValue();
        NodeSpec factor = parent.property(types.name(Model.FDI5, name), NodeIds.Double);
        factor.from(
            fixed == null
                ? new ValueSource.Parameter(variable, null)
                : new ValueSource.Fixed(languages -> Variants.of(variable, fixed)));
        continue;
      }
      if (variable.is(Variable.Trait.STRUCTURE)) {
        parent
            .variable(VirtualNodes.name(name), NodeIds.BaseDataType)
            .labelled(variable.label(), variable.help());
        continue;
      }
      NodeSpec node =
          parent
              .variable(VirtualNodes.name(name), Variants.dataType(variable.type()))
              .labelled(variable.label(), variable.help())
              .from(new ValueSource.Parameter(variable, null));
      added.add(variable.isArray() ? node.array() : node);
    }
    // After all components, since one of those may have taken a property's name.
    added.forEach(
        node -> describe(node, ((ValueSource.Parameter) node.source).variable(), parameters));
  }

  private void describe(NodeSpec node, Variable variable, Parameters parameters) {
    if (variable.type().isNumber()) {
      describeNumber(node, variable, parameters);
    }
    Enumeration enumeration = variable.enumeration();
    if (enumeration != null
        && !(enumeration.entries().isEmpty() && variable.rules().enumerators().isEmpty())) {
      if (variable.type().equals(DataType.BOOLEAN)) {
        describeStates(node, enumeration);
      } else if (enumeration.kind() == Enumeration.Kind.BITS) {
        describeBits(node, variable);
      } else {
        describeValues(node, variable);
      }
    }
    String semanticId = variable.semanticId();
    if (semanticId != null && node.find("SemanticId") == null) {
      node.property(types.name(Model.NAMEPLATE, "SemanticId"), NodeIds.String).constant(semanticId);
    }
  }

  /**
   * The unit of a scaled variable is that of its {@code Scaled} component, not of the raw value.
   */
  private static void describeNumber(NodeSpec node, Variable variable, Parameters parameters) {
    Variable unit = parameters.find(variable.name() + "/" + Parameters.UNIT);
    Variable span = parameters.find(variable.name() + "/" + Parameters.RANGE);
    if (unit != null) {
      property(
          node,
          "EngineeringUnits",
          NodeIds.EUInformation,
          spec ->
              spec.from(
                  new ValueSource.Parameter(
                      unit,
                      (readAs, text, languages) ->
                          new Variant(Units.of(((Value.Text) text).value())))));
      node.typeDefinition = NodeIds.AnalogUnitType;
    } else if (!variable.unit().isBlank() && variable.scaling() == null) {
      property(
          node,
          "EngineeringUnits",
          NodeIds.EUInformation,
          spec -> spec.constant(Units.of(variable.unit())));
      node.typeDefinition = NodeIds.AnalogUnitType;
    }
    if (span != null) {
      property(
          node,
          "EURange",
          NodeIds.Range,
          spec ->
              spec.from(
                  new ValueSource.Parameter(
                      span,
                      (readAs, ends, languages) -> {
                        double[] limits =
                            ((Value.Array) ends)
                                .elements().stream()
                                    .mapToDouble(end -> end.asDouble().orElseThrow())
                                    .toArray();
                        return new Variant(range(limits[0], limits[1]));
                      })));
      node.typeDefinition = NodeIds.AnalogItemType;
    } else if (!variable.ranges().isEmpty()) {
      double low =
          variable.ranges().stream()
              .mapToDouble(range -> limit(variable.type(), range.min(), -1))
              .min()
              .orElseThrow();
      double high =
          variable.ranges().stream()
              .mapToDouble(range -> limit(variable.type(), range.max(), 1))
              .max()
              .orElseThrow();
      property(node, "EURange", NodeIds.Range, spec -> spec.constant(range(low, high)));
      node.typeDefinition = NodeIds.AnalogItemType;
    }
  }

  private static void describeStates(NodeSpec node, Enumeration enumeration) {
    if (enumeration.kind() != Enumeration.Kind.VALUES) {
      return;
    }
    node.typeDefinition = NodeIds.TwoStateDiscreteType;
    for (int state = 0; state <= 1; state++) {
      Label label = labelOf(enumeration, state);
      property(
          node,
          state == 0 ? "FalseState" : "TrueState",
          NodeIds.LocalizedText,
          spec ->
              spec.from(new ValueSource.Fixed(languages -> new Variant(languages.text(label)))));
    }
  }

  private static void describeBits(NodeSpec node, Variable variable) {
    node.typeDefinition = NodeIds.OptionSetType;
    property(
        node,
        "OptionSetValues",
        NodeIds.LocalizedText,
        spec ->
            spec.array()
                .from(
                    listing(
                        variable,
                        (enumeration, languages) -> {
                          long bits =
                              1
                                  + enumeration.entries().stream()
                                      .mapToLong(Enumeration.Entry::value)
                                      .filter(bit -> bit < Long.SIZE)
                                      .max()
                                      .orElse(-1);
                          return LongStream.range(0, bits)
                              .mapToObj(bit -> languages.text(labelOf(enumeration, bit)))
                              .toArray(LocalizedText[]::new);
                        })));
  }

  private static void describeValues(NodeSpec node, Variable variable) {
    node.typeDefinition = NodeIds.MultiStateValueDiscreteType;
    property(
        node,
        "EnumValues",
        NodeIds.EnumValueType,
        spec ->
            spec.array()
                .from(
                    listing(
                        variable,
                        (enumeration, languages) ->
                            enumeration.entries().stream()
                                .map(
                                    entry ->
                                        new EnumValueType(
                                            entry.value(),
                                            languages.text(entry.label()),
                                            languages.text(entry.help())))
                                .toArray(EnumValueType[]::new))));
    property(
        node,
        "ValueAsText",
        NodeIds.LocalizedText,
        spec -> spec.from(new ValueSource.Parameter(variable, ParameterNodes::meaning)));
  }

  /**
   * An enumeration that depends on other values is served through {@link ConditionalAttributes}.
   */
  private static ValueSource listing(
      Variable variable, BiFunction<Enumeration, Languages, Object> list) {
    return variable.rules().enumerators().isEmpty()
        ? new ValueSource.Fixed(
            languages -> new Variant(list.apply(requireNonNull(variable.enumeration()), languages)))
        : new ValueSource.Parameter(
            variable,
            (readAs, value, languages) ->
                new Variant(list.apply(requireNonNull(readAs.enumeration()), languages)));
  }

  private static Variant meaning(Variable variable, Value value, Languages languages) {
    List<Label> meanings = variable.isArray() ? List.of() : ValueText.meanings(variable, value);
    return new Variant(languages.text(meanings.isEmpty() ? Label.NONE : meanings.get(0)));
  }

  private static Label labelOf(Enumeration enumeration, long value) {
    return enumeration.entries().stream()
        .filter(entry -> entry.value() == value)
        .map(Enumeration.Entry::label)
        .findFirst()
        .orElse(Label.NONE);
  }

  private static Object range(double low, double high) {
    return new org.eclipse.milo.opcua.stack.core.types.structured.Range(low, high);
  }

  /** A limit, or where there is none the type's own. */
  private static double limit(DataType type, @Nullable Value stated, int sign) {
    if (stated != null) {
      return stated.asDouble().orElse(Double.NaN);
    }
    return switch (type.kind()) {
      case INTEGER -> sign * Math.scalb(1.0, 8 * type.size() - 1) - Math.max(sign, 0);
      case UNSIGNED_INTEGER -> sign < 0 ? 0 : Math.scalb(1.0, 8 * type.size()) - 1;
      case FLOAT -> sign * (double) Float.MAX_VALUE;
      default -> sign * Double.MAX_VALUE;
    };
  }

  private static void property(NodeSpec node, String name, NodeId type, Consumer<NodeSpec> value) {
    if (node.find(name) == null) {
      value.accept(node.property(new QualifiedName(0, name), type));
    }
  }
}

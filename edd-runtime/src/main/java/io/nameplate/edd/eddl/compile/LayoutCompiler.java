package io.nameplate.edd.eddl.compile;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.TypeMapping;
import io.nameplate.edd.eddl.syntax.EddlNode;
import io.nameplate.edd.eddl.syntax.Expr;
import io.nameplate.edd.eddl.syntax.Item;
import io.nameplate.edd.eddl.syntax.SourceException;
import io.nameplate.edd.eddl.syntax.Token;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Rules;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Lays out the items of one REQUEST or REPLY, for one value of each index. */
final class LayoutCompiler {
  private static final int MAX_BITS = 8 * 0xFFFF;

  private final SymbolTable symbols;
  private final VariableTable variables;
  private final Map<String, Value> indexes;
  private final Set<String> info = new HashSet<>();
  private final List<Layout.Constant> selectors = new ArrayList<>();
  private final Layout.Builder layout = new Layout.Builder();

  /** The bits that the open group of masks has taken, and its width if a mapping gave one. */
  private long masked;

  private int maskedBytes;
  private boolean endedByList;
  private boolean mappingUsed;

  LayoutCompiler(SymbolTable symbols, VariableTable variables, Map<String, Value> indexes) {
    this.symbols = symbols;
    this.variables = variables;
    this.indexes = indexes;
  }

  static Scope scope(Map<String, Value> indexes) {
    return name -> indexes.containsKey(name) ? new Expression.Constant(indexes.get(name)) : null;
  }

  /** The variables marked INFO. */
  Set<String> info() {
    return info;
  }

  /** Where the values of the indexes lie. */
  List<Layout.Constant> selectors() {
    return selectors;
  }

  Layout compile(List<EddlNode.Entry> entries, Map<Integer, WireType> mappings) {
    for (int i = 0; i < entries.size(); i++) {
      EddlNode.Entry entry = entries.get(i);
      WireType mapping = mappings.get(i);
      symbols.report().attempt(entry.at(), () -> entry(entry, mapping));
    }
    closeMasks();
    return layout.build();
  }

  private void entry(EddlNode.Entry entry, @Nullable WireType mapping) {
    Token at = entry.at();
    if (!Set.of("INFO", "INDEX").containsAll(entry.qualifiers())) {
      throw SourceException.unsupported(at, "the qualifiers of an item are INFO and INDEX");
    }
    if (masked != 0 && entry.mask() == null) {
      closeMasks();
      throw new SourceException(
          at, "the masks before this item must end with one that holds bit 0");
    }
    Expr expr = entry.only();
    Value index = expr instanceof Expr.Name ? indexes.get(expr.at().text()) : null;
    boolean isReference =
        expr instanceof Expr.Name || expr instanceof Expr.Index || expr instanceof Expr.Member;
    if (index != null || !isReference) {
      constant(entry, index, mapping);
      return;
    }
    ItemReference ref = symbols.fixed(expr, scope(indexes));
    if (entry.qualifiers().contains("INFO")) {
      info.addAll(variables.leaves(ref, at));
    }
    if (entry.mask() != null) {
      maskedVariable(entry, ref, mapping);
      return;
    }
    mappingUsed = false;
    expand(ref, layout, mapping, at, false);
    if (mapping != null && !mappingUsed) {
      throw new SourceException(
          at, "the HEADER maps " + ref.name() + " to " + mapping + ", which does not fit its type");
    }
  }

  private void expand(
      ItemReference ref, Layout.Builder out, @Nullable WireType mapping, Token at, boolean inList) {
    symbols.nested(
        at,
        () -> {
          switch (ref.item().kind()) {
            case VARIABLE -> {
              checkRoom(out, at);
              out.append(
                  ref.name(),
                  inList ? Layout.Field.WHOLE : element(ref, at),
                  encoding(ref.item(), mapping, out.here(), at));
            }
            case ARRAY -> {
              Item type = symbols.elementType(ref.item());
              for (int i = 0, length = symbols.length(ref.item()); i < length; i++) {
                expand(
                    new ItemReference(type, ref.name(), Expression.of(i)), out, mapping, at, false);
              }
            }
            case COLLECTION, ITEM_ARRAY -> {
              for (ItemReference part : symbols.fixedParts(ref, at)) {
                expand(part, out, mapping, at, inList);
              }
            }
            case LIST -> list(ref, mapping, at);
            default -> throw new SourceException(at, ref.name() + " holds no data");
          }
          return out;
        });
  }

  private void list(ItemReference ref, @Nullable WireType mapping, Token at) {
    checkRoom(layout, at);
    Layout.Builder one = new Layout.Builder();
    expand(
        new ItemReference(symbols.elementType(ref.item()), ref.name(), Expression.of(0)),
        one,
        mapping,
        at,
        true);
    Layout element = one.build();
    element
        .fieldsByVariable()
        .keySet()
        .forEach(name -> layout.append(name, Layout.Field.WHOLE, new Encoding.Repeated(element)));
    endedByList = true;
  }

  private int element(ItemReference ref, Token at) {
    Variable variable = variables.get(ref.name(), at);
    if (variable.is(Variable.Trait.VARYING)
        && !variable.rules().attributes().containsKey(Rules.Attribute.COUNT)) {
      throw SourceException.unsupported(
          at, "a command can carry elements of a LIST only if it has a COUNT");
    }
    return ref.index() == null
        ? Layout.Field.WHOLE
        : Operators.index(ref.index().evaluate(ExpressionCompiler.NO_VALUES), variable.elements());
  }

  private void checkRoom(Layout.Builder out, Token at) {
    if (endedByList) {
      throw SourceException.unsupported(
          at, "a LIST takes the rest of the data, and something follows it");
    }
    if (out.here().bit() > MAX_BITS) {
      throw new SourceException(at, "a message is limited to " + MAX_BITS / 8 + " bytes");
    }
  }

  private Encoding encoding(Item variable, @Nullable WireType mapping, Position here, Token at) {
    VariableType type = VariableType.of(variable, symbols.expressions());
    Optional<Encoding> mapped =
        mapping == null ? Optional.empty() : TypeMapping.mapped(type.dataType(), mapping);
    mappingUsed |= mapped.isPresent();
    if (mapped.isEmpty() && type.keyword().equals("TIME_VALUE")) {
      throw SourceException.unsupported(
          at, "the HEADER does not map the TIME_VALUE " + variable.name() + " to a CIP type");
    }
    return mapped.orElseGet(
        () ->
            type.keyword().equals("PACKED_ASCII")
                ? new Encoding.FixedText((6 * type.dataType().size() + 7) / 8, true)
                : TypeMapping.standard(type.dataType(), here));
  }

  /** A constant is one byte, or a REAL, unless a mapping says otherwise; an index has its type. */
  private void constant(EddlNode.Entry entry, @Nullable Value index, @Nullable WireType mapping) {
    Token at = entry.at();
    checkRoom(layout, at);
    Value value = index != null ? index : symbols.expressions().constant(entry.only());
    if (!(value instanceof Value.Int || value instanceof Value.Real)) {
      throw new SourceException(at, "a constant is a number");
    }
    List<Layout.Constant> parts = new ArrayList<>();
    if (entry.mask() != null) {
      long mask = mask(entry, mapping);
      long shifted =
          value instanceof Value.Int number
              ? number.value().longValue() << Long.numberOfTrailingZeros(mask)
              : -1;
      if ((shifted & ~mask) != 0) {
        throw new SourceException(at, "the value does not fit its mask");
      }
      runs(
          mask,
          (low, bits) ->
              parts.add(
                  new Layout.Constant(
                      layout.here().plus(low),
                      bits,
                      (shifted >>> low) & (-1L >>> (Long.SIZE - bits)))));
      parts.forEach(layout::view);
      take(mask);
    } else {
      DataType type =
          index != null
              ? variables.get(at.text(), at).type()
              : value instanceof Value.Real
                  ? DataType.FLOAT
                  : Operators.real(value) < 0 ? DataType.integer(1) : DataType.unsigned(1);
      DataType wire = mapping == null ? type : TypeMapping.typeOf(mapping);
      if (!wire.isNumber() || (wire.isInteger() && !wire.holds(value))) {
        throw new SourceException(
            at,
            "the value does not fit "
                + wire
                + "; a data type mapping gives a constant another size");
      }
      Encoding.Scalar scalar = (Encoding.Scalar) TypeMapping.standard(wire, layout.here());
      parts.add(
          new Layout.Constant(
              layout.here(),
              scalar.bits(),
              TypeMapping.bits(scalar, Operators.convert(value, wire))));
      layout.view(parts.get(0)).skip(scalar.bits());
    }
    if (index != null) {
      selectors.addAll(parts);
    }
  }

  private void maskedVariable(EddlNode.Entry entry, ItemReference ref, @Nullable WireType mapping) {
    Token at = entry.at();
    checkRoom(layout, at);
    long mask = mask(entry, mapping);
    DataType type = variables.get(ref.name(), at).type();
    int lowest = Long.numberOfTrailingZeros(mask);
    if (ref.item().kind() != Item.Kind.VARIABLE
        || !(type.isInteger() || type.equals(DataType.BOOLEAN))) {
      throw new SourceException(at, "only a single integer or BOOLEAN takes a mask");
    }
    if (Long.SIZE - Long.numberOfLeadingZeros(mask) - lowest > 8 * type.size()) {
      throw new SourceException(at, "the mask is wider than " + type);
    }
    WireType wire = ((Encoding.Scalar) TypeMapping.standard(type, layout.here())).type();
    int element = element(ref, at);
    runs(
        mask,
        (low, bits) ->
            layout.view(
                new Layout.Field(
                    ref.name(),
                    element,
                    layout.here().plus(low),
                    new Encoding.Scalar(wire, bits, low - lowest))));
    take(mask);
  }

  private long mask(EddlNode.Entry entry, @Nullable WireType mapping) {
    Expr expr = requireNonNull(entry.mask());
    if (!(symbols.expressions().constant(expr) instanceof Value.Int number)
        || number.value().signum() <= 0) {
      throw new SourceException(expr.at(), "a mask is a positive integer");
    }
    long mask = number.value().longValue();
    if ((mask & masked) != 0) {
      throw new SourceException(
          expr.at(),
          "the mask overlaps an earlier one; a group of masks ends with the one that holds bit 0");
    }
    if (mapping != null
        && (!TypeMapping.typeOf(mapping).isInteger()
            || 8 * mapping.bytes() < number.value().bitLength())) {
      throw new SourceException(
          expr.at(), "the HEADER maps the item to " + mapping + ", which does not hold its mask");
    }
    maskedBytes =
        Math.max(
            maskedBytes, mapping != null ? mapping.bytes() : (number.value().bitLength() + 7) / 8);
    if (expr.at().text().matches("0[xX]\\p{XDigit}{" + (2 * maskedBytes + 1) + ",}")) {
      symbols
          .report()
          .warning(
              expr.at(),
              "the highest mask makes the group "
                  + maskedBytes
                  + " byte(s) wide; a mapping such as WORD widens it");
    }
    return mask;
  }

  private void take(long mask) {
    masked |= mask;
    if ((mask & 1) != 0) {
      closeMasks();
    }
  }

  private void closeMasks() {
    layout.skip(8 * maskedBytes);
    masked = 0;
    maskedBytes = 0;
  }

  /** Gives the lowest bit and the length of each run of ones. */
  private static void runs(long mask, BiConsumer<Integer, Integer> run) {
    for (long rest = mask; rest != 0; rest &= rest + Long.lowestOneBit(rest)) {
      int low = Long.numberOfTrailingZeros(rest);
      run.accept(low, Long.numberOfTrailingZeros(~(rest >>> low)));
    }
  }
}

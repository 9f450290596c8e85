package io.nameplate.packages.generate;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.cip.TypeMapping;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.DataType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The items of a REQUEST or REPLY that put variables where a layout has them. */
final class MessageText {
  /** An item, and the CIP type that the HEADER must map it to. */
  record Item(String text, @Nullable WireType mapping) {}

  private final Layout layout;
  private final Function<String, Variable> variables;
  private final Consumer<String> fillers;
  private final Set<String> omitted = new LinkedHashSet<>();
  private final Set<String> carried = new LinkedHashSet<>();
  private final List<Item> items = new ArrayList<>();
  private Position here = Position.START;

  /**
   * Lays out those of the fields that EDDL can.
   *
   * @param fillers takes the declarations of the variables that fill gaps
   * @param toTheEnd whether the items must cover the whole layout, as those of a write must
   */
  MessageText(
      Layout layout,
      List<Layout.Field> fields,
      Function<String, Variable> variables,
      Consumer<String> fillers,
      boolean toTheEnd) {
    this.layout = layout;
    this.variables = variables;
    this.fillers = fillers;
    List<Layout.Field> sorted =
        fields.stream()
            .sorted(
                Comparator.comparingInt((Layout.Field field) -> field.at().anchor())
                    .thenComparingInt(field -> field.at().bit()))
            .toList();
    // Leaving a variable out can only split groups, so those of the second pass are all usable.
    groups(sorted).stream()
        .filter(group -> !isUsable(group))
        .flatMap(List::stream)
        .forEach(field -> omitted.add(field.variable()));
    groups(sorted.stream().filter(field -> !omitted.contains(field.variable())).toList())
        .forEach(this::add);
    if (toTheEnd) {
      moveTo(layout.end());
    }
    joinArrays();
  }

  List<Item> items() {
    return items;
  }

  Set<String> carried() {
    return carried;
  }

  Set<String> omitted() {
    return omitted;
  }

  /** Fields that share a byte belong together. */
  private static List<List<Layout.Field>> groups(List<Layout.Field> fields) {
    List<List<Layout.Field>> groups = new ArrayList<>();
    int anchor = -1;
    int endByte = 0;
    for (Layout.Field field : fields) {
      if (field.at().anchor() != anchor || field.at().bit() / 8 >= endByte) {
        groups.add(new ArrayList<>());
        endByte = 0;
      }
      groups.get(groups.size() - 1).add(field);
      anchor = field.at().anchor();
      endByte = Math.max(endByte, (end(field) + 7) / 8);
    }
    return groups;
  }

  private static int end(Layout.Field field) {
    Position end = new Layout.Builder().skip(field.at().bit()).pass(field.encoding()).here();
    return Math.max(end.bit(), field.at().bit() + 1);
  }

  private boolean isUsable(List<Layout.Field> group) {
    Position at = group.get(0).at();
    for (int i = 0; i < at.anchor(); i++) {
      Position string = layout.stretches().get(i).at();
      if (string.anchor() != i || string.bit() % 8 != 0) {
        return false;
      }
    }
    // A sized member that holds a string leads back to an earlier anchor, which items cannot do.
    if (at.anchor() < layout.stretches().size()
        && at.bit() > layout.stretches().get(at.anchor()).at().bit()) {
      return false;
    }
    if (isPlain(group)) {
      Layout.Field only = group.get(0);
      // An OCTET item always has its variable's size.
      return !(only.encoding() instanceof Encoding.Raw)
          || end(only) - at.bit() == 8 * variables.apply(only.variable()).type().size();
    }
    int reached = 0;
    for (Layout.Field field : group) {
      DataType type = variables.apply(field.variable()).type();
      if (!(field.encoding() instanceof Encoding.Scalar scalar)
          || scalar.shift() != 0
          || scalar.bits() > 8 * type.size()
          || field.at().bit() < reached
          || !(type.isInteger() || type.equals(DataType.BOOLEAN))) {
        return false;
      }
      reached = end(field);
    }
    return reached - at.bit() / 8 * 8 <= Long.SIZE;
  }

  private static boolean isPlain(List<Layout.Field> group) {
    Encoding encoding = group.get(0).encoding();
    return group.size() == 1
        && group.get(0).at().bit() % 8 == 0
        && (encoding instanceof Encoding.Scalar scalar
            ? scalar.equals(Encoding.Scalar.of(scalar.type()))
            : encoding instanceof Encoding.Counted counted
                ? counted.slotBytes() == 0
                : encoding instanceof Encoding.Raw raw
                    && raw.end() != null
                    && raw.end().bit() % 8 == 0);
  }

  private void add(List<Layout.Field> group) {
    Layout.Field first = group.get(0);
    int start = first.at().bit() / 8 * 8;
    moveTo(new Position(first.at().anchor(), start));
    group.forEach(field -> carried.add(field.variable()));
    int end = (end(group.get(group.size() - 1)) + 7) / 8 * 8;
    if (isPlain(group)) {
      items.add(new Item(reference(first), mapping(first)));
      here =
          first.encoding() instanceof Encoding.Counted
              ? new Position(here.anchor() + 1, 0)
              : here.plus(end - start);
      return;
    }
    // The highest mask gives the width, and the one that holds bit 0 ends the group.
    String form = "%s <0x%0" + (end - start) / 4 + "X>";
    for (int i = group.size() - 1; i >= 0; i--) {
      Layout.Field field = group.get(i);
      long mask =
          (-1L >>> (Long.SIZE - (end(field) - field.at().bit()))) << (field.at().bit() - start);
      items.add(new Item(form.formatted(reference(field), mask), null));
    }
    if (first.at().bit() > start) {
      items.add(
          new Item(
              form.formatted(
                  filler("other_bits", "UNSIGNED_INTEGER(1)"),
                  (1L << (first.at().bit() - start)) - 1),
              null));
    }
    here = here.plus(end - start);
  }

  private void moveTo(Position target) {
    while (here.anchor() < target.anchor()) {
      Layout.Stretch string = layout.stretches().get(here.anchor());
      moveTo(string.at());
      items.add(
          new Item(
              string.type() == WireType.EPATH
                  ? filler("other_path", "OCTET(510)")
                  : filler("other_text", "ASCII(65535)"),
              string.type()));
      here = new Position(here.anchor() + 1, 0);
    }
    int bytes = (target.bit() - here.bit()) / 8;
    if (bytes > 0) {
      items.add(new Item(filler("other_" + bytes + "_bytes", "OCTET(" + bytes + ")"), null));
      here = here.plus(8 * bytes);
    }
  }

  private String filler(String name, String type) {
    fillers.accept("VARIABLE %s { PRIVATE TRUE; HANDLING READ; TYPE %s; }\n".formatted(name, type));
    return name;
  }

  private @Nullable WireType mapping(Layout.Field field) {
    if (field.encoding() instanceof Encoding.Counted counted) {
      return counted.type();
    }
    DataType type = variables.apply(field.variable()).type();
    return field.encoding() instanceof Encoding.Scalar scalar
            && !type.isNumber()
            && !scalar.equals(TypeMapping.standard(type, field.at()))
        ? scalar.type()
        : null;
  }

  private static String reference(Layout.Field field) {
    return field.variable()
        + (field.element() == Layout.Field.WHOLE ? "" : "[" + field.element() + "]");
  }

  /** All the elements of an array in a row are written as the array. */
  private void joinArrays() {
    List<Item> all = List.copyOf(items);
    items.clear();
    for (int next = 0; next < all.size(); ) {
      Item item = all.get(next);
      String name =
          item.text().endsWith("[0]") ? item.text().substring(0, item.text().length() - 3) : null;
      int length = name == null ? 0 : variables.apply(name).elements();
      int from = next;
      boolean whole =
          length > 0
              && from + length <= all.size()
              && IntStream.range(0, length)
                  .allMatch(
                      i ->
                          all.get(from + i).equals(new Item(name + "[" + i + "]", item.mapping())));
      items.add(whole ? new Item(requireNonNull(name), item.mapping()) : item);
      next += whole ? length : 1;
    }
  }
}

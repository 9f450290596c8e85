package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Expression;
import io.nameplate.edd.model.Selection;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** Where a variable lies in the reply of a source, for each layout of it that has the variable. */
record FieldLocation(ReadSource source, List<View> views) {
  /**
   * The fields of the variable in one layout, and the secrets that these must not show.
   *
   * @param selected in place of fields, where other values say where the variable is
   */
  record View(
      Command command, List<Field> fields, List<Field> secrets, List<Selection.Member> selected) {
    View(Command command, List<Field> fields, List<Field> secrets) {
      this(command, fields, secrets, List.of());
    }

    Selection selection() {
      return selected.isEmpty() ? Selection.NONE : requireNonNull(command.block()).selection();
    }

    /** The view with the field that the selectors' present values give. */
    View resolved(Message message, Function<String, Value> values) {
      if (selected.isEmpty()) {
        return this;
      }
      if (!secrets.isEmpty()) {
        throw new StatusException(
            Status.Code.NOT_READABLE, "its place may hold a write-only value");
      }
      List<Field> present =
          selected.stream()
              .filter(member -> member.when().holds(values))
              .map(
                  member ->
                      new Field(
                          member.variable(),
                          Field.WHOLE,
                          Position.START.plus(number(member.bit(), values)),
                          member.encoding()))
              .toList();
      if (present.size() != 1) {
        throw new StatusException(
            Status.Code.NO_PLACE,
            present.isEmpty()
                ? "the device's present settings leave it out of its block"
                : "it is in its block several times; each is a component of the block");
      }
      Expression bits = selection().bits();
      if (bits != null && (number(bits, values) + 7) / 8 != message.data().size()) {
        throw new StatusException(
            Status.Code.MALFORMED,
            "the block does not have the length that the device's present settings give");
      }
      return new View(command, present, secrets);
    }

    private static int number(Expression expression, Function<String, Value> values) {
      return Operators.integer(expression.evaluate(values)).intValue();
    }
  }

  /** The variables that say whether and where the reply has this one. */
  List<String> selectors() {
    return views.stream().flatMap(view -> view.selection().selectors().stream()).toList();
  }

  /** The variable's part of an answer. An array ends where a block of varying size does. */
  @SuppressWarnings("ReferenceEquality") // comparing commands by value would walk their layouts
  View in(ReadSource.Answer answer) {
    for (View view : views) {
      if (view.command() != answer.command()) {
        continue;
      }
      List<Field> fields = view.fields();
      Message message = answer.message();
      boolean cutShort =
          view.command().block() != null
              && !fields.isEmpty()
              && fields.get(0).element() != Field.WHOLE
              && message.covers(fields.get(0))
              && !message.covers(fields.get(fields.size() - 1));
      return cutShort
          ? new View(
              view.command(), fields.stream().filter(message::covers).toList(), view.secrets())
          : view;
    }
    throw new StatusException(
        Status.Code.NO_PLACE,
        "the device uses another layout of this block; the 'connection' setting chooses between them");
  }

  boolean givesAll(Variable variable) {
    return CommandIndex.isWhole(variable, views.get(0).fields());
  }

  /** A variable from its one location, or an array from the locations of its elements. */
  static Reading read(
      Variable variable,
      List<FieldLocation> locations,
      Function<ReadSource, ReadSource.Answer> answers,
      Function<String, Value> values,
      Instant time) {
    Status status = Status.GOOD;
    Value value = null;
    SortedMap<Integer, Value> elements = new TreeMap<>();
    for (FieldLocation location : locations) {
      ReadSource.Answer answer = answers.apply(location.source());
      View view = location.in(answer).resolved(answer.message(), values);
      Field first = view.fields().get(0);
      status = status.isGood() ? answer.status() : status;
      if (first.encoding() instanceof Encoding.Raw
          && !view.secrets().isEmpty()
          && !variable.isArray()) {
        value = answer.message().getWithout(first, view.secrets());
      } else if (first.element() == Field.WHOLE || view.command().block() != null) {
        value = answer.message().get(view.fields());
      } else {
        elements.putAll(answer.message().elements(view.fields()));
      }
      if (first.at().anchor() == 0 && first.at().bit() < 8 * answer.absentBytes()) {
        if (!(value instanceof Value.Octets whole)
            || !first.encoding().equals(new Encoding.Raw(null))) {
          throw new StatusException(
              Status.Code.NO_PLACE, "the device leaves out this part of the block");
        }
        value = new Value.Octets(whole.value().slice(answer.absentBytes(), whole.value().size()));
      }
    }
    if (value == null && elements.size() < variable.elements()) {
      throw new StatusException(
          Status.Code.NO_PLACE, "no command reads some elements of this array");
    }
    return new Reading(
        value == null ? new Value.Array(List.copyOf(elements.values())) : value, status, time);
  }

  /** Those of the locations of a LIST that are needed for its first elements. */
  static List<FieldLocation> ofFirstElements(int count, List<FieldLocation> locations) {
    // A request that also names an element above the COUNT serves only where no other does.
    List<FieldLocation> needed = new ArrayList<>();
    Set<Integer> covered = new HashSet<>();
    for (boolean strict : List.of(true, false)) {
      for (FieldLocation location : locations) {
        List<Layout.Field> fields = location.views().get(0).fields();
        List<Integer> below =
            fields.stream().map(Layout.Field::element).filter(each -> each < count).toList();
        if ((!strict || below.size() == fields.size()) && covered.addAll(below)) {
          needed.add(location);
        }
      }
    }
    if (covered.size() < count) {
      throw new StatusException(
          Status.Code.NO_PLACE, "no command reads some elements of this list");
    }
    return needed;
  }
}

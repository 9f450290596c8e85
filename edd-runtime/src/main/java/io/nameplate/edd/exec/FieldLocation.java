package io.nameplate.edd.exec;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** Where a variable lies in the reply of a source, for each layout of it that has the variable. */
record FieldLocation(ReadSource source, List<View> views) {
  /** The fields of the variable in one layout, and the secrets that these must not show. */
  record View(Command command, List<Field> fields, List<Field> secrets) {}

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
      Instant time) {
    Status status = Status.GOOD;
    Value value = null;
    SortedMap<Integer, Value> elements = new TreeMap<>();
    for (FieldLocation location : locations) {
      ReadSource.Answer answer = answers.apply(location.source());
      View view = location.in(answer);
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
    }
    if (value == null && elements.size() < variable.elements()) {
      throw new StatusException(
          Status.Code.NO_PLACE, "no command reads some elements of this array");
    }
    return new Reading(
        value == null ? new Value.Array(List.copyOf(elements.values())) : value, status, time);
  }
}

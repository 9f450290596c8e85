package io.nameplate.edd.exec;

import io.nameplate.edd.cip.Layout.Field;
import io.nameplate.edd.cip.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Status;
import java.util.List;

/** Where a variable lies in the reply of a source, for each layout of it that has the variable. */
record Place(Source source, List<View> views) {
  /** The fields of the variable in one layout, and the secrets that these must not show. */
  record View(Command command, List<Field> fields, List<Field> secrets) {}

  /** The variable's part of an answer. An array ends where a block of varying size does. */
  @SuppressWarnings("ReferenceEquality") // comparing commands by value would walk their layouts
  View in(Source.Answer answer) {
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
}

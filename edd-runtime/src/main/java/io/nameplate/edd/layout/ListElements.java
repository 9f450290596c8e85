package io.nameplate.edd.layout;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.value.Value;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The elements of a LIST, which follow one another to the end of the data. */
final class ListElements {
  private ListElements() {}

  static Value read(Layout element, String variable, Bytes data) {
    List<Layout.Field> fields = requireNonNull(element.fieldsByVariable().get(variable));
    return new Value.Array(split(element, data).stream().map(each -> each.get(fields)).toList());
  }

  /** Where an element has other members too, the list keeps its length. */
  static Bytes write(Layout element, String variable, Bytes data, Value value) {
    if (!(value instanceof Value.Array array)) {
      throw new UnrepresentableException("the value is not a list");
    }
    Map<String, List<Layout.Field>> members = element.fieldsByVariable();
    List<Message> old =
        members.size() == 1 || data.isEmpty()
            ? Collections.nCopies(array.elements().size(), Message.blank(element))
            : split(element, data);
    if (old.size() != array.elements().size()) {
      throw new UnrepresentableException("the members of a list have one length");
    }
    ByteWriter out = new ByteWriter();
    for (int i = 0; i < old.size(); i++) {
      out.bytes(
          old.get(i).with(requireNonNull(members.get(variable)), array.elements().get(i)).data());
    }
    return out.toBytes();
  }

  private static List<Message> split(Layout element, Bytes data) {
    int most = element.stretches().isEmpty() ? (element.end().bit() + 7) / 8 : data.size();
    List<Message> elements = new ArrayList<>();
    for (int at = 0; at < data.size(); ) {
      Message next =
          new Message(element, data.slice(at, Math.min(data.size(), at + most))).trimmed();
      elements.add(next);
      at += next.data().size();
    }
    return elements;
  }
}

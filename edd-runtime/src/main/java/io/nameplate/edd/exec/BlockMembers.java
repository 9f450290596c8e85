package io.nameplate.edd.exec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.Position;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A block of an EDS as its members, and the rest of its bits, which nothing describes. */
public final class BlockMembers {
  private final Layout layout;
  private final Map<String, List<Field>> members;

  private BlockMembers(Layout layout, Map<String, List<Field>> members) {
    this.layout = layout;
    this.members = members;
  }

  /** Null unless the variable is all the bytes of this command's reply, and that has members. */
  static @Nullable BlockMembers of(String name, Command read) {
    Map<String, List<Field>> fields = read.reply().fieldsByVariable();
    List<Field> own = fields.remove(name);
    // Raw components are nested assemblies and what the file leaves open.
    fields
        .entrySet()
        .removeIf(
            each ->
                each.getKey().contains("/")
                    && each.getValue().get(0).encoding() instanceof Encoding.Raw);
    return read.block() != null
            && own != null
            && own.get(0).at().equals(Position.START)
            && own.get(0).encoding() instanceof Encoding.Raw raw
            && raw.end() == null
            && !fields.isEmpty()
        ? new BlockMembers(read.reply(), fields)
        : null;
  }

  /** The values of the parameters in these bytes, as far as they reach. */
  public Map<String, Value> valuesIn(Bytes block) {
    Message message = new Message(layout, block);
    Map<String, Value> values = new LinkedHashMap<>();
    members.forEach(
        (name, fields) -> {
          if (!name.contains("/") && fields.stream().allMatch(message::covers)) {
            values.put(name, message.get(fields));
          }
        });
    return values;
  }

  /** The present block, with those bits of the saved one that belong to no member. */
  public Bytes withRestOf(Bytes saved, Bytes present) {
    Message now = new Message(layout, present);
    // Texts move what follows them, so the two would not be the same bits.
    if (!layout.stretches().isEmpty() || saved.size() != present.size()) {
      return present;
    }
    ByteWriter out = new ByteWriter().bytes(saved);
    members.values().stream().flatMap(List::stream).forEach(field -> now.copyTo(out, field));
    return out.toBytes();
  }

  /** Differs for each other layout. */
  String digest() {
    String all =
        members.values().stream()
            .flatMap(List::stream)
            .filter(field -> field.variable().contains("/"))
            .map(field -> field.variable() + "@" + field.at().anchor() + ":" + field.at().bit())
            .collect(joining(" "));
    return UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString().substring(0, 8);
  }
}

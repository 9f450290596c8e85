package io.nameplate.packages.fdt;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.UnrepresentableException;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.Description;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.EdsCompiler;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The data that a controller sends when it opens a connection.
 *
 * @param channel the id of the channel that lays it out
 * @param defaults the bytes with each member at its default
 */
public record ConnectionConfiguration(String channel, Bytes defaults) {
  /**
   * Empty unless the connection has one part of configuration, of which every byte is certain and
   * none is secret.
   */
  public static Optional<ConnectionConfiguration> of(
      Description description, @Nullable String connection) {
    Eds eds = connection == null ? null : Eds.of(description).orElse(null);
    if (eds == null) {
      return Optional.empty();
    }
    DeviceDescription model = EdsCompiler.compile(eds).description();
    List<CipConnection.Data> parts =
        new ConnectionView(eds, new ChannelView(eds, model))
            .connections().stream()
                .filter(each -> each.id().equalsIgnoreCase(connection))
                .flatMap(each -> Stream.of(each.config1(), each.config2()))
                .filter(Objects::nonNull)
                .toList();
    String channel = parts.size() == 1 ? parts.get(0).channel() : null;
    CipConnection.Setting size = parts.size() == 1 ? parts.get(0).size() : null;
    if (channel == null || size == null) {
      return Optional.empty();
    }
    return model.commands().stream()
        .filter(
            each ->
                each.gives().contains(channel)
                    && each.block() != null
                    && each.block().access() == Command.Block.Access.READ_WRITE)
        .findFirst()
        .flatMap(command -> defaults(eds, model, channel, command.reply()))
        .filter(data -> data.size() == size.usual())
        .map(data -> new ConnectionConfiguration(channel, data));
  }

  private static Optional<Bytes> defaults(
      Eds eds, DeviceDescription model, String channel, Layout layout) {
    Map<String, List<Layout.Field>> fields = layout.fieldsByVariable();
    Message message = Message.blank(layout);
    for (Variable member : model.variables()) {
      List<Layout.Field> place = fields.get(member.name());
      if (place == null || !member.name().startsWith(channel + "/")) {
        continue;
      }
      Value usual = member.defaultValue();
      if (member.is(Variable.Trait.SECRET) || (usual == null && isPieceOfADefault(eds, member))) {
        return Optional.empty();
      }
      try {
        message = usual == null ? message : message.with(place, usual);
      } catch (MalformedException | UnrepresentableException noRoom) {
        return Optional.empty();
      }
    }
    return Optional.of(message.data());
  }

  /** A few bits of a Param have no default of their own, though they need not be zero. */
  private static boolean isPieceOfADefault(Eds eds, Variable member) {
    return ChannelView.paramOf(eds, member)
        .map(param -> param.variable().defaultValue())
        .filter(usual -> usual.asDouble().orElse(1) != 0)
        .isPresent();
  }
}

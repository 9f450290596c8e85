package io.nameplate.simulator;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Value;
import io.nameplate.packages.eds.InputOffer;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.GeneralStatus;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The reply to one reading request, which a device holds as bytes. Compared by identity. */
final class SimulatedBlock {
  private final List<Command> commands;
  private final List<ValueField> views;

  /** The commands all send the same request, and each lays out the reply in its own way. */
  SimulatedBlock(List<Command> commands, Function<String, Variable> variables) {
    this.commands = List.copyOf(commands);
    this.views =
        commands.stream()
            .flatMap(command -> ValueField.allOf(command.reply(), variables).stream())
            .toList();
  }

  Header header() {
    return Header.of(commands.get(0));
  }

  List<ValueField> views() {
    return views;
  }

  /** Whether a device would let the attribute be set as a whole, from these bytes to those. */
  GeneralStatus check(Bytes before, Bytes after) {
    for (Command command : commands) {
      Command.Block stated = command.block();
      if (stated == null || stated.access() != Command.Block.Access.READ_WRITE) {
        continue;
      }
      if (!stated.fits(after.size())) {
        return after.size() < stated.minBytes()
            ? GeneralStatus.NOT_ENOUGH_DATA
            : GeneralStatus.TOO_MUCH_DATA;
      }
      GeneralStatus length =
          command.reply().stretches().isEmpty()
              ? GeneralStatus.SUCCESS
              : PlayedWrite.length(command.reply(), after);
      if (length != GeneralStatus.SUCCESS) {
        return length;
      }
      boolean valid =
          views.stream()
              .allMatch(
                  view -> {
                    Value value = view.get(after);
                    return value == null || value.equals(view.get(before)) || view.admits(value);
                  });
      return valid ? GeneralStatus.SUCCESS : GeneralStatus.INVALID_ATTRIBUTE_VALUE;
    }
    return GeneralStatus.ATTRIBUTE_NOT_SETTABLE;
  }

  /** The bytes for these values, at a length that the description allows. */
  Bytes compose(Function<ValueField, Value> values) {
    Bytes data =
        commands.stream()
            .map(command -> Message.blank(command.reply()).data())
            .max(Comparator.comparingInt(Bytes::size))
            .orElseThrow();
    // Backwards, so that the first of two overlapping views has its way.
    for (int i = views.size() - 1; i >= 0; i--) {
      data = views.get(i).put(data, values.apply(views.get(i)));
    }
    for (Command command : commands) {
      Command.Block stated = command.block();
      if (stated != null) {
        data =
            new ByteWriter()
                .bytes(data.slice(0, Math.min(data.size(), stated.maxBytes())))
                .growTo(stated.minBytes())
                .toBytes();
      }
    }
    return data;
  }

  /** The data at its connections' usual size, if none of them can carry it as it is. */
  Bytes sizedFor(List<InputOffer> offers, Bytes data) {
    List<InputOffer> own = offers.stream().filter(offer -> offer.at().equals(header())).toList();
    if (own.stream().anyMatch(offer -> offer.admits(data.size()))) {
      return data;
    }
    for (InputOffer offer : own) {
      int size = offer.size().usual();
      if (offer.admits(size)
          && commands.stream()
              .map(Command::block)
              .allMatch(stated -> stated != null && stated.fits(size))) {
        return new ByteWriter()
            .bytes(data.slice(0, Math.min(data.size(), size)))
            .growTo(size)
            .toBytes();
      }
    }
    return data;
  }
}

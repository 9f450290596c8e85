package io.nameplate.edd.exec;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Layout.Field;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Target;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One request that reads, with the layouts that its reply may have: an EDDL command has one, and
 * the rival blocks of an EDS one each. Compared by identity.
 */
final class ReadSource {

  static final String MISTYPED =
      "the reply holds more than the value, which may be of another type than described";

  private final List<Command> layouts;
  private final Message fixed;
  private final Map<String, List<Field>> selectors;
  private final Set<String> inputs;
  private final DeviceChannel.Read read;
  private final @Nullable Command configured;

  /**
   * A reply with the layout that applies to it, and how far values from it can be trusted.
   *
   * @param absentBytes how many bytes at the start of the message only stand in for some that the
   *     device left out
   */
  record Answer(Command command, Message message, Status status, int absentBytes) {}

  /** {@code fixed} is the request's data apart from the {@code selectors}, whose values vary. */
  ReadSource(
      List<Command> layouts,
      Message fixed,
      Map<String, List<Field>> selectors,
      @Nullable String connection) {
    this.layouts = List.copyOf(layouts);
    this.fixed = fixed;
    this.selectors = selectors;
    this.read = readOf(layouts, fixed);
    Set<String> names = layouts.get(0).variant().when().references();
    names.addAll(selectors.keySet());
    this.inputs = names.isEmpty() ? Set.of() : names;
    this.configured =
        layouts.stream().filter(layout -> belongsTo(layout, connection)).findFirst().orElse(null);
  }

  static boolean belongsTo(Command command, @Nullable String connection) {
    Command.Block block = command.block();
    return block != null
        && block.connections().stream().anyMatch(each -> each.equalsIgnoreCase(connection));
  }

  DeviceChannel.Read read() {
    return read;
  }

  /** The request for the present values of its selectors. */
  DeviceChannel.Read read(Function<String, Value> values) {
    Message message = fixed;
    for (Map.Entry<String, List<Field>> each : selectors.entrySet()) {
      message = message.with(each.getValue(), values.apply(each.getKey()));
    }
    return selectors.isEmpty() ? read : readOf(layouts, message);
  }

  /** The variables that its HEADER and its request depend on. */
  Set<String> inputs() {
    return inputs;
  }

  boolean applies(Function<String, Value> values) {
    return layouts.get(0).variant().when().holds(values);
  }

  Target target() {
    return layouts.get(0).target();
  }

  static DeviceChannel.Read readOf(List<Command> layouts, Message request) {
    int most = 0;
    for (Command command : layouts) {
      Layout reply = command.reply();
      Command.Block block = command.block();
      boolean open = !reply.stretches().isEmpty() || reply.isOpen();
      int bytes =
          block != null ? block.maxBytes() : open ? Integer.MAX_VALUE : (reply.end().bit() + 7) / 8;
      most = Math.max(most, bytes);
    }

    return new DeviceChannel.Read(
        layouts.get(0).target().request(request.data()),
        most > 0xFFFF ? DeviceChannel.Read.UNKNOWN : most);
  }

  /** The data of a successful outcome, which must repeat the indexes that were asked for. */
  static Message messageOf(Command command, DeviceChannel.Outcome outcome) {
    Message message =
        new Message(command.reply(), ((DeviceChannel.Outcome.Answered) outcome).reply().data());
    for (Layout.Constant echo : command.variant().echoes()) {
      if (!message.holds(echo)) {
        throw new StatusException(
            Status.Code.MALFORMED, "the device answered for another index than the one asked for");
      }
    }
    return message;
  }

  /** Interprets the outcome of {@link #read()}, or throws why nothing can be taken from it. */
  Answer interpret(DeviceChannel.Outcome outcome) {
    Status status = ResponseCodes.statusOf(outcome, layouts.get(0));
    if (status.isBad()) {
      throw new StatusException(status);
    }
    Bytes data = ((DeviceChannel.Outcome.Answered) outcome).reply().data();
    Command command = configured != null ? configured : firstThatFits(data.size());
    Command.Block block = command.block();
    int absent = block != null && block.fitsShortened(data.size()) ? block.optionalBytes() : 0;
    if (block != null && !block.fits(absent + data.size())) {
      if (!tolerates(block, data) || layouts.size() > 1) {
        throw new StatusException(Status.Code.MALFORMED, misfit(data.size()));
      }
      status = Status.of(Status.Code.DOUBTFUL, misfit(data.size()));
    } else if (block != null && block.access() == Command.Block.Access.GUESSED) {
      status =
          Status.of(Status.Code.DOUBTFUL, "the EDS leaves the location of this value in doubt");
    }
    Message message =
        absent == 0
            ? messageOf(command, outcome)
            : new Message(command.reply(), new ByteWriter().growTo(absent).bytes(data).toBytes());
    if (isMistyped(command, message)) {
      status = Status.of(Status.Code.DOUBTFUL, MISTYPED);
    }
    return new Answer(command, message, status, absent);
  }

  /** An EDS block has its own rule for the length. */
  static boolean isMistyped(Command command, Message reply) {
    return reply.isMistypedText()
        || (command.block() == null && command.target().givesOneValue() && reply.isWiderValue());
  }

  private static boolean tolerates(Command.Block block, Bytes misfit) {
    return block.access() != Command.Block.Access.GUESSED
        && switch (block.fit()) {
          case LOOSE -> true;
          case PADDED ->
              IntStream.range(block.maxBytes(), misfit.size()).allMatch(i -> misfit.get(i) == 0);
          case EXACT -> false;
        };
  }

  private Command firstThatFits(int size) {
    for (Command layout : layouts) {
      Command.Block block = layout.block();
      if (block == null || block.fits(size)) {
        return layout;
      }
    }
    return layouts.stream()
        .filter(layout -> requireNonNull(layout.block()).fitsShortened(size))
        .findFirst()
        .orElse(layouts.get(0));
  }

  private static String misfit(int size) {
    return "the device answered with "
        + size
        + " bytes, which is not the length that the description gives";
  }
}

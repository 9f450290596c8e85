package io.nameplate.edd.exec;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.cip.Message;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One request that reads, with the layouts that its reply may have: an EDDL command has one, and
 * the rival blocks of an EDS one each. Compared by identity.
 */
final class Source {
  private final List<Command> layouts;
  private final CipChannel.Read read;
  private final @Nullable Command configured;

  /** A reply with the layout that applies to it, and how far values from it can be trusted. */
  record Answer(Command command, Message message, Status status) {}

  Source(List<Command> layouts, Bytes requestData, int replyBytes, @Nullable String connection) {
    this.layouts = List.copyOf(layouts);
    Header header = layouts.get(0).header();
    this.read =
        new CipChannel.Read(
            new CipRequest(header.service(), header.path(), requestData), replyBytes);
    this.configured =
        layouts.stream().filter(layout -> belongsTo(layout, connection)).findFirst().orElse(null);
  }

  static boolean belongsTo(Command command, @Nullable String connection) {
    Command.Block block = command.block();
    return block != null
        && block.connections().stream().anyMatch(each -> each.equalsIgnoreCase(connection));
  }

  CipChannel.Read read() {
    return read;
  }

  /** Whether a description's word is all that says that this request changes nothing. */
  boolean needsTrust() {
    return !CipService.isGet(read.request().service());
  }

  /** Interprets the outcome of {@link #read()}, or throws why nothing can be taken from it. */
  Answer interpret(CipChannel.Outcome outcome) {
    Status status = Replies.statusOf(outcome, layouts.get(0));
    if (status.isBad()) {
      throw new StatusException(status);
    }
    Bytes data = ((CipChannel.Outcome.Answered) outcome).reply().data();
    Command command = configured != null ? configured : firstThatFits(data.size());
    Command.Block block = command.block();
    if (block != null && !block.fits(data.size())) {
      if (block.access() == Command.Block.Access.GUESSED || layouts.size() > 1) {
        throw new StatusException(Status.Code.MALFORMED, misfit(data.size()));
      }
      status = Status.of(Status.Code.DOUBTFUL, misfit(data.size()));
    } else if (block != null && block.access() == Command.Block.Access.GUESSED) {
      status = Status.of(Status.Code.DOUBTFUL, "the EDS leaves the place of this value in doubt");
    }
    return new Answer(command, new Message(command.reply(), data), status);
  }

  private Command firstThatFits(int size) {
    for (Command layout : layouts) {
      Command.Block block = layout.block();
      if (block == null || block.fits(size)) {
        return layout;
      }
    }
    return layouts.get(0);
  }

  private static String misfit(int size) {
    return "the device answered with "
        + size
        + " bytes, which is not the length that the EDS gives";
  }
}

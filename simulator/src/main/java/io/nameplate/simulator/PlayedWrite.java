package io.nameplate.simulator;

import io.nameplate.edd.cip.Header;
import io.nameplate.edd.layout.Encoding;
import io.nameplate.edd.layout.Layout;
import io.nameplate.edd.layout.Message;
import io.nameplate.edd.layout.WireType;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.GeneralStatus;
import java.util.List;

/** A WRITE or an OPERATION COMMAND, with the values of its request and of its reply. */
record PlayedWrite(Command command, List<ValueField> request, List<ValueField> reply) {
  /** Whether data has the request's length and constants. The constants tell transactions apart. */
  GeneralStatus fit(Bytes data) {
    GeneralStatus length = length(command.request(), data);
    if (length != GeneralStatus.SUCCESS) {
      return length;
    }
    Message message = new Message(command.request(), data);
    for (Layout.Constant constant : command.request().constants()) {
      List<Layout.Field> bits =
          List.of(
              new Layout.Field(
                  "",
                  Layout.Field.WHOLE,
                  constant.at(),
                  new Encoding.Scalar(WireType.LWORD, constant.bits(), 0)));
      if (!message.get(bits).equals(Message.blank(command.request()).get(bits))) {
        return invalid();
      }
    }
    return GeneralStatus.SUCCESS;
  }

  /** Stores the request's values, up to the first that the device refuses. */
  GeneralStatus apply(Bytes data, DeviceMemory memory) {
    GeneralStatus fit = fit(data);
    if (fit != GeneralStatus.SUCCESS) {
      return fit;
    }
    for (ValueField view : request) {
      Value former = memory.get(view.item());
      Value part = view.get(data);
      Value value = part == null ? null : view.completed(part, former);
      // A host sends back the neighbours of what it changes, whatever they are.
      if (value == null || !(value.equals(former) || view.admits(value))) {
        return invalid();
      }
      memory.set(view.item(), value);
    }
    return GeneralStatus.SUCCESS;
  }

  Bytes answer(DeviceMemory memory) {
    Bytes data = Message.blank(command.reply()).data();
    for (ValueField view : reply) {
      data = view.put(data, memory.get(view.item()));
    }
    return data;
  }

  /** Whether data ends where its layout does. */
  static GeneralStatus length(Layout layout, Bytes data) {
    try {
      boolean open =
          layout.fields().stream()
              .anyMatch(field -> field.encoding() instanceof Encoding.Raw raw && raw.end() == null);
      int size = new Message(layout, data).trimmed().data().size();
      // A string may be padded to a whole word.
      int most = layout.stretches().isEmpty() ? size : size + size % 2;
      return data.size() > most && !open ? GeneralStatus.TOO_MUCH_DATA : GeneralStatus.SUCCESS;
    } catch (MalformedException cutShort) {
      return GeneralStatus.NOT_ENOUGH_DATA;
    }
  }

  private GeneralStatus invalid() {
    int service = Header.of(command).service();
    return service == CipService.SET_ATTRIBUTE_SINGLE || service == CipService.SET_ATTRIBUTES_ALL
        ? GeneralStatus.INVALID_ATTRIBUTE_VALUE
        : GeneralStatus.INVALID_PARAMETER;
  }
}

package io.nameplate.edd.exec;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.CipStatus;

/** What the outcome of a request means for the command that sent it (IEC 62769-102-2, 7). */
final class Replies {
  private Replies() {}

  /** Good for a success, doubtful for what RESPONSE_CODES calls a warning, else Bad. */
  static Status statusOf(CipChannel.Outcome outcome, Command command) {
    if (outcome instanceof CipChannel.Outcome.Failed failed) {
      Status.Code code =
          switch (failed.failure()) {
            case NOT_CONNECTED -> Status.Code.NOT_CONNECTED;
            case NO_ANSWER -> Status.Code.NO_COMMUNICATION;
            case OVERLOADED -> Status.Code.OVERLOADED;
            case TOO_LARGE -> Status.Code.NOT_SUPPORTED;
            case REFUSED -> Status.Code.DEVICE_ERROR;
          };
      return Status.of(code, failed.reason());
    }
    CipStatus cip = ((CipChannel.Outcome.Answered) outcome).reply().status();
    if (cip.isSuccess()) {
      return Status.GOOD;
    }
    Command.ResponseCode listed = command.responseCodes().get(cip.general());
    if (listed == null) {
      return new Status(Status.Code.DEVICE_ERROR, cip.toString(), cip);
    }
    boolean warning = listed.kind().equals("SUCCESS") || listed.kind().endsWith("_WARNING");
    return new Status(
        warning ? Status.Code.DOUBTFUL : Status.Code.DEVICE_ERROR,
        listed.text().text().strip() + " (" + cip + ")",
        cip);
  }
}

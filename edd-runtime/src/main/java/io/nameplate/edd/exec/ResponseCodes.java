package io.nameplate.edd.exec;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;

/** What the outcome of a request means for the command that sent it (IEC 62769-102-2, 7). */
final class ResponseCodes {
  private ResponseCodes() {}

  /** Good for a success, doubtful for what RESPONSE_CODES calls a warning, else Bad. */
  static Status statusOf(DeviceChannel.Outcome outcome, Command command) {
    Status plain = Status.of(outcome);
    DeviceStatus device = plain.deviceStatus();
    if (device == null) {
      return plain;
    }
    Command.ResponseCode listed = command.responseCodes().get(device.code());
    if (listed == null) {
      return plain;
    }
    boolean warning = listed.kind().equals("SUCCESS") || listed.kind().endsWith("_WARNING");
    return new Status(
        warning ? Status.Code.DOUBTFUL : Status.Code.DEVICE_ERROR,
        listed.text().text().strip() + " (" + device + ")",
        device);
  }
}

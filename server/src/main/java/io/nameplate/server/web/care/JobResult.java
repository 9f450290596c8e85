package io.nameplate.server.web.care;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;

/** What a job did with one device, in words. */
record JobResult(String device, Outcome outcome, String text) {
  /** {@code CHECK} is done, with something that the user should look at. */
  enum Outcome {
    DONE,
    CHECK,
    FAILED,
    CANCELLED
  }

  static JobResult done(Device device, String text) {
    return new JobResult(device.name(), Outcome.DONE, text);
  }

  static JobResult check(Device device, String text) {
    return new JobResult(device.name(), Outcome.CHECK, text);
  }

  static JobResult failed(String device, Status why) {
    return new JobResult(
        device,
        Outcome.FAILED,
        (why.code() == Status.Code.NOT_CONNECTED ? "it could not be read: " : "") + why.detail());
  }

  static JobResult failed(Device device, String text) {
    return new JobResult(device.name(), Outcome.FAILED, text);
  }
}

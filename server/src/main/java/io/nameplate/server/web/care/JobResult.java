package io.nameplate.server.web.care;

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

  static JobResult failed(Device device, String text) {
    return new JobResult(device.name(), Outcome.FAILED, text);
  }
}

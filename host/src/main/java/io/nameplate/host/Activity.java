package io.nameplate.host;

import io.nameplate.edd.value.Status;

/**
 * A transfer or a method, which has a device to itself while it runs.
 *
 * @param needsUser whether it is aborted when its actor's session ends
 */
record Activity(String what, Actor actor, boolean needsUser, Runnable stop) {
  void cancel() {
    stop.run();
  }

  Status busy() {
    return Status.of(Status.Code.BUSY, what + " of " + actor.user() + " is running");
  }
}

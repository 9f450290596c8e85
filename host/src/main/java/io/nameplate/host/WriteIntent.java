package io.nameplate.host;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * What somebody wants of a device.
 *
 * @param plannedFor the connection and the description that it is meant for, which no later ones
 *     replace
 * @param writes false for what has the device to itself and only reads, such as an upload
 * @param activity present if it keeps all others from the device while it runs
 */
record WriteIntent(
    Actor actor,
    Role needs,
    DeviceLink.Present plannedFor,
    boolean writes,
    @Nullable Activity activity) {
  static WriteIntent toWrite(Actor actor, Role needs, DeviceLink.Present plannedFor) {
    return new WriteIntent(actor, needs, plannedFor, true, null);
  }

  Binding binding() {
    return plannedFor.binding();
  }

  /** It is there once the gate has admitted the intent. */
  LiveValues liveValues() {
    return requireNonNull(plannedFor.liveValues());
  }

  Activity.State state() {
    return activity == null ? Activity.State.RUNNING : activity.state().get();
  }
}

package io.nameplate.host.write;

import static java.util.Objects.requireNonNull;

import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Role;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import org.jspecify.annotations.Nullable;

/**
 * What somebody wants of a device.
 *
 * @param plannedFor the connection and the description that it is meant for, which no later ones
 *     replace
 * @param writes false for what has the device to itself and only reads, such as an upload
 * @param activity present if it keeps all others from the device while it runs
 */
public record WriteIntent(
    Actor actor,
    Role needs,
    DeviceLink.Present plannedFor,
    boolean writes,
    @Nullable Activity activity) {
  public static WriteIntent toWrite(Actor actor, Role needs, DeviceLink.Present plannedFor) {
    return new WriteIntent(actor, needs, plannedFor, true, null);
  }

  public Binding binding() {
    return plannedFor.binding();
  }

  /** It is there once the gate has admitted the intent. */
  public LiveValues liveValues() {
    return requireNonNull(plannedFor.liveValues());
  }

  Activity.State state() {
    return activity == null ? Activity.State.RUNNING : activity.state().get();
  }
}

package io.nameplate.host.write;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Drivers;
import io.nameplate.drivers.Effect;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.Role;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.Request;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What keeps a write from one device at this moment. {@link WriteGate} asks before each request.
 */
public final class WriteRules {
  public static final Status STOPPING =
      Status.of(Status.Code.NOT_CONNECTED, "the server is stopping");
  static final Status DESCRIBED_ANEW =
      Status.of(
          Status.Code.NOT_CONNECTED,
          "not sent, since the device or its description has changed meanwhile");

  private final DeviceLink link;
  private final Locks locks;
  private final WriteQueues queues;
  private final boolean readOnly;
  private final @Nullable PairRole pair;

  public WriteRules(
      DeviceLink link, Locks locks, WriteQueues queues, boolean readOnly, @Nullable PairRole pair) {
    this.pair = pair;
    this.link = link;
    this.locks = locks;
    this.queues = queues;
    this.readOnly = readOnly;
  }

  /** Good, or why this actor may not begin to change the device or its offline values now. */
  public Status admit(Actor actor, Role role) {
    return first(() -> actor.may(role), () -> locks.admit(link, actor), this::ofFreeDevice);
  }

  /** The same for what needs no lock of the actor's own, even with {@code requireLock}. */
  public Status admitUnlocked(Actor actor, Role role) {
    Status status = admit(actor, role);
    return status.code() == Status.Code.REQUIRES_LOCK ? ofFreeDevice() : status;
  }

  /** The same for what needs the device itself. */
  public Status admit(WriteIntent intent) {
    return first(
        () -> admit(intent.actor(), intent.needs()),
        () ->
            intent.plannedFor().liveValues() == null
                ? intent.binding().unreachable()
                : Status.GOOD);
  }

  /**
   * Good, or why an intent that was admitted may not go on. Abort methods undo what their method
   * did, so they need no lock, go on in a server that has become the standby, and keep the
   * description under which it began.
   */
  Status ofTurn(WriteIntent intent) {
    Activity.State state = intent.state();
    DeviceLink.Present now = link.present();
    LiveValues liveValues = now.liveValues();
    if (state == Activity.State.STOPPED) {
      return Status.of(
          Status.Code.ABORTED, requireNonNull(intent.activity()).what() + " was stopped");
    }
    if (liveValues == null) {
      return now.binding().unreachable();
    }
    if (liveValues.channel() != intent.liveValues().channel()) {
      return Status.of(
          Status.Code.NOT_CONNECTED, "not sent, since the connection was lost meanwhile");
    }
    return first(
        () -> state == Activity.State.CLEANING_UP ? Status.GOOD : locks.admit(link, intent.actor()),
        () ->
            !intent.writes()
                ? Status.GOOD
                : state == Activity.State.CLEANING_UP
                    ? ofPrimary(now.binding())
                    : ofDevice(now.binding()),
        () ->
            state == Activity.State.CLEANING_UP || now.binding().isAs(intent.binding())
                ? Status.GOOD
                : DESCRIBED_ANEW);
  }

  /** Good, or why this request of an intent must not leave now. */
  Status ofRequest(WriteIntent intent, Request request, Effect planned) {
    Binding now = link.present().binding();
    return first(
        () ->
            intent.writes() && link.isKnownAsNoSafetyDevice(intent.plannedFor())
                ? Status.GOOD
                : refusal("this was not started as a write"),
        () -> ofTurn(intent),
        () ->
            Drivers.reachesChild(intent.plannedFor().connected(link.settings()), request)
                ? ofEffect(Effect.TUNNEL)
                : Status.GOOD,
        () ->
            ofEffect(
                now.isAs(intent.binding()) ? planned : planned.max(now.effects().of(request))));
  }

  /** Good, or why a parameter may not be written, whoever sends it and whatever its value. */
  public Status ofParameter(Binding binding, String name) {
    Variable variable = binding.parameters().find(name);
    if (variable == null) {
      return Status.of(Status.Code.UNKNOWN_NAME, "the description has no parameter " + name);
    }
    return first(
        () ->
            variable.is(Variable.Trait.WRITABLE)
                ? Status.GOOD
                : refusal("the parameter is read-only"),
        () -> ofEffect(binding.effects().ofTable(name)),
        () -> ofDevice(binding));
  }

  /** Good, or why nothing may be written to the device. */
  Status ofDevice(Binding binding) {
    return first(() -> pair == null ? Status.GOOD : pair.ofWrite(), () -> ofPrimary(binding));
  }

  /** Completes when {@link #ofDevice} knows whether the other server of a pair was promoted. */
  CompletableFuture<?> roleConfirmed() {
    return pair == null ? completedFuture(null) : pair.confirmed();
  }

  private Status ofPrimary(Binding binding) {
    if (readOnly) {
      return refusal("the server is read-only");
    }
    for (DeviceLink each = link; each != null; each = each.carrier()) {
      if (each.isSafetyDevice()) {
        return refusal(each.driver().safetyProfile() + " devices are never written");
      }
      if (each != link && each.present().binding().revisionChanged()) {
        return refusal(
            "the major revision of "
                + each.name()
                + " has changed; its Link/AcceptDevice allows writes again");
      }
    }
    if (binding.revisionChanged()) {
      return refusal(
          "the device's major revision has changed; Link/AcceptDevice allows writes again");
    }
    if (!binding.match().kind().allowsWrites()) {
      return refusal(
          binding.match().kind() == Match.Kind.GENERIC
              ? "no description fits the device"
              : "the description is not for this very product and revision; pin it to allow writes");
    }
    return Status.GOOD;
  }

  Status ofEffect(Effect effect) {
    if (effect == Effect.TUNNEL) {
      return Status.of(
          Status.Code.NOT_SUPPORTED,
          "a request that may carry others or open a connection cannot be checked, and is not sent");
    }
    return effect == Effect.OUTPUT && !link.settings().writeOutputs()
        ? refusal("a controller normally owns this; writing it needs 'writeOutputs'")
        : Status.GOOD;
  }

  private Status ofFreeDevice() {
    return queues.isStopping()
        ? STOPPING
        : queues.activityAt(link.location()).map(Activity::busy).orElse(Status.GOOD);
  }

  @SafeVarargs
  private static Status first(Supplier<Status>... rules) {
    for (Supplier<Status> rule : rules) {
      Status status = rule.get();
      if (!status.isGood()) {
        return status;
      }
    }
    return Status.GOOD;
  }

  private static Status refusal(String why) {
    return Status.of(Status.Code.NOT_WRITABLE, why);
  }
}

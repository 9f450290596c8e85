package io.nameplate.host.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Drivers;
import io.nameplate.drivers.Effect;
import io.nameplate.drivers.RequestReach;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Requests that a user composes. They pass the same rights, lock, safety rules and audit as a
 * write.
 */
public final class RawAccess {

  private final DeviceLink link;
  private final WriteGate gate;
  private final AuditTrail audit;

  /** The device's reply, with whatever status; or none, and then the status says why. */
  public record Result(Status status, @Nullable Reply reply) {}

  public RawAccess(DeviceLink link, WriteGate gate, AuditTrail audit) {
    this.link = link;
    this.gate = gate;
    this.audit = audit;
  }

  /** Sends a request once. The future never fails. */
  public CompletableFuture<Result> send(Actor actor, Request request) {
    return send(actor, request, false);
  }

  /**
   * The same; {@code secret} keeps the data out of the audit trail, whatever the description says.
   */
  public CompletableFuture<Result> send(Actor actor, Request request, boolean secret) {
    DeviceLink.Present present = link.present();
    LiveValues liveValues = present.liveValues();
    if (!link.driver().takes(request)) {
      return refuse(
          audit.entry(actor, AuditEntry.Action.RAW_WRITE, link.name(), request.text()),
          Status.of(Status.Code.NOT_SUPPORTED, "the request is not of the device's protocol"));
    }
    Effect effect = present.binding().effects().of(request);
    RequestReach reach = present.binding().effects().reachOf(request);
    boolean onlyReads = effect == Effect.READ;
    AuditEntry entry =
        audit
            .entry(
                actor,
                onlyReads ? AuditEntry.Action.RAW_READ : AuditEntry.Action.RAW_WRITE,
                link.name(),
                request.text())
            .values(
                null,
                secret || reach.reaches(Variable.Trait.SECRET) || request.data().isEmpty()
                    ? null
                    : request.data().toString());
    Status ruling = onlyReads ? actor.may(Role.ENGINEER) : gate.rules().admit(actor, Role.ENGINEER);
    if (ruling.isGood()) {
      ruling = liveValues == null ? present.binding().unreachable() : reach.check();
    }
    if (ruling.isGood()) {
      ruling =
          gate.rules()
              .ofEffect(
                  Drivers.reachesChild(present.connected(link.settings()), request)
                      ? Effect.TUNNEL
                      : effect);
    }
    if (!ruling.isGood() || liveValues == null) {
      return refuse(entry, ruling);
    }
    if (onlyReads) {
      return gate.readAlone(present, request)
          .thenCompose(
              outcome ->
                  audit
                      .end(entry, Status.of(outcome))
                      .thenApply(status -> resultOf(status, outcome)));
    }
    return gate.run(
            WriteIntent.toWrite(actor, Role.ENGINEER, present),
            turn -> turn.sendRaw(request, entry))
        .thenApply(sent -> resultOf(sent.status(), sent.outcome()))
        .exceptionallyCompose(failure -> refuse(entry, HostException.statusOf(failure)));
  }

  /**
   * Keeps the link's latest exchanges for the next minute, and gives those kept so far without
   * their secrets.
   */
  public List<Link.Exchange> exchanges(Actor actor) {
    HostException.require(actor.may(Role.ENGINEER));
    DeviceLink.Present present = link.present();
    Binding binding = present.binding();
    // While the link is down, no driver can tell what was meant for a child.
    Predicate<Request> isChilds =
        request ->
            present.liveValues() == null
                ? !link.locationsBelow().isEmpty()
                : Drivers.reachesChild(present.connected(link.settings()), request);
    return link.exchanges().stream()
        .map(
            each ->
                isChilds.test(each.request())
                        || binding.effects().reachOf(each.request()).reaches(Variable.Trait.SECRET)
                    ? withoutData(each)
                    : each)
        .toList();
  }

  /** Forgets the cached values, as each raw write does by itself. */
  public void invalidateCache() {
    LiveValues liveValues = link.present().liveValues();
    if (liveValues != null) {
      liveValues.changing(() -> completedFuture(Status.GOOD));
    }
  }

  private static Link.Exchange withoutData(Link.Exchange exchange) {
    DeviceChannel.Outcome outcome =
        exchange.outcome() instanceof DeviceChannel.Outcome.Answered answered
            ? new DeviceChannel.Outcome.Answered(
                new Reply.Plain(answered.reply().deviceStatus(), Bytes.EMPTY))
            : exchange.outcome();
    return new Link.Exchange(
        exchange.time(), exchange.roundTrip(), exchange.request().withoutData(), outcome);
  }

  private CompletableFuture<Result> refuse(AuditEntry entry, Status why) {
    return audit.end(entry, why).thenApply(status -> new Result(status, null));
  }

  private static Result resultOf(Status status, DeviceChannel.@Nullable Outcome outcome) {
    return new Result(
        status,
        outcome instanceof DeviceChannel.Outcome.Answered answered ? answered.reply() : null);
  }
}

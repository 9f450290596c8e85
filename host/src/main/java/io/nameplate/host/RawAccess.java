package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.MultipleServicePacket;
import io.nameplate.transport.net.EnipLink;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Requests that a user composes. They pass the same rights, lock, safety rules and audit as a
 * write.
 */
public final class RawAccess {

  private final DeviceLink link;
  private final WriteGate gate;
  private final AuditTrail audit;

  /** The device's reply, with whatever CIP status; or none, and then the status says why. */
  public record Result(Status status, @Nullable CipReply reply) {}

  RawAccess(DeviceLink link, WriteGate gate, AuditTrail audit) {
    this.link = link;
    this.gate = gate;
    this.audit = audit;
  }

  /** Sends a request once. The future never fails. */
  public CompletableFuture<Result> send(Actor actor, CipRequest request) {
    return send(actor, request, false);
  }

  /**
   * The same; {@code secret} keeps the data out of the audit trail, whatever the description says.
   */
  public CompletableFuture<Result> send(Actor actor, CipRequest request, boolean secret) {
    DeviceLink.Present present = link.present();
    LiveValues liveValues = present.liveValues();
    RawRules rules = new RawRules(present.binding(), request);
    AuditEntry entry =
        audit
            .entry(
                actor,
                rules.onlyReads() ? AuditEntry.Action.RAW_READ : AuditEntry.Action.RAW_WRITE,
                link.name(),
                "service %02X, path %s".formatted(request.service(), request.path()))
            .values(
                null,
                secret || rules.maySendSecret() || request.data().isEmpty()
                    ? null
                    : request.data().toString());
    Status ruling =
        rules.onlyReads() ? actor.may(Role.ENGINEER) : gate.rules().admit(actor, Role.ENGINEER);
    if (ruling.isGood()) {
      ruling = liveValues == null ? present.binding().unreachable() : rules.check();
    }
    if (ruling.isGood()) {
      ruling = gate.rules().ofEffect(present.binding().effects().of(request));
    }
    if (!ruling.isGood() || liveValues == null) {
      return refuse(entry, ruling);
    }
    if (rules.onlyReads()) {
      return liveValues
          .channel()
          .send(request)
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
  public List<EnipLink.Exchange> exchanges(Actor actor) {
    HostException.require(actor.may(Role.ENGINEER));
    Binding binding = link.present().binding();
    return link.exchanges().stream()
        .flatMap(RawAccess::members)
        .map(
            each ->
                new RawRules(binding, each.request()).maySendSecret() ? withoutData(each) : each)
        .toList();
  }

  /** Forgets the cached values, as each raw write does by itself. */
  public void invalidateCache() {
    LiveValues liveValues = link.present().liveValues();
    if (liveValues != null) {
      liveValues.changing(() -> completedFuture(Status.GOOD));
    }
  }

  /** A Multiple Service Packet as its requests, so that one secret does not hide all of them. */
  private static Stream<EnipLink.Exchange> members(EnipLink.Exchange exchange) {
    if (exchange.request().service() != CipService.MULTIPLE_SERVICE_PACKET
        || !(exchange.outcome() instanceof DeviceChannel.Outcome.Answered answered)) {
      return Stream.of(exchange);
    }
    try {
      List<CipRequest> requests = MultipleServicePacket.requests(exchange.request());
      List<CipReply> replies = MultipleServicePacket.replies(answered.reply());
      return requests.size() != replies.size()
          ? Stream.of(exchange)
          : IntStream.range(0, requests.size())
              .mapToObj(
                  i ->
                      new EnipLink.Exchange(
                          exchange.time(),
                          exchange.roundTrip(),
                          requests.get(i),
                          new DeviceChannel.Outcome.Answered(replies.get(i))));
    } catch (MalformedException refused) {
      return Stream.of(exchange);
    }
  }

  private static EnipLink.Exchange withoutData(EnipLink.Exchange exchange) {
    DeviceChannel.Outcome outcome =
        exchange.outcome() instanceof DeviceChannel.Outcome.Answered answered
            ? new DeviceChannel.Outcome.Answered(
                new CipReply(answered.reply().service(), answered.reply().status(), Bytes.EMPTY))
            : exchange.outcome();
    return new EnipLink.Exchange(
        exchange.time(),
        exchange.roundTrip(),
        new CipRequest(exchange.request().service(), exchange.request().path(), Bytes.EMPTY),
        outcome);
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

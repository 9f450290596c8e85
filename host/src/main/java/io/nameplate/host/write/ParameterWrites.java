package io.nameplate.host.write;

import static java.util.Objects.requireNonNull;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.store.AuditEntry;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Users' writes to a device's parameters. Each assignment gets a status and an audit entry. */
public final class ParameterWrites {
  private final DeviceLink link;
  private final WriteGate gate;
  private final AuditTrail audit;

  public ParameterWrites(DeviceLink link, WriteGate gate, AuditTrail audit) {
    this.link = link;
    this.gate = gate;
    this.audit = audit;
  }

  /** {@code plannedFor} is what the assignments were made under; null takes the device as it is. */
  public CompletableFuture<List<Status>> write(
      Actor actor, @Nullable Binding plannedFor, List<Assignment> assignments) {
    WriteIntent intent = WriteIntent.toWrite(actor, Role.OPERATOR, link.present());
    Status admitted = gate.rules().admit(intent);
    if (admitted.isGood() && plannedFor != null && !plannedFor.isAs(intent.binding())) {
      admitted = WriteRules.DESCRIBED_ANEW;
    }
    if (!admitted.isGood()) {
      return refuse(entries(intent, assignments, ""), admitted);
    }
    return writable(
        intent,
        assignments,
        "",
        allowed -> {
          List<AuditEntry> entries = entries(intent, allowed, "");
          return gate.run(
                  intent,
                  turn ->
                      turn.write(
                          intent.liveValues().executor(), allowed, entries, name -> Status.GOOD))
              .exceptionallyCompose(failure -> refuse(entries, HostException.statusOf(failure)));
        });
  }

  /**
   * The same for saved values, within a turn that has begun.
   *
   * @param cause goes into the audit trail
   * @param ofAction rules on each variable that an action of these settings wants to write
   */
  public CompletableFuture<List<Status>> restore(
      WriteGate.Turn turn,
      List<Assignment> assignments,
      String cause,
      Function<String, Status> ofAction) {
    WriteIntent intent = turn.intent();
    return writable(
        intent,
        assignments,
        cause,
        allowed ->
            turn.write(
                intent.liveValues().executor().restoring(),
                allowed,
                entries(intent, allowed, cause),
                ofAction));
  }

  /** Refuses the assignments to parameters that may not be written, and hands the others on. */
  private CompletableFuture<List<Status>> writable(
      WriteIntent intent,
      List<Assignment> assignments,
      String cause,
      Function<List<Assignment>, CompletableFuture<List<Status>>> write) {
    List<Status> rulings =
        assignments.stream()
            .map(each -> gate.rules().ofParameter(intent.binding(), each.name()))
            .toList();
    Map<Boolean, List<Assignment>> byRuling =
        IntStream.range(0, rulings.size())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i -> rulings.get(i).isGood(),
                    Collectors.mapping(assignments::get, Collectors.toList())));
    List<Assignment> allowed = requireNonNull(byRuling.get(true));
    CompletableFuture<?> refused =
        audit.end(
            entries(intent, requireNonNull(byRuling.get(false)), cause),
            rulings.stream().filter(Status::isBad).toList());
    return allowed.isEmpty()
        ? refused.thenApply(done -> rulings)
        : write
            .apply(allowed)
            .thenApply(
                outcomes -> {
                  Iterator<Status> next = outcomes.iterator();
                  return rulings.stream()
                      .map(ruling -> ruling.isGood() ? next.next() : ruling)
                      .toList();
                });
  }

  private List<AuditEntry> entries(WriteIntent intent, List<Assignment> assignments, String cause) {
    return assignments.stream()
        .map(
            each ->
                audit
                    .entry(intent.actor(), AuditEntry.Action.WRITE, link.name(), each.name())
                    .under(intent.binding().description())
                    .values(
                        null,
                        AuditTrail.sent(
                            intent.binding().parameters().find(each.name()), each.value()))
                    .ended(AuditEntry.Outcome.PENDING, cause))
        .toList();
  }

  private CompletableFuture<List<Status>> refuse(List<AuditEntry> entries, Status why) {
    return audit.end(entries, Collections.nCopies(entries.size(), why));
  }
}

package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.Turns;
import io.nameplate.edd.value.Status;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Sql;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A device's writes, one request after another. Each reads the old values, records its intent, is
 * sent, and records its outcome; if the intent cannot be stored, nothing is sent.
 */
final class Writes {
  private static final Status FULL =
      Status.of(Status.Code.OVERLOADED, "too many writes are waiting for this device");

  private static final Status LATE =
      Status.of(Status.Code.OVERLOADED, "not sent, since it waited too long behind other writes");

  /** By then its user has given up, and does not expect it to happen any more. */
  static final Duration MAX_WAIT = Duration.ofSeconds(30);

  private final Timer timer;
  private final Plant plant;
  private final Device device;
  private final Turns turns = new Turns();

  Writes(Plant plant, Device device, Timer timer) {
    this.timer = timer;
    this.plant = plant;
    this.device = device;
  }

  CompletableFuture<List<Status>> write(Actor actor, List<Assignment> assignments) {
    return write(
        actor, device.link().present(), assignments, "", () -> device.admit(actor, Role.OPERATOR));
  }

  /**
   * @param present the unit that the request is meant for, which a later connection cannot replace
   * @param gate asked on arrival, and again when the request's turn has come
   */
  CompletableFuture<List<Status>> write(
      Actor actor,
      DeviceLink.Present present,
      List<Assignment> assignments,
      String cause,
      Supplier<Status> gate) {
    List<AuditEntry> entries =
        assignments.stream()
            .map(
                each ->
                    plant
                        .audit()
                        .entry(actor, AuditEntry.Action.WRITE, device.name(), each.name())
                        .values(
                            null,
                            Audit.sent(
                                present.binding().parameters().find(each.name()), each.value()))
                        .ended(AuditEntry.Outcome.PENDING, cause))
            .toList();
    Status admitted = gate.get();
    Online online = present.online();
    if (!admitted.isGood() || online == null) {
      return refuse(entries, admitted.isGood() ? present.binding().unreachable() : admitted);
    }
    List<Status> rulings =
        assignments.stream()
            .map(each -> WriteRules.of(plant, present.binding(), device.settings(), each.name()))
            .toList();
    List<Integer> allowed =
        IntStream.range(0, rulings.size()).filter(i -> rulings.get(i).isGood()).boxed().toList();
    CompletableFuture<?> refused =
        plant
            .audit()
            .record(
                IntStream.range(0, rulings.size())
                    .filter(i -> !rulings.get(i).isGood())
                    .mapToObj(i -> entries.get(i).ended(rulings.get(i)))
                    .toList());
    if (allowed.isEmpty()) {
      return refused.thenApply(done -> rulings);
    }
    List<AuditEntry> waiting = allowed.stream().map(entries::get).toList();
    long arrived = timer.nanos();
    return turns
        .take(
            () ->
                isLate(arrived)
                    ? refuse(waiting, LATE)
                    : send(
                        actor,
                        present,
                        online,
                        allowed.stream().map(assignments::get).toList(),
                        waiting,
                        gate),
            () -> {
              refuse(waiting, FULL);
              return Collections.nCopies(allowed.size(), FULL);
            })
        .thenApply(
            outcomes -> {
              Iterator<Status> next = outcomes.iterator();
              return rulings.stream()
                  .map(ruling -> ruling.isGood() ? next.next() : ruling)
                  .toList();
            });
  }

  /** Runs a job once the writes that were admitted before it have ended. */
  <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> job) {
    long arrived = timer.nanos();
    return turns.take(
        () -> isLate(arrived) ? failedFuture(new HostException(LATE)) : job.get(),
        () -> {
          throw new HostException(FULL);
        });
  }

  private boolean isLate(long arrived) {
    return timer.nanos() - arrived > MAX_WAIT.toNanos();
  }

  /** Stores what is about to be sent, or fails with the reason why it must not be. */
  CompletableFuture<List<AuditEntry>> intend(List<AuditEntry> entries, Sql.Work<?> also) {
    return plant
        .audit()
        .save(
            entries,
            sql -> {
              plant.locks().refuseForeign(sql, device);
              return also.on(sql);
            });
  }

  private CompletableFuture<List<Status>> send(
      Actor actor,
      DeviceLink.Present present,
      Online online,
      List<Assignment> assignments,
      List<AuditEntry> entries,
      Supplier<Status> gate) {
    Binding binding = present.binding();
    List<String> names = assignments.stream().map(Assignment::name).toList();
    List<String> settings = SettingRules.touchedBy(binding, names);
    return online
        .read(names, 0)
        .thenCompose(
            old -> {
              Status admitted = gate.get();
              if (!admitted.isGood()) {
                return refuse(entries, admitted);
              }
              List<AuditEntry> intents =
                  IntStream.range(0, names.size())
                      .mapToObj(
                          i ->
                              entries
                                  .get(i)
                                  .values(
                                      Audit.text(
                                          binding.parameters().find(names.get(i)),
                                          old.get(i).value()),
                                      entries.get(i).newValue()))
                      .toList();
              return intend(intents, sql -> Drift.forget(sql, device, binding, settings))
                  .handle(
                      (stored, failure) ->
                          failure != null
                              ? refuse(intents, HostException.statusOf(failure))
                              : online
                                  .changing(
                                      () ->
                                          online
                                              .executor()
                                              .write(
                                                  assignments,
                                                  new MethodGuard(plant, device, present, actor)))
                                  .thenCompose(statuses -> end(stored, statuses))
                                  .thenCompose(
                                      statuses ->
                                          plant
                                              .drift()
                                              .learn(device, present, settings)
                                              .thenApply(done -> statuses)))
                  .thenCompose(statuses -> statuses);
            });
  }

  private CompletableFuture<List<Status>> refuse(List<AuditEntry> entries, Status why) {
    return end(entries, Collections.nCopies(entries.size(), why));
  }

  private CompletableFuture<List<Status>> end(List<AuditEntry> entries, List<Status> statuses) {
    return plant
        .audit()
        .record(
            IntStream.range(0, entries.size())
                .mapToObj(i -> entries.get(i).ended(statuses.get(i)))
                .toList())
        .thenApply(done -> statuses);
  }
}

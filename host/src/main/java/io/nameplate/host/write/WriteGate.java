package io.nameplate.host.write;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Effect;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.schedule.Timer;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Sql;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The only way to change a device. Each intent waits for its turn; each of its requests is ruled on
 * just before it leaves, and leaves only once the audit trail has its entry.
 */
public final class WriteGate {
  /** By then its user has given up, and does not expect it to happen any more. */
  public static final Duration MAX_WAIT = Duration.ofSeconds(30);

  private static final Status FULL =
      Status.of(Status.Code.OVERLOADED, "too many writes are waiting for this device");
  private static final Status LATE =
      Status.of(Status.Code.OVERLOADED, "not sent, since it waited too long behind other writes");

  private final DeviceLink link;
  private final WriteRules rules;
  private final Locks locks;
  private final WriteQueues queues;
  private final AuditTrail audit;
  private final Timer timer;
  private final Observer observer;

  /** Hears which parameters are written. */
  public interface Observer {
    /** The parameters whose old values it needs, besides those that are written. */
    List<String> touchedBy(Binding binding, List<String> names);

    /** Runs in the transaction that stores the audit entries, and gives any that go first. */
    List<AuditEntry> before(Sql sql, Binding binding, List<String> names, Map<String, Reading> old)
        throws SQLException;

    /** {@code taken} are those of the names that the device took. The future must not fail. */
    CompletableFuture<?> after(DeviceLink.Present present, List<String> names, List<String> taken);
  }

  public WriteGate(
      DeviceLink link,
      WriteRules rules,
      Locks locks,
      WriteQueues queues,
      AuditTrail audit,
      Timer timer,
      Observer observer) {
    this.link = link;
    this.rules = rules;
    this.locks = locks;
    this.queues = queues;
    this.audit = audit;
    this.timer = timer;
    this.observer = observer;
  }

  public WriteRules rules() {
    return rules;
  }

  /**
   * Runs a job as the device's one writer. The future fails with a {@link HostException} if it may
   * not begin.
   */
  public <T> CompletableFuture<T> run(
      WriteIntent intent, Function<Turn, CompletableFuture<T>> job) {
    String location = link.location();
    Activity activity = intent.activity();
    long arrived = timer.nanos();
    return completedFuture(intent)
        .thenCompose(
            asked -> {
              HostException.require(rules.admit(intent));
              HostException.require(
                  intent.writes() ? rules.ofDevice(intent.binding()) : Status.GOOD);
              HostException.require(
                  activity == null ? Status.GOOD : queues.begin(location, activity));
              return queues
                  .at(location)
                  .take(
                      () -> begin(intent, arrived).thenCompose(job),
                      () -> {
                        throw new HostException(FULL);
                      });
            })
        .whenComplete(
            (result, failure) -> {
              if (activity != null) {
                queues.end(location, activity);
              }
            })
        .copy();
  }

  /** A sender that rules as a turn would, and sends nothing. */
  public CompletableFuture<Sender> dryRun(Actor actor, DeviceLink.Present present) {
    Binding binding = present.binding();
    return (rules.ofDevice(binding).isGood()
            ? link.askWhetherSafetyDevice(present)
            : completedFuture(Status.GOOD))
        .thenCompose(asked -> asked.isGood() ? locks.ofOthers(link, actor) : completedFuture(asked))
        .thenApply(
            free ->
                write -> {
                  Status ruling =
                      Stream.of(
                              rules.ofDevice(binding),
                              rules.ofEffect(binding.effects().of(write)),
                              free)
                          .filter(Status::isBad)
                          .findFirst()
                          .orElse(Status.GOOD);
                  return completedFuture(new Sender.Result(ruling, null));
                });
  }

  /** Sends a request that only reads, alone and once. It needs no turn. */
  CompletableFuture<DeviceChannel.Outcome> readAlone(DeviceLink.Present present, Request request) {
    if (present.binding().effects().of(request) != Effect.READ) {
      throw new IllegalArgumentException("not a read: " + request.text());
    }
    return requireNonNull(present.liveValues()).channel().write(request);
  }

  /**
   * Stores entries and a change of the host's own, unless another process has the device's lock.
   */
  public CompletableFuture<List<AuditEntry>> record(List<AuditEntry> entries, Sql.Work<?> change) {
    return audit.save(
        entries,
        sql -> {
          locks.refuseForeign(sql, link);
          return change.on(sql);
        });
  }

  private CompletableFuture<Turn> begin(WriteIntent intent, long arrived) {
    Runnable check =
        () -> {
          HostException.require(queues.isStopping() ? WriteRules.STOPPING : Status.GOOD);
          HostException.require(
              timer.nanos() - arrived > MAX_WAIT.toNanos() ? LATE : rules.ofTurn(intent));
        };
    check.run();
    return (intent.writes()
            ? rules
                .roleConfirmed()
                .thenCompose(known -> link.askWhetherSafetyDevice(intent.plannedFor()))
            : completedFuture(Status.GOOD))
        .thenApply(
            asked -> {
              HostException.require(asked);
              check.run();
              return new Turn(intent);
            });
  }

  /**
   * The time for which one intent has the device. As a sender, it takes the requests of methods.
   */
  public final class Turn implements Sender {
    private final WriteIntent intent;
    private volatile boolean hasSent;

    private Turn(WriteIntent intent) {
      this.intent = intent;
    }

    public WriteIntent intent() {
      return intent;
    }

    /**
     * Stores the entry of a transfer or method, and has other processes keep off the device until
     * its end.
     */
    public CompletableFuture<AuditEntry> announce(AuditEntry entry) {
      return record(List.of(entry), locks.claim(link, requireNonNull(intent.activity())))
          .thenApply(pending -> pending.get(0));
    }

    /** Whether a request may have reached the device. */
    public boolean hasSent() {
      return hasSent;
    }

    /**
     * Writes assignments, with an entry for each. All are stored before the executor begins, so
     * that no wait for the disk comes between reading a block and writing it back.
     */
    CompletableFuture<List<Status>> write(
        CommandExecutor executor,
        List<Assignment> assignments,
        List<AuditEntry> entries,
        Function<String, Status> ofAction) {
      Sender sender =
          write ->
              write.method() == null
                  ? transmit(write)
                  : write.changes().stream()
                      .map(change -> ofAction.apply(change.name()))
                      .filter(Status::isBad)
                      .findFirst()
                      .map(why -> completedFuture(Result.refused(why)))
                      .orElseGet(() -> send(write));
      return audited(
          assignments.stream().map(Assignment::name).toList(),
          entries,
          () -> executor.write(assignments, sender));
    }

    @Override
    public CompletableFuture<Result> send(Write write) {
      Binding binding = intent.binding();
      List<String> names = write.changes().stream().map(Assignment::name).toList();
      Function<String, AuditEntry> entry =
          subject ->
              audit
                  .entry(intent.actor(), AuditEntry.Action.WRITE, link.name(), subject)
                  .under(binding.description())
                  .ended(AuditEntry.Outcome.PENDING, "method " + write.method());
      List<AuditEntry> entries =
          names.isEmpty()
              ? List.of(entry.apply("command " + write.command().name()))
              : write.changes().stream()
                  .map(
                      each ->
                          entry
                              .apply(each.name())
                              .values(
                                  null,
                                  AuditTrail.text(
                                      binding.parameters().find(each.name()), each.value())))
                  .toList();
      return single(names, entries, () -> transmit(write));
    }

    /** Sends a request that a user has composed. */
    CompletableFuture<Result> sendRaw(Request request, AuditEntry entry) {
      return single(
          List.of(),
          List.of(entry),
          () ->
              transmit(
                  request,
                  intent.binding().effects().of(request),
                  outcome -> new Result(Status.of(outcome), outcome)));
    }

    private CompletableFuture<Result> single(
        List<String> names, List<AuditEntry> entries, Supplier<CompletableFuture<Result>> request) {
      CompletableFuture<Result> sent = new CompletableFuture<>();
      return audited(
              names,
              entries,
              () ->
                  request
                      .get()
                      .thenApply(
                          result -> {
                            sent.complete(result);
                            return Collections.nCopies(entries.size(), result.status());
                          }))
          .thenApply(statuses -> sent.getNow(Result.refused(statuses.get(0))));
    }

    /**
     * Reads the old values of the names, stores the entries, does the work, and stores its outcome.
     */
    private CompletableFuture<List<Status>> audited(
        List<String> names,
        List<AuditEntry> entries,
        Supplier<CompletableFuture<List<Status>>> work) {
      Binding binding = intent.binding();
      List<String> read =
          Stream.concat(names.stream(), observer.touchedBy(binding, names).stream())
              .distinct()
              .toList();
      return intent
          .liveValues()
          .read(read, 0)
          .thenCompose(
              readings -> {
                Map<String, Reading> old = new HashMap<>();
                IntStream.range(0, read.size()).forEach(i -> old.put(read.get(i), readings.get(i)));
                List<AuditEntry> intents = new ArrayList<>(entries);
                for (int i = 0; i < names.size(); i++) {
                  String before =
                      AuditTrail.text(
                          binding.parameters().find(names.get(i)),
                          requireNonNull(old.get(names.get(i))).value());
                  intents.set(i, entries.get(i).values(before, entries.get(i).newValue()));
                }
                return store(names, old, intents)
                    .handle(
                        (stored, failure) ->
                            failure != null
                                ? audit.end(
                                    intents,
                                    Collections.nCopies(
                                        intents.size(), HostException.statusOf(failure)))
                                : intent
                                    .liveValues()
                                    .changing(work)
                                    .thenCompose(statuses -> audit.end(stored, statuses))
                                    .thenCompose(statuses -> observed(names, statuses)))
                    .thenCompose(statuses -> statuses);
              });
    }

    private CompletableFuture<List<AuditEntry>> store(
        List<String> names, Map<String, Reading> old, List<AuditEntry> intents) {
      return audit
          .save(
              sql -> {
                if (intent.state() != Activity.State.CLEANING_UP) {
                  locks.refuseForeign(sql, link);
                }
                return Stream.concat(
                        observer.before(sql, intent.binding(), names, old).stream(),
                        intents.stream())
                    .toList();
              })
          .thenApply(stored -> stored.subList(stored.size() - intents.size(), stored.size()));
    }

    private CompletableFuture<List<Status>> observed(List<String> names, List<Status> statuses) {
      List<String> taken =
          IntStream.range(0, names.size())
              .filter(i -> !statuses.get(i).isBad())
              .mapToObj(names::get)
              .toList();
      return observer.after(intent.plannedFor(), names, taken).thenApply(done -> statuses);
    }

    private CompletableFuture<Result> transmit(Write write) {
      return transmit(write.request(), intent.binding().effects().of(write), write::answered);
    }

    private CompletableFuture<Result> transmit(
        Request request, Effect effect, Function<DeviceChannel.Outcome, Result> meaning) {
      Status ruling = rules.ofRequest(intent, request, effect);
      if (!ruling.isGood()) {
        // A method may choose to go on without its device, but not against a rule.
        return completedFuture(
            ruling.code() == Status.Code.NOT_CONNECTED && !ruling.equals(WriteRules.DESCRIBED_ANEW)
                ? meaning.apply(
                    new DeviceChannel.Outcome.Failed(
                        DeviceChannel.Failure.NOT_CONNECTED, ruling.detail()))
                : Result.refused(ruling));
      }
      return intent
          .liveValues()
          .channel()
          .write(request)
          .thenApply(
              outcome -> {
                if (!(outcome instanceof DeviceChannel.Outcome.Failed failed)
                    || failed.failure() == DeviceChannel.Failure.NO_ANSWER
                    || failed.failure() == DeviceChannel.Failure.REFUSED) {
                  hasSent = true;
                }
                return meaning.apply(outcome);
              });
    }
  }
}

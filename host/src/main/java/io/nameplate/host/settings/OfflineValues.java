package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.OfflineRules;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.schedule.SerialQueue;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Store;
import io.nameplate.host.store.ValueTable;
import io.nameplate.host.write.WriteGate;
import io.nameplate.packages.Match;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A device's stored values. They start from the description's defaults, are on the disk when a
 * change is acknowledged, and reach the device only by a download.
 */
public final class OfflineValues {
  private static final Status FULL =
      Status.of(Status.Code.OVERLOADED, "too many offline writes are waiting");

  private final DeviceLink link;
  private final WriteGate gate;
  private final AuditTrail audit;
  private final Store store;
  private final InstantSource clock;
  private final ExecutorService background;
  private final SerialQueue queue = new SerialQueue();
  private volatile @Nullable Loaded loaded;

  private record Loaded(ValueTable table, Map<String, ValueTable.Stored> values) {}

  public OfflineValues(
      DeviceLink link,
      WriteGate gate,
      AuditTrail audit,
      Store store,
      InstantSource clock,
      ExecutorService background) {
    this.link = link;
    this.gate = gate;
    this.audit = audit;
    this.store = store;
    this.clock = clock;
    this.background = background;
  }

  /** The first call for a device waits for the database. */
  public Reading read(String name) {
    Binding binding = link.present().binding();
    String held = binding.parameters().storedName(name);
    Map<String, ValueTable.Stored> values = loaded(binding).values();
    ValueTable.Stored stored = values.get(held);
    Instant now = clock.instant();
    Status fit = stored == null ? Status.GOOD : fit(binding, held, stored.saved());
    return fit.isBad()
        ? Reading.bad(fit, now)
        : new OfflineRules(binding.parameters(), each -> fitting(binding, values, each))
            .read(name, stored == null ? now : stored.time());
  }

  /** A parameter with the attributes that the stored values give it. */
  public ResolvedVariable resolve(String name) {
    Binding binding = link.present().binding();
    Map<String, ValueTable.Stored> values = loaded(binding).values();
    return new OfflineRules(binding.parameters(), each -> fitting(binding, values, each))
        .resolve(name);
  }

  /** Good, or why a write would be refused whoever sent it and whatever its value. */
  public Status writability(String name) {
    return writability(link.present().binding(), name);
  }

  /** Stores the values that pass the description's checks, and gives a status for each. */
  public CompletableFuture<List<Status>> write(Actor actor, List<Assignment> assignments) {
    return write(actor, link.present().binding(), assignments);
  }

  /**
   * The same for assignments that were made under this binding, to which the values then belong.
   */
  public CompletableFuture<List<Status>> write(
      Actor actor, Binding binding, List<Assignment> assignments) {
    return queue.take(
        () ->
            load(binding)
                .thenCompose(current -> write(actor, binding, current, assignments))
                .exceptionally(
                    failure ->
                        Collections.nCopies(assignments.size(), HostException.statusOf(failure))),
        () -> Collections.nCopies(assignments.size(), FULL));
  }

  /** The values that were set or uploaded and that can be written to a device. */
  public CompletableFuture<SettingValues> settings() {
    Binding binding = link.present().binding();
    return inTurn(() -> load(binding))
        .thenApply(
            current -> {
              Map<String, SavedValue> values = new LinkedHashMap<>();
              for (Variable variable : binding.parameters().all()) {
                ValueTable.Stored stored = current.values().get(variable.name());
                if (stored != null
                    && variable.is(Variable.Trait.WRITABLE)
                    && !variable.is(Variable.Trait.SECRET)) {
                  values.put(variable.name(), stored.saved());
                }
              }
              return new SettingValues(
                  current.table().vendorId(),
                  current.table().productCode(),
                  binding.majorRevision(),
                  "",
                  binding.description().id(),
                  values,
                  values.keySet().stream()
                      .filter(
                          name ->
                              SettingRules.isConfiguration(
                                  binding, requireNonNull(binding.parameters().find(name))))
                      .collect(toSet()),
                  Map.of(),
                  List.of("offline values hold only what was set or uploaded"));
            });
  }

  /** Stores what was read reliably, all or nothing. The others keep their values. */
  CompletableFuture<List<Transfer.Result>> upload(Binding binding, Map<String, Reading> readings) {
    return inTurn(
        () ->
            load(binding)
                .thenCompose(
                    current -> {
                      Map<String, Value> changes = new LinkedHashMap<>();
                      List<Transfer.Result> results = new ArrayList<>();
                      readings.forEach(
                          (name, reading) -> {
                            Value before = fitting(binding, current.values(), name);
                            Status status = reading.status();
                            if (SettingRules.isReliable(reading)) {
                              changes.put(name, requireNonNull(reading.value()));
                              results.add(
                                  new Transfer.Result(
                                      name,
                                      Transfer.Step.UPLOADED,
                                      Status.GOOD,
                                      before,
                                      reading.value()));
                            } else if (status.code() == Status.Code.NOT_READABLE
                                || !status.isBad()) {
                              results.add(
                                  Transfer.Result.skipped(name, status.detail(), before, null));
                            } else {
                              results.add(
                                  new Transfer.Result(
                                      name, Transfer.Step.FAILED, status, before, null));
                            }
                          });
                      return commit(binding, current, changes, List.of())
                          .thenApply(done -> results);
                    }));
  }

  private CompletableFuture<List<Status>> write(
      Actor actor, Binding binding, Loaded current, List<Assignment> assignments) {
    Parameters parameters = binding.parameters();
    Status admitted = gate.rules().admit(actor, Role.OPERATOR);
    Map<String, Value> changes = new LinkedHashMap<>();
    OfflineRules rules =
        new OfflineRules(
            parameters,
            name ->
                changes.containsKey(name)
                    ? changes.get(name)
                    : fitting(binding, current.values(), name));
    List<Status> statuses = new ArrayList<>();
    List<AuditEntry> entries = new ArrayList<>();
    for (Assignment assignment : assignments) {
      Variable variable = parameters.find(assignment.name());
      Status status = admitted.isGood() ? writability(binding, assignment.name()) : admitted;
      Value before = status.isGood() ? rules.read(assignment.name(), Instant.EPOCH).value() : null;
      if (status.isGood()) {
        OfflineRules.Checked checked = rules.check(assignment);
        status = checked.status();
        Optional.ofNullable(checked.raw())
            .ifPresent(raw -> changes.putAll(withMembers(binding, raw)));
      }
      statuses.add(status);
      entries.add(
          audit
              .entry(actor, AuditEntry.Action.OFFLINE_WRITE, link.name(), assignment.name())
              .under(binding.description())
              .values(
                  AuditTrail.text(variable, before), AuditTrail.sent(variable, assignment.value()))
              .ended(status));
    }
    return (changes.isEmpty() ? audit.record(entries) : commit(binding, current, changes, entries))
        .thenApply(done -> statuses)
        .exceptionallyCompose(
            failure -> {
              Status why = HostException.statusOf(failure);
              return audit
                  .record(entries.stream().map(entry -> entry.ended(why)).toList())
                  .thenApply(done -> Collections.nCopies(entries.size(), why));
            });
  }

  private CompletableFuture<?> commit(
      Binding binding, Loaded current, Map<String, Value> values, List<AuditEntry> entries) {
    Map<String, SavedValue> changes = new LinkedHashMap<>();
    values.forEach((name, value) -> changes.put(name, SavedValue.of(binding, name, value)));
    Instant now = clock.instant();
    return gate.record(
            entries,
            sql -> {
              for (Map.Entry<String, SavedValue> change : changes.entrySet()) {
                current.table().put(sql, change.getKey(), change.getValue(), now);
              }
              return changes.size();
            })
        .thenRun(
            () -> {
              synchronized (this) {
                Loaded cached = loaded;
                if (cached != null && cached.table().equals(current.table())) {
                  changes.forEach(
                      (name, value) ->
                          cached.values().put(name, new ValueTable.Stored(value, now)));
                }
              }
            });
  }

  /** A download takes a block's members from their own values, so setting the block sets those. */
  private static Map<String, Value> withMembers(Binding binding, Assignment raw) {
    Map<String, Value> values = new LinkedHashMap<>(Map.of(raw.name(), raw.value()));
    if (raw.value() instanceof Value.Octets bytes) {
      Optional.ofNullable(binding.effects().locations().membersOf(raw.name(), bytes.value().size()))
          .ifPresent(block -> values.putAll(block.valuesIn(bytes.value())));
    }
    values.keySet().removeIf(name -> writability(binding, name).isBad());
    return values;
  }

  private static Status writability(Binding binding, String name) {
    Parameters parameters = binding.parameters();
    Variable variable = parameters.find(name);
    Variable held = parameters.find(parameters.storedName(name));
    if (variable == null || held == null) {
      return Status.of(Status.Code.UNKNOWN_NAME, "the description has no parameter " + name);
    }
    String why =
        !variable.is(Variable.Trait.WRITABLE)
            ? "the parameter is read-only"
            : variable.is(Variable.Trait.SECRET)
                ? "a password or write-only value is never stored"
                : !ParameterNames.isStored(parameters, held)
                    ? "a member of a block is set through its own parameter"
                    : binding.match().kind() == Match.Kind.GENERIC
                        ? "no description fits the device"
                        : null;
    return why == null ? Status.GOOD : Status.of(Status.Code.NOT_WRITABLE, why);
  }

  /** A value that an earlier description stored is kept, but counts only while it fits. */
  private static @Nullable Value fitting(
      Binding binding, Map<String, ValueTable.Stored> values, String name) {
    ValueTable.Stored stored = values.get(name);
    return stored != null && fit(binding, name, stored.saved()).isGood()
        ? stored.saved().value()
        : null;
  }

  private static Status fit(Binding binding, String name, SavedValue saved) {
    Variable variable = binding.parameters().find(name);
    Value value = saved.value();
    return variable == null
            || (variable.isArray() == value instanceof Value.Array
                && (value instanceof Value.Array array ? array.elements() : List.of(value))
                    .stream().allMatch(variable.type()::holds))
        ? saved.fits(binding, name)
        : Status.of(
            Status.Code.TYPE_MISMATCH,
            "the stored value is of another type than the description now gives");
  }

  private CompletableFuture<Loaded> load(Binding binding) {
    Loaded cached = cached(binding);
    return cached != null
        ? completedFuture(cached)
        : CompletableFuture.supplyAsync(() -> loaded(binding), background);
  }

  private Loaded loaded(Binding binding) {
    Loaded cached = cached(binding);
    if (cached != null) {
      return cached;
    }
    synchronized (this) {
      ValueTable table = binding.table(link.name(), ValueTable.Area.OFFLINE);
      Loaded fresh = new Loaded(table, new ConcurrentHashMap<>(store.read(table::load)));
      loaded = fresh;
      return fresh;
    }
  }

  private @Nullable Loaded cached(Binding binding) {
    Loaded cached = loaded;
    return cached != null
            && cached.table().equals(binding.table(link.name(), ValueTable.Area.OFFLINE))
        ? cached
        : null;
  }

  private <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> job) {
    return queue.take(
        job,
        () -> {
          throw new HostException(FULL);
        });
  }
}

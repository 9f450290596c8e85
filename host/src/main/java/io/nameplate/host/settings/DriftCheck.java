package io.nameplate.host.settings;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Binding;
import io.nameplate.host.HostException;
import io.nameplate.host.SavedValue;
import io.nameplate.host.SettingValues;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Sql;
import io.nameplate.host.write.WriteGate;
import io.nameplate.host.write.WriteQueues;
import io.nameplate.transport.channel.DeviceChannel;
import java.sql.SQLException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds a device's settings that were changed past the host, by holding each against its {@link
 * Reference}. A write of ours changes the reference with the setting.
 */
public final class DriftCheck implements WriteGate.Observer {
  private static final Logger log = LoggerFactory.getLogger(DriftCheck.class);

  private final DeviceLink link;
  private final WriteQueues queues;
  private final AuditTrail audit;
  private final InstantSource clock;
  private final boolean enabled;
  private final Consumer<List<SettingValues.Difference>> listener;

  /** Further work on a reading, in the transaction that takes it in. */
  @FunctionalInterface
  interface Then {
    void on(Sql sql, Reference reference, SettingValues reading, Instant asked) throws SQLException;
  }

  /** The listener gets all present drift whenever that may have changed, in order. */
  public DriftCheck(
      DeviceLink link,
      WriteQueues queues,
      AuditTrail audit,
      InstantSource clock,
      boolean enabled,
      Consumer<List<SettingValues.Difference>> listener) {
    this.link = link;
    this.queues = queues;
    this.audit = audit;
    this.clock = clock;
    this.enabled = enabled;
    this.listener = listener;
  }

  /** A transfer or method would leave a reading half old and half new. */
  public boolean isBusy() {
    return queues.activityAt(link.location()).isPresent();
  }

  /**
   * The first reading becomes the reference. A replacement is read only once it is accepted. The
   * future fails only for a fault of ours.
   */
  public CompletableFuture<?> check() {
    return isBusy() || link.present().binding().replacement() != null
        ? completedFuture(null)
        : read((sql, reference, reading, asked) -> {
              if (!reference.exists()
                  && !reading.saved().isEmpty()
                  && link.present().binding().replacement() == null) {
                reference.begin(reading, asked);
              }
            })
            .handle((done, failure) -> logged(failure));
  }

  /** Tells the listener what is stored, without asking the device. */
  public CompletableFuture<?> report() {
    return change(link.present().binding(), (sql, reference) -> List.of())
        .handle((done, failure) -> logged(failure));
  }

  @Override
  public List<String> touchedBy(Binding binding, List<String> written) {
    return enabled ? SettingRules.touchedBy(binding, written) : List.of();
  }

  @Override
  public List<AuditEntry> before(
      Sql sql, Binding binding, List<String> written, Map<String, Reading> old)
      throws SQLException {
    List<String> touched = SettingRules.touchedBy(binding, written);
    if (touched.isEmpty()) {
      return List.of();
    }
    Reference reference = new Reference(sql, link.name(), binding);
    Map<String, SavedValue> values = SettingReads.reliable(binding, old);
    values.keySet().retainAll(touched);
    // The writer has the device, so nothing that is stored can be newer than these.
    List<AuditEntry> drift = entries(binding, reference.learn(values, now().plusMillis(1)));
    Set<String> named = holding(binding, written);
    for (String name : touched) {
      reference.beforeWrite(name, named.contains(name), now());
    }
    return drift;
  }

  @Override
  public CompletableFuture<?> after(
      DeviceLink.Present present, List<String> written, List<String> taken) {
    Binding binding = present.binding();
    List<Variable> touched =
        touchedBy(binding, written).stream()
            .map(binding.parameters()::find)
            .map(Objects::requireNonNull)
            .toList();
    if (touched.isEmpty()) {
      return completedFuture(null);
    }
    Set<String> wanted = holding(binding, taken);
    return SettingReads.of(
            requireNonNull(present.liveValues()).executor(), touched, DeviceChannel.Priority.USER)
        .thenCompose(
            readings ->
                change(
                    binding,
                    (sql, reference) -> {
                      for (Map.Entry<String, SavedValue> each :
                          SettingReads.reliable(binding, readings).entrySet()) {
                        reference.afterWrite(
                            each.getKey(), each.getValue(), wanted.contains(each.getKey()), now());
                      }
                      return List.of();
                    }))
        .handle((done, failure) -> logged(failure));
  }

  /** Reads all settings at the priority of polls, and takes them in. */
  CompletableFuture<SettingValues> read(Then then) {
    return link.described()
        .thenCompose(
            ended -> {
              DeviceLink.Present present = link.present();
              Binding binding = present.binding();
              Instant asked = now();
              return SettingReads.all(present, DeviceChannel.Priority.POLL)
                  .thenCompose(
                      reading ->
                          change(
                                  binding,
                                  (sql, reference) -> {
                                    if (!link.present().binding().isAs(binding)) {
                                      throw new HostException(
                                          Status.Code.NOT_CONNECTED,
                                          "the device or its description changed while it was read");
                                    }
                                    List<AuditEntry> changes =
                                        entries(binding, reference.learn(reading.saved(), asked));
                                    then.on(sql, reference, reading, asked);
                                    return changes;
                                  })
                              .thenApply(stored -> reading));
            });
  }

  private interface Change {
    List<AuditEntry> on(Sql sql, Reference reference) throws SQLException;
  }

  private CompletableFuture<?> change(Binding binding, Change change) {
    AtomicReference<List<SettingValues.Difference>> drift = new AtomicReference<>(List.of());
    return audit
        .save(
            sql -> {
              Reference reference = new Reference(sql, link.name(), binding);
              List<AuditEntry> entries = change.on(sql, reference);
              drift.set(reference.drift());
              return entries;
            })
        .thenRun(() -> listener.accept(enabled ? requireNonNull(drift.get()) : List.of()));
  }

  private List<AuditEntry> entries(Binding binding, List<SettingValues.Difference> changes) {
    return changes.stream()
        .map(
            each -> {
              Variable setting = binding.parameters().find(each.name());
              return audit
                  .entry(Actor.SERVER, AuditEntry.Action.DRIFT, link.name(), each.name())
                  .under(binding.description())
                  .values(
                      AuditTrail.text(setting, each.left()), AuditTrail.text(setting, each.right()))
                  .done();
            })
        .toList();
  }

  private static Set<String> holding(Binding binding, List<String> names) {
    return names.stream()
        .flatMap(name -> ParameterNames.holding(binding.parameters(), name).stream())
        .collect(toSet());
  }

  private Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.MILLIS);
  }

  private boolean logged(@Nullable Throwable failure) {
    if (failure != null) {
      log.debug("{}: no drift check: {}", link.name(), HostException.statusOf(failure).detail());
    }
    return failure == null;
  }
}

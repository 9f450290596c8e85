package io.nameplate.host.care;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.schedule.SerialQueue;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Placement;
import io.nameplate.host.store.Store;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each device's own area and remark: from the configuration, or else as a user has set them. */
public final class Placements {
  private final AuditTrail audit;
  private final Map<String, Placement> configured;
  private final Map<String, Placement> stored;
  private final SerialQueue edits = new SerialQueue();

  public Placements(Store store, AuditTrail audit, Map<String, Placement> configured) {
    this.audit = audit;
    this.configured = configured;
    this.stored = new ConcurrentHashMap<>(store.read(Placement::all));
  }

  public Placement of(String device) {
    return configured(device).or(stored.getOrDefault(device, Placement.NONE));
  }

  /** What only the configuration can change. */
  public Placement configured(String device) {
    return configured.getOrDefault(device, Placement.NONE);
  }

  /** Null leaves a text as it is. The future fails with a {@link HostException}. */
  public CompletableFuture<?> set(
      Actor actor, String device, @Nullable String area, @Nullable String remark) {
    return edits
        .take(
            () -> completedFuture(device).thenCompose(name -> change(actor, name, area, remark)),
            () -> {
              throw new HostException(
                  Status.Code.OVERLOADED, "too many changes of areas are waiting");
            })
        .exceptionallyCompose(
            failure ->
                audit.refuse(
                    entry(actor, device, area == null ? "remark" : "area"),
                    HostException.statusOf(failure)));
  }

  /** The database has been changed already. */
  public void renamed(String from, String to) {
    Optional.ofNullable(stored.remove(from)).ifPresent(moved -> stored.put(to, moved));
  }

  private CompletableFuture<Placement> change(
      Actor actor, String device, @Nullable String area, @Nullable String remark) {
    HostException.require(actor.may(Role.ENGINEER));
    Placement before = of(device);
    Placement wanted;
    try {
      wanted =
          new Placement(
              requireNonNullElse(area, before.area()), requireNonNullElse(remark, before.remark()));
    } catch (IllegalArgumentException tooLong) {
      throw new HostException(String.valueOf(tooLong.getMessage()), tooLong);
    }
    Placement fixed = configured(device);
    if (!fixed.or(wanted).equals(wanted)) {
      throw new HostException(
          device
              + " has its "
              + (wanted.area().equals(fixed.or(wanted).area()) ? "remark" : "area")
              + " from the configuration, and it is changed there");
    }
    Placement own =
        new Placement(
            fixed.area().isEmpty() ? wanted.area() : "",
            fixed.remark().isEmpty() ? wanted.remark() : "");
    List<AuditEntry> entries =
        Stream.of(
                entry(actor, device, "area").values(before.area(), wanted.area()).done(),
                entry(actor, device, "remark").values(before.remark(), wanted.remark()).done())
            .filter(each -> !Objects.equals(each.oldValue(), each.newValue()))
            .toList();
    return audit
        .save(entries, sql -> own.save(sql, device))
        .thenApply(
            done -> {
              stored.put(device, own);
              return own;
            });
  }

  private AuditEntry entry(Actor actor, String device, String subject) {
    return audit.entry(actor, AuditEntry.Action.CHANGE_DEVICE, device, subject);
  }
}

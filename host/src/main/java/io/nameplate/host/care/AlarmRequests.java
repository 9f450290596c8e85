package io.nameplate.host.care;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Health;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Role;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.store.Alarm;
import io.nameplate.host.store.AuditEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What operators do to alarms. A future completes once the change is stored with its audit entry.
 * It fails with a {@link HostException} for a missing role, and with the store's failure after the
 * change has been taken back.
 */
public final class AlarmRequests {
  /** No alarm stays shelved for longer, so that none is forgotten. */
  public static final Duration MAX_SHELVED = Duration.ofDays(7);

  private final Alarms alarms;
  private final AuditTrail audit;

  /** How a request ended. */
  public enum Verdict {
    DONE,
    /** The alarm has changed since the event that the user saw. */
    OUT_OF_DATE,
    ALREADY_ACKNOWLEDGED,
    ALREADY_SHELVED,
    NOT_SHELVED,
    TIME_OUT_OF_RANGE
  }

  /** Who asks, and about which alarm; {@code name} is the alarm's in the audit trail. */
  public record Asked(Actor actor, String device, Health.State kind, String name) {}

  public AlarmRequests(Alarms alarms, AuditTrail audit) {
    this.alarms = alarms;
    this.audit = audit;
  }

  /** Adds a comment to the state that an event told of, and acknowledges it if asked to. */
  public CompletableFuture<Verdict> comment(
      Asked asked, @Nullable UUID eventId, String words, boolean acknowledge) {
    String text = words.substring(0, Math.min(words.length(), AuditEntry.MAX_TEXT));
    return request(
        asked,
        entry(asked, AuditEntry.Action.MESSAGE, "")
            .ended(
                AuditEntry.Outcome.DONE,
                (acknowledge ? "acknowledged " : "commented on ")
                    + asked.name()
                    + (text.isEmpty() ? "" : ": " + text)),
        old ->
            !old.eventId().equals(eventId)
                ? Verdict.OUT_OF_DATE
                : acknowledge && old.acknowledged().on()
                    ? Verdict.ALREADY_ACKNOWLEDGED
                    : Verdict.DONE,
        (old, now) ->
            old.withAnswer(
                old.acknowledged().turned(acknowledge || old.acknowledged().on(), now),
                new Alarm.Comment(
                    text.isEmpty() ? old.comment().text() : text,
                    asked.actor().user(),
                    text.isEmpty() ? old.comment().time() : now)));
  }

  public CompletableFuture<Verdict> shelveFor(Asked asked, Duration time) {
    return shelve(asked, Alarm.Shelving.TIMED, time, "shelved for " + time.toSeconds() + " s");
  }

  /** Until the alarm next ends. */
  public CompletableFuture<Verdict> shelveOnce(Asked asked) {
    return shelve(asked, Alarm.Shelving.ONE_SHOT, MAX_SHELVED, "shelved until it ends");
  }

  public CompletableFuture<Verdict> unshelve(Asked asked) {
    return request(
        asked,
        entry(asked, AuditEntry.Action.SHELVE, asked.name()).values(null, "unshelved").done(),
        old -> old.isShelved() ? Verdict.DONE : Verdict.NOT_SHELVED,
        (old, now) -> old.withShelf(Alarm.Shelf.NONE));
  }

  private CompletableFuture<Verdict> shelve(
      Asked asked, Alarm.Shelving how, Duration time, String words) {
    return request(
        asked,
        entry(asked, AuditEntry.Action.SHELVE, asked.name()).values(null, words).done(),
        old ->
            time.compareTo(Duration.ZERO) <= 0 || time.compareTo(MAX_SHELVED) > 0
                ? Verdict.TIME_OUT_OF_RANGE
                : old.shelf().how() == how ? Verdict.ALREADY_SHELVED : Verdict.DONE,
        (old, now) -> old.withShelf(new Alarm.Shelf(how, now.plus(time))));
  }

  private AuditEntry entry(Asked asked, AuditEntry.Action action, String subject) {
    return audit.entry(asked.actor(), action, asked.device(), subject);
  }

  /** The change shows before it is stored, so that no change of health ever waits for the disk. */
  private CompletableFuture<Verdict> request(
      Asked asked,
      AuditEntry entry,
      Function<Alarm, Verdict> check,
      BiFunction<Alarm, Instant, Alarm> change) {
    Status right = asked.actor().may(Role.OPERATOR);
    if (!right.isGood()) {
      return audit.refuse(entry, right);
    }
    Alarm old;
    Alarm next;
    synchronized (alarms) {
      old = alarms.of(asked.device(), asked.kind());
      Verdict verdict = check.apply(old);
      if (verdict != Verdict.DONE) {
        return completedFuture(verdict);
      }
      Instant now = alarms.now();
      next = alarms.publish(change.apply(old, now), now);
    }
    return audit
        .save(List.of(entry), next::save)
        .whenComplete(
            (stored, failure) -> {
              if (failure != null) {
                takeBack(old, next);
              }
            })
        .thenApply(stored -> Verdict.DONE);
  }

  /** Undoes those parts of a change that nothing has changed again since. */
  private void takeBack(Alarm old, Alarm failed) {
    synchronized (alarms) {
      Alarm is = alarms.of(old.device(), old.kind());
      Alarm back =
          is.withAnswer(
                  (is.acknowledged().equals(failed.acknowledged()) ? old : is).acknowledged(),
                  (is.comment().equals(failed.comment()) ? old : is).comment())
              .withShelf((is.shelf().equals(failed.shelf()) ? old : is).shelf());
      if (is.id() != 0 && !back.equals(is)) {
        alarms.change(back, alarms.now());
      }
    }
  }
}

package io.nameplate.host.care;

import io.nameplate.host.store.DeferredChanges;
import io.nameplate.host.store.Matter;
import io.nameplate.host.store.Notice;
import io.nameplate.host.store.Store;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What is wrong now. Matters outlast a restart, so that they keep their time and are told once. */
public final class Attention {
  private final DeferredChanges changes;
  private final InstantSource clock;
  private final UnaryOperator<String> areaOf;
  private final Map<Key, Matter> open = new ConcurrentHashMap<>();

  /** The server's matters of the last run, of which nothing has been heard in this one. */
  private final Set<Key> unconfirmed = ConcurrentHashMap.newKeySet();

  private record Key(String device, Matter.Kind kind, String subject) {
    static Key of(Matter matter) {
      return new Key(matter.device(), matter.kind(), matter.subject());
    }
  }

  /** A matter in words: how bad it is, its cause, and the next step. */
  public record Finding(Matter.Severity severity, String text, String advice) {}

  public Attention(
      Store store, DeferredChanges changes, InstantSource clock, UnaryOperator<String> areaOf) {
    this.changes = changes;
    this.clock = clock;
    this.areaOf = areaOf;
    store.read(Matter::all).forEach(matter -> open.put(Key.of(matter), matter));
    open.keySet().stream()
        .filter(key -> key.kind() == Matter.Kind.SERVER)
        .forEach(unconfirmed::add);
  }

  /** Worst first. */
  public List<Matter> all() {
    return open.values().stream().sorted(Matter.WORST_FIRST).toList();
  }

  public Optional<Matter> find(String device, Matter.Kind kind) {
    return Optional.ofNullable(open.get(new Key(device, kind, "")));
  }

  /** Begins or changes a device's matter of this kind, or with null ends it. */
  public void report(String device, Matter.Kind kind, @Nullable Finding finding) {
    report(new Key(device, kind, ""), finding);
  }

  /** The same for a part of the server, which {@code subject} names. */
  public void reportServer(String subject, @Nullable Finding finding) {
    report(new Key("", Matter.Kind.SERVER, subject), finding);
  }

  /** Ends matters that are not known to be mended. Their last notice says so, and why. */
  public void drop(Predicate<Matter> which, String why) {
    open.values().stream().filter(which).forEach(matter -> end(Key.of(matter), why));
  }

  /** The same for a device's matter of one kind. */
  public void drop(String device, Matter.Kind kind, String why) {
    end(new Key(device, kind, ""), why);
  }

  /** Begins a renamed device's matter anew under its new name, with the time that it had. */
  public synchronized void carryOver(Matter old, String device) {
    Matter matter = old.with(device, old.text());
    open.put(Key.of(matter), matter);
    save(matter, true);
  }

  /** Keeps a server's matter of the last run until its part reports on it, however late. */
  public void keepServer(String subject) {
    unconfirmed.remove(new Key("", Matter.Kind.SERVER, subject));
  }

  /** Ends the server's matters of the last run that no part has raised again. */
  public void clearUnconfirmed() {
    unconfirmed.forEach(key -> end(key, "the server has not found it again after its restart"));
  }

  private synchronized void report(Key key, @Nullable Finding finding) {
    if (finding == null) {
      end(key, null);
      return;
    }
    unconfirmed.remove(key);
    Matter before = open.get(key);
    boolean goesOn = before != null && before.severity() == finding.severity();
    Matter matter =
        new Matter(
            key.device(),
            key.kind(),
            key.subject(),
            before != null && goesOn ? before.since() : now(),
            finding.severity(),
            finding.text(),
            finding.advice());
    if (!matter.equals(open.put(key, matter))) {
      // The words for one outage or fault change often; those for drift or a replacement are news.
      save(
          matter, !goesOn || key.kind() == Matter.Kind.DRIFT || key.kind() == Matter.Kind.REPLACED);
    }
  }

  /** {@code why} is null for a matter that was mended. */
  private synchronized void end(Key key, @Nullable String why) {
    unconfirmed.remove(key);
    Matter before = open.remove(key);
    if (before != null) {
      Notice ended =
          notice(
              true,
              why == null
                  ? before
                  : before.with(
                      key.device(),
                      "No longer followed, since " + why + ". It was: " + before.text()));
      changes.add(sql -> before.remove(sql) + ended.save(sql));
    }
  }

  private void save(Matter matter, boolean news) {
    Notice notice = notice(false, matter);
    changes.add(sql -> matter.save(sql) + (news ? notice.save(sql) : 0));
  }

  private Notice notice(boolean cleared, Matter matter) {
    return new Notice(0, now(), areaOf.apply(matter.device()), cleared, matter);
  }

  private Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.MILLIS);
  }
}

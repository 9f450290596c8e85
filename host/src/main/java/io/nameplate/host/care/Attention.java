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

  /** Ends the matters that no longer apply. */
  public void clear(Predicate<Matter> ended) {
    open.values().stream().filter(ended).forEach(matter -> report(Key.of(matter), null));
  }

  /** Ends the server's matters of the last run that no part has raised again. */
  public void clearUnconfirmed() {
    unconfirmed.forEach(key -> report(key, null));
  }

  private synchronized void report(Key key, @Nullable Finding finding) {
    unconfirmed.remove(key);
    Matter before = open.get(key);
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    if (finding == null) {
      if (before != null) {
        open.remove(key);
        Notice ended = new Notice(0, now, areaOf.apply(key.device()), true, before);
        changes.add(sql -> before.remove(sql) + ended.save(sql));
      }
      return;
    }
    boolean goesOn = before != null && before.severity() == finding.severity();
    Matter matter =
        new Matter(
            key.device(),
            key.kind(),
            key.subject(),
            before != null && goesOn ? before.since() : now,
            finding.severity(),
            finding.text(),
            finding.advice());
    if (!matter.equals(open.put(key, matter))) {
      // The words for one outage or fault change often; those for drift or a replacement are news.
      boolean news =
          !goesOn || key.kind() == Matter.Kind.DRIFT || key.kind() == Matter.Kind.REPLACED;
      Notice notice = new Notice(0, now, areaOf.apply(key.device()), false, matter);
      changes.add(sql -> matter.save(sql) + (news ? notice.save(sql) : 0));
    }
  }
}

package io.nameplate.host.live;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Health;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.method.Dialog;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.model.Enumeration;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.schedule.SerialQueue;
import io.nameplate.host.schedule.Timer;
import io.nameplate.transport.channel.DeviceChannel;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a device's health up to date: from its link, and from the EDD's method or else from its
 * driver.
 */
public final class HealthCheck {
  private static final String METHOD = "GetHealthStatus";
  private static final int MAX_MESSAGES = 20;
  private static final Duration METHOD_TIME = Duration.ofSeconds(5);

  private final DeviceLink link;
  private final Timer timer;
  private final @Nullable Duration every;
  private final BiConsumer<Health, Health> changed;
  private final SerialQueue queue = new SerialQueue();
  private volatile Health latest = Health.UNCHECKED;
  private @Nullable LiveValues known;
  private @Nullable Future<?> next;
  private boolean stopped;

  /** The check that has not begun yet, which all who ask meanwhile share. */
  private @Nullable CompletableFuture<Health> waiting;

  /**
   * With {@code every} null, it checks only when asked. {@code changed} gets the old and the new.
   */
  public HealthCheck(
      DeviceLink link, Timer timer, @Nullable Duration every, BiConsumer<Health, Health> changed) {
    this.link = link;
    this.timer = timer;
    this.every = every;
    this.changed = changed;
  }

  public Health latest() {
    return latest;
  }

  /** The first pause is random, so that devices are not all asked at one moment. */
  public void start() {
    Duration pause = every;
    if (pause != null) {
      schedule(
          pause.toNanos(),
          pause.toNanos() / 2 + ThreadLocalRandom.current().nextLong(pause.toNanos()));
    }
  }

  public synchronized void stop() {
    stopped = true;
    if (next != null) {
      next.cancel(false);
    }
  }

  public void linkChanged() {
    DeviceLink.Present present = link.present();
    String problem = present.binding().problem();
    synchronized (this) {
      LiveValues before = known;
      known = present.liveValues();
      if (known == null) {
        report(
            null,
            problem.equals(DeviceLink.CONNECTING)
                ? Health.UNCHECKED
                : new Health(Health.State.FAILURE, List.of(problem)));
      }
      if (known == null || known == before) {
        return;
      }
      if (every == null) {
        report(known, Health.UNCHECKED);
        return;
      }
    }
    check(DeviceChannel.Priority.POLL);
  }

  public CompletableFuture<Health> check(DeviceChannel.Priority priority) {
    CompletableFuture<Health> result = new CompletableFuture<>();
    synchronized (this) {
      if (waiting != null) {
        return waiting.copy();
      }
      waiting = result;
    }
    queue
        .take(
            () -> {
              synchronized (this) {
                waiting = null;
              }
              DeviceLink.Present present = link.present();
              LiveValues liveValues = present.liveValues();
              return liveValues == null
                  ? completedFuture(latest)
                  : (liveValues.parameters().hasMethod(METHOD)
                          ? askMethod(liveValues)
                          : link.driver().diagnose(present.connected(link.settings()), priority))
                      .thenApply(
                          health -> {
                            health.ifPresent(found -> report(liveValues, found));
                            return latest;
                          });
            },
            () -> latest)
        .whenComplete(
            (health, bug) -> {
              if (bug == null) {
                result.complete(health);
              } else {
                result.completeExceptionally(bug);
              }
            });
    return result.copy();
  }

  private synchronized void schedule(long pause, long delay) {
    if (!stopped) {
      next =
          timer.schedule(
              () ->
                  check(DeviceChannel.Priority.POLL)
                      .whenComplete((health, bug) -> schedule(pause, pause)),
              delay);
    }
  }

  /** A finding counts only while its connection lasts. */
  private synchronized void report(@Nullable LiveValues from, Health now) {
    Health before = latest;
    if (!stopped && from == known && !now.equals(before)) {
      latest = now;
      changed.accept(before, now);
    }
  }

  private CompletableFuture<Optional<Health>> askMethod(LiveValues liveValues) {
    List<String> messages = new CopyOnWriteArrayList<>();
    Dialog listener =
        prompt -> {
          if (!prompt.isQuestion() && messages.size() < MAX_MESSAGES) {
            messages.add(prompt.text().text());
          }
          return Dialog.NONE.show(prompt);
        };
    Map<String, List<String>> diagnoses = Collections.synchronizedMap(new LinkedHashMap<>());
    MethodRun run =
        liveValues
            .executor()
            .run(
                METHOD,
                List.of(),
                listener,
                Sender.READ_ONLY,
                (variable, value) -> diagnoses.put(variable.name(), diagnosisOf(variable, value)));
    CompletableFuture<MethodRun.Result> ended = run.result();
    Future<?> deadline =
        timer.schedule(
            () -> {
              ended.complete(
                  new MethodRun.Result(
                      Status.of(
                          Status.Code.METHOD_FAILED,
                          "it took more than " + METHOD_TIME.toSeconds() + " s"),
                      null));
              run.cutOff();
            },
            METHOD_TIME.toNanos());
    return ended
        .whenComplete((result, never) -> deadline.cancel(false))
        .thenApply(
            result ->
                result.value() instanceof Value.Int code
                    ? Optional.of(healthOf(code.value().longValue(), messages, diagnoses.values()))
                    : Health.unknown(METHOD, result.status()));
  }

  private static Health healthOf(
      long code, List<String> messages, Collection<List<String>> diagnoses) {
    Health told = Health.ofMethod(code, messages);
    return !messages.isEmpty()
            || told.state() == Health.State.NORMAL
            || told.state() == Health.State.UNKNOWN
        ? told
        : Health.ofMethod(
            code,
            List.copyOf(diagnoses).stream()
                .flatMap(List::stream)
                .distinct()
                .limit(MAX_MESSAGES)
                .toList());
  }

  /** Texts that depend on other values are left out, as they may be the wrong ones. */
  private static List<String> diagnosisOf(Variable variable, Value value) {
    Enumeration enumeration = variable.enumeration();
    if (enumeration == null
        || !variable.is(Variable.Trait.DIAGNOSTIC)
        || variable.is(Variable.Trait.SECRET)
        || !variable.rules().enumerators().isEmpty()) {
      return List.of();
    }
    String subject =
        enumeration.kind() == Enumeration.Kind.BITS
            ? ""
            : (variable.label().isEmpty() ? variable.name() : variable.label().text()) + ": ";
    return ValueText.meanings(variable, value).stream().map(each -> subject + each.text()).toList();
  }
}

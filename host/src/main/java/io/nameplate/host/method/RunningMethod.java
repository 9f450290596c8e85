package io.nameplate.host.method;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Role;
import io.nameplate.host.schedule.Timer;
import io.nameplate.host.write.Activity;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A method that a user has started, with what it shows and asks. */
public final class RunningMethod {
  /** A question that waits longer aborts its method, which keeps others from the device. */
  public static final Duration MAX_WAIT = Duration.ofMinutes(15);

  private static final int MAX_MESSAGES = 50;

  private final Actor owner;
  private final Method method;
  private final Timer timer;
  private final CompletableFuture<MethodRun.Result> done = new CompletableFuture<>();
  private final Deque<Label> messages = new ArrayDeque<>();
  private @Nullable MethodRun run;
  private @Nullable Prompt prompt;
  private CompletableFuture<@Nullable Value> answer = new CompletableFuture<>();
  private int number;
  private boolean aborting;
  private boolean isCutOff;

  /** FDI's states of an action. */
  public enum Phase {
    RUNNING,
    TIME_DELAY,
    WAITING_FOR_FEEDBACK,
    ABORTING,
    COMPLETED,
    ABORTED
  }

  /**
   * What a client shows of the method at one moment.
   *
   * @param number of the latest question, which its answer must quote
   * @param prompt the question or delay that is current
   * @param messages the latest ones, oldest first
   */
  public record State(
      Phase phase,
      int number,
      @Nullable Prompt prompt,
      List<Label> messages,
      MethodRun.@Nullable Result result) {}

  RunningMethod(Actor owner, Method method, Timer timer) {
    this.timer = timer;
    this.owner = owner;
    this.method = method;
  }

  public Method method() {
    return method;
  }

  public boolean isOwnedBy(Actor actor) {
    return owner.session().equals(actor.session());
  }

  /** Completes when the method has ended and the device is free again. It never fails. */
  public CompletableFuture<MethodRun.Result> done() {
    return done.copy();
  }

  public synchronized State state() {
    MethodRun.Result result = done.getNow(null);
    Prompt current =
        result != null || (prompt != null && prompt.isQuestion() && answer.isDone())
            ? null
            : prompt;
    Phase phase =
        result != null
            ? (result.status().isBad() ? Phase.ABORTED : Phase.COMPLETED)
            : current != null && current.isQuestion()
                ? Phase.WAITING_FOR_FEEDBACK
                : aborting ? Phase.ABORTING : current == null ? Phase.RUNNING : Phase.TIME_DELAY;
    return new State(phase, number, current, List.copyOf(messages), result);
  }

  /**
   * Answers the question with this number, so that a second click cannot answer the next one.
   *
   * @param text the position of an option from 0, or a value as {@link ValueText#parse} reads it
   */
  public Status respond(Actor actor, int question, String text) {
    CompletableFuture<@Nullable Value> waiting;
    State state;
    synchronized (this) {
      waiting = answer;
      state = state();
    }
    Prompt asked = state.prompt();
    if (!isOwnedBy(actor)) {
      return notOwner();
    }
    Status right = actor.may(Role.OPERATOR); // the owner may have been demoted since the start
    if (!right.isGood()) {
      return right;
    }
    if (asked == null
        || state.phase() != Phase.WAITING_FOR_FEEDBACK
        || question != state.number()) {
      return Status.of(
          Status.Code.NOT_FOUND, "question " + question + " is not waiting for an answer");
    }
    try {
      waiting.complete(parse(asked, text));
      return Status.GOOD;
    } catch (IllegalArgumentException wrong) {
      return Status.of(Status.Code.INVALID, String.valueOf(wrong.getMessage()));
    }
  }

  /**
   * For its owner, or an administrator. If abort methods are running already, they are stopped too.
   */
  public Status abort(Actor actor) {
    if (!isOwnedBy(actor) && !actor.may(Role.ADMINISTRATOR).isGood()) {
      return notOwner();
    }
    if (activityState() == Activity.State.CLEANING_UP) {
      stop();
    } else {
      abort();
    }
    return Status.GOOD;
  }

  /** Aborts the method, and cuts its abort methods off if they take too long. */
  void stop() {
    abort();
    Future<?> deadline = timer.schedule(this::cutOff, Activity.GRACE.toNanos());
    done.thenRun(() -> deadline.cancel(false));
  }

  synchronized Activity.State activityState() {
    if (!isCutOff && run != null && run.isAborting()) {
      return Activity.State.CLEANING_UP;
    }
    return aborting ? Activity.State.STOPPED : Activity.State.RUNNING;
  }

  private void cutOff() {
    MethodRun running;
    synchronized (this) {
      isCutOff = true;
      running = run;
    }
    if (running != null) {
      running.cutOff();
    }
  }

  private void abort() {
    MethodRun running;
    synchronized (this) {
      aborting = true;
      running = run;
    }
    if (running != null) {
      running.abort();
    }
  }

  void started(MethodRun running) {
    synchronized (this) {
      run = running;
      if (!aborting) {
        return;
      }
    }
    running.abort();
  }

  void finish(MethodRun.Result result) {
    done.complete(result);
  }

  synchronized CompletableFuture<@Nullable Value> show(Prompt next) {
    prompt = next instanceof Prompt.Message ? null : next;
    if (next.isQuestion()) {
      number++;
      answer =
          new CompletableFuture<@Nullable Value>()
              .orTimeout(MAX_WAIT.toSeconds(), TimeUnit.SECONDS);
      return answer;
    }
    if (messages.size() == MAX_MESSAGES) {
      messages.removeFirst();
    }
    messages.addLast(next.text());
    return completedFuture(null);
  }

  private static @Nullable Value parse(Prompt asked, String text) {
    if (asked instanceof Prompt.Choice choice) {
      int position = text.strip().matches("\\d{1,9}") ? Integer.parseInt(text.strip()) : -1;
      if (position < 0 || position >= choice.options().size()) {
        throw new IllegalArgumentException(
            "expected an option from 0 to " + (choice.options().size() - 1));
      }
      return Value.of(position);
    }
    return asked instanceof Prompt.Input input ? ValueText.parse(input.variable(), text) : null;
  }

  private static Status notOwner() {
    return Status.of(Status.Code.DENIED, "another session has started this method");
  }
}

package io.nameplate.server.web.routes;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.value.DataType;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Device;
import io.nameplate.host.method.RunningMethod;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.ApiRequest;
import io.nameplate.server.web.http.Problem;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** An EDD's methods, as actions that show messages and ask questions. */
public final class MethodRoutes {
  private static final int MAX_ENDED = 200;

  private final AtomicLong ids = new AtomicLong();
  private final NavigableMap<Long, Run> runs = new ConcurrentSkipListMap<>();

  record Start(String method, @Nullable Map<String, String> arguments) {}

  /**
   * {@code answer} is the position of an option from 0, a value as text, or empty to acknowledge.
   */
  record Answer(int question, String answer) {}

  /** A question that waits. It has {@code options} to choose from, an {@code input}, or neither. */
  record Question(
      int number,
      String text,
      List<String> options,
      @Nullable ParameterView input,
      @Nullable String current) {}

  record State(
      long id,
      String method,
      String label,
      RunningMethod.Phase phase,
      List<String> messages,
      @Nullable Question question,
      @Nullable String result,
      String detail) {}

  private record Run(long id, Device device, LockedWork<RunningMethod> job) {}

  public void addTo(Api api) {
    String one = "/devices/{device}/actions/{id}";
    api.post("/devices/{device}/actions", "Starts a method", Start.class, State.class, this::start);
    api.get(
        "/devices/{device}/actions",
        "The caller's methods that still run",
        State[].class,
        request ->
            runs.values().stream()
                .filter(run -> isOwn(run, request) && !run.job().ended().isDone())
                .map(run -> state(run, request))
                .toList());
    api.get(
        one, "What a method shows and asks", State.class, request -> state(find(request), request));
    api.post(
        one + "/answer",
        "Answers the question with that number",
        Answer.class,
        Status.class,
        (request, body) ->
            find(request).job().work().respond(request.actor(), body.question(), body.answer()));
    api.delete(
        one, "Aborts a method", request -> find(request).job().work().abort(request.actor()));
  }

  private Object start(ApiRequest request, Start body) {
    Device device = request.device();
    List<Value> arguments =
        device.methods().parse(body.method(), requireNonNullElse(body.arguments(), Map.of()));
    return LockedWork.start(
            request,
            LockedWork.needsLock(request),
            () -> device.methods().start(request.actor(), body.method(), arguments),
            RunningMethod::done)
        .thenApply(
            job -> {
              Run run = new Run(ids.incrementAndGet(), device, job);
              runs.put(run.id(), run);
              runs.headMap(run.id() - MAX_ENDED)
                  .values()
                  .removeIf(old -> old.job().ended().isDone());
              return state(run, request);
            });
  }

  /** Only its owner sees a run, whose messages may echo what they typed. */
  private Run find(ApiRequest request) {
    Run run = runs.get(request.id());
    if (run == null || !isOwn(run, request)) {
      throw Problem.notFound("action " + request.id() + " of this login");
    }
    request.plant().locks().renew(run.device(), request.actor());
    return run;
  }

  private static boolean isOwn(Run run, ApiRequest request) {
    return run.device().name().equals(request.path("device"))
        && run.job().work().isOwnedBy(request.actor());
  }

  private static State state(Run run, ApiRequest request) {
    LabelLanguage language = LabelLanguage.of(request);
    RunningMethod action = run.job().work();
    boolean free = run.job().ended().isDone();
    RunningMethod.State state = action.state();
    MethodRun.Result result = free ? state.result() : null;
    Value value = result == null ? null : result.value();
    Prompt prompt = state.prompt();
    return new State(
        run.id(),
        action.method().name(),
        language.text(action.method().label()),
        state.result() != null && !free ? RunningMethod.Phase.RUNNING : state.phase(),
        language.texts(state.messages()),
        prompt != null && prompt.isQuestion() ? question(state.number(), prompt, language) : null,
        value == null
            ? null
            : ValueText.format(
                requireNonNullElse(action.method().result(), DataType.DOUBLE), value),
        result == null ? "" : result.status().detail());
  }

  private static Question question(int number, Prompt prompt, LabelLanguage language) {
    String text = language.text(prompt.text());
    if (prompt instanceof Prompt.Input input) {
      Value current = input.current();
      return new Question(
          number,
          text,
          List.of(),
          ParameterView.asked(input.variable(), language),
          current == null ? null : ValueText.format(input.variable().type(), current));
    }
    return new Question(
        number,
        text,
        prompt instanceof Prompt.Choice choice ? language.texts(choice.options()) : List.of(),
        null,
        null);
  }
}

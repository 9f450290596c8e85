package io.nameplate.edd;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.OfflineRules;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Group;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Does the steps of a script, and tells what happened. The scripts' README explains the notation.
 */
final class ScriptPlayer {
  private final List<String> events = Collections.synchronizedList(new ArrayList<>());
  private final MockDevice device = new MockDevice(events::add);
  private final Map<String, Value> stored = new HashMap<>();
  private final Deque<String> replies = new ConcurrentLinkedDeque<>();
  private final DeviceDescription description;
  private final Parameters parameters;
  private CommandExecutor executor;
  private String language = "en";

  ScriptPlayer(DeviceDescription description) {
    this.description = description;
    this.parameters = new Parameters(description, null);
    this.executor = executor(false);
  }

  List<String> play(String step) {
    events.clear();
    String[] words = step.split(" ", 2);
    String rest = words.length > 1 ? words[1] : "";
    List<String> names = List.of(rest.split(" ", -1));
    String[] sides = rest.split(" ?= ?", 2);
    OfflineRules offline = new OfflineRules(parameters, stored::get);
    switch (words[0]) {
      case "device" ->
          split(rest)
              .forEach(
                  each ->
                      device.set(
                          each.split(" = ", 2)[0], each.split(" = ", 2)[1].replace("-", "")));
      case "answer" -> device.answer(sides[0], sides[1]);
      case "trust" -> executor = executor(true);
      case "language" -> language = rest;
      case "user" -> replies.addAll(split(rest));
      case "read" -> {
        List<Reading> readings = executor.read(names).join();
        for (int i = 0; i < names.size(); i++) {
          events.add(show(names.get(i), readings.get(i)));
        }
      }
      case "write" ->
          executor
              .write(split(rest).stream().map(this::assignment).toList(), device.sender())
              .join()
              .forEach(status -> events.add(show(status)));
      case "resolve" -> executor.resolve(names).join().forEach(each -> events.add(show(each)));
      case "run" -> run(names, device.sender());
      case "auto" -> run(names, Sender.READ_ONLY);
      case "offline" ->
          names.forEach(name -> events.add(show(name, offline.read(name, Instant.EPOCH))));
      case "store" -> {
        OfflineRules.Checked checked = offline.check(assignment(rest));
        Optional.ofNullable(checked.raw()).ifPresent(raw -> stored.put(raw.name(), raw.value()));
        events.add(show(checked.status()));
      }
      case "dependents" -> events.add(String.join(" ", parameters.dependents(rest)));
      case "together" ->
          events.add(String.valueOf(parameters.areWrittenTogether(names.get(0), names.get(1))));
      case "parameters" ->
          events.add(parameters.all().stream().map(Variable::name).collect(joining(" ")));
      case "groups" -> description.groups().forEach(group -> events.add(show(group)));
      case "transfers" ->
          events.addAll(
              List.of(description.download().toString(), description.upload().toString()));
      case "methods" ->
          description
              .methods()
              .forEach(
                  each ->
                      events.add(
                          each.name()
                              + (each.asksUser() ? " asks" : "")
                              + (each.writes() ? " writes" : "")));
      default -> throw new IllegalArgumentException("unknown step " + step);
    }
    return List.copyOf(events);
  }

  private CommandExecutor executor(boolean trust) {
    return new CommandExecutor(parameters, device, trust, InstantSource.fixed(Instant.EPOCH));
  }

  private static List<String> split(String list) {
    return List.of(list.split("; ", -1));
  }

  private Assignment assignment(String text) {
    String[] sides = text.split("=", 2);
    Variable variable = parameters.find(sides[0]);
    return new Assignment(
        sides[0], variable == null ? Value.of(0) : ValueText.parse(variable, sides[1]));
  }

  private void run(List<String> words, Sender sender) {
    Optional<Method> method =
        Optional.ofNullable(description.programs().get(words.get(0))).map(Program::method);
    List<Value> arguments =
        IntStream.range(1, words.size())
            .mapToObj(
                i ->
                    ValueText.parse(
                        Variable.builder("x", method.orElseThrow().parameters().get(i - 1).type())
                            .build(),
                        words.get(i)))
            .toList();
    CompletableFuture<MethodRun> run = new CompletableFuture<>();
    run.complete(executor.run(words.get(0), arguments, prompt -> reply(prompt, run), sender));
    MethodRun.Result result = run.join().result().join();
    events.add(
        result.value() == null
            ? show(result.status())
            : ValueText.format(method.orElseThrow().result(), result.value()));
  }

  private CompletableFuture<Value> reply(Prompt prompt, CompletableFuture<MethodRun> run) {
    String more =
        prompt instanceof Prompt.Choice choice
            ? " " + choice.options().stream().map(this::text).toList()
            : prompt instanceof Prompt.Input input && input.current() != null
                ? " [" + ValueText.format(input.variable().type(), input.current()) + "]"
                : "";
    events.add((prompt.getClass().getSimpleName() + " " + text(prompt.text()) + more).strip());
    if (!prompt.isQuestion()) {
      return completedFuture(null);
    }
    String reply = replies.remove();
    if (reply.equals("abort")) {
      run.thenAccept(MethodRun::abort);
      return new CompletableFuture<>();
    }
    return completedFuture(
        prompt instanceof Prompt.Input input
            ? ValueText.parse(input.variable(), reply)
            : prompt instanceof Prompt.Choice ? Value.of(Long.parseLong(reply)) : null);
  }

  private String text(Label label) {
    return label.translations().getOrDefault(language, label.text());
  }

  private String show(String name, Reading reading) {
    return reading.value() == null
        ? show(reading.status())
        : "= "
            + ValueText.format(parameters.find(name).type(), reading.value())
            + (reading.status().isGood() ? "" : " " + reading.status().code());
  }

  private static String show(Status status) {
    return status.code() + (status.detail().isEmpty() ? "" : ": " + status.detail());
  }

  private String show(ResolvedVariable resolved) {
    Variable variable = resolved.variable();
    return resolved.status().isBad()
        ? show(resolved.status())
        : Stream.of(
                text(variable.label()),
                text(variable.help()),
                ValueText.type(variable),
                variable.unit(),
                ValueText.ranges(variable),
                variable.enumeration() == null
                    ? ""
                    : variable.enumeration().entries().stream()
                        .map(each -> each.value() + "=" + text(each.label()))
                        .collect(joining(" ")),
                variable.traits().stream().map(Enum::name).collect(joining(" ")))
            .filter(part -> !part.isEmpty())
            .collect(joining(", "));
  }

  private String show(Group group) {
    return group.name()
        + (group.offline() ? " offline" : "")
        + Stream.of(
                group.variables().stream(),
                group.methods().stream(),
                group.groups().stream().map(this::show))
            .flatMap(part -> part)
            .collect(joining(" ", "(", ")"));
  }
}

package io.nameplate.edd.exec;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.MockDevice;
import io.nameplate.edd.Scripts;
import io.nameplate.edd.method.Dialog;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the scripts cannot show: turns, guards, aborts and time. */
class ExecutorTest {
  private static final String SOURCE =
      """
      BYTE_VARIABLE(a) BYTE_VARIABLE(b)
      VARIABLE pin { TYPE PASSWORD(1); }
      VARIABLE note { CLASS LOCAL; TYPE FLOAT; }
      VARIABLE c { POST_WRITE_ACTIONS { set_a } TYPE UNSIGNED_INTEGER; }
      BOTH(1, a, b) SET(2, pin, a) BOTH(3, c)
      METHOD set_a { DEFINITION { a = 9; WriteCommand(set_1); } }
      METHOD log_in { DEFINITION { pin = "7"; a = 1; WriteCommand(set_2); } }
      METHOD ask { DEFINITION { ACKNOWLEDGE("Sure?"); set_a(); } }
      METHOD wait { DEFINITION { DELAY(3000, ""); set_a(); } }
      METHOD poll { DEFINITION { while (1) ReadCommand(get_1); } }
      """;

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final MockDevice device = new MockDevice(requests::add);
  private final Executor executor = Scripts.executor(SOURCE, device);

  @BeforeEach
  void fill() {
    device.set("64/1/1", "00 00");
    device.set("64/1/2", "");
    device.set("64/1/3", "00");
  }

  private CompletableFuture<List<Status>> write(String name, long value) {
    return executor.write(List.of(new Assignment(name, Value.of(value))));
  }

  private MethodRun run(String method, Dialog dialog) {
    return executor.run(method, List.of(), dialog, attempt -> Status.GOOD);
  }

  @Test
  void writersOfOneBlockTakeTurnsEvenIfOneStopsWaiting() {
    CompletableFuture<Void> slow = new CompletableFuture<>();
    device.holdUntil(slow);
    write("a", 1).cancel(true);
    CompletableFuture<List<Status>> second = write("b", 2);
    MethodRun third = run("set_a", Dialog.NONE);

    slow.complete(null);

    assertThat(second.join()).containsExactly(Status.GOOD);
    assertThat(third.result().join().status()).isEqualTo(Status.GOOD);
    assertThat(requests)
        .containsExactly(
            "0E 64/1/1",
            "10 64/1/1 01 00",
            "0E 64/1/1",
            "10 64/1/1 01 02",
            "0E 64/1/1",
            "10 64/1/1 09 02");
  }

  @Test
  void writesBeyondTheQueueAreRefusedUnsent() {
    CompletableFuture<Void> slow = new CompletableFuture<>();
    device.holdUntil(slow);
    List<CompletableFuture<List<Status>>> queued =
        IntStream.range(0, Turns.MAX_WAITING).mapToObj(i -> write("a", i)).toList();

    assertThat(write("a", 255).join().get(0).code()).isEqualTo(Status.Code.OVERLOADED);
    slow.complete(null);
    assertThat(queued).allSatisfy(each -> assertThat(each.join()).containsExactly(Status.GOOD));
    assertThat(device.get("64/1/1")).isEqualTo(Bytes.hex("7F 00"));
  }

  @Test
  void aValueOfTheWrongKindIsNotSent() {
    List<Status> statuses =
        executor
            .write(
                List.of(
                    new Assignment("a", new Value.Real(1)),
                    new Assignment("note", new Value.Real(Double.NaN))))
            .join();

    assertThat(statuses)
        .extracting(Status::code)
        .containsExactly(Status.Code.TYPE_MISMATCH, Status.Code.OUT_OF_RANGE);
    assertThat(requests).isEmpty();
  }

  @Test
  void theGuardSeesEachWriteOfAMethodButNoSecret() {
    List<Object> seen = new CopyOnWriteArrayList<>();
    WriteGuard guard =
        new WriteGuard() {
          @Override
          public Status permit(Attempt attempt) {
            seen.addAll(
                List.of(
                    attempt.method(),
                    attempt.command().name(),
                    attempt.variables(),
                    attempt.values()));
            return Status.GOOD;
          }

          @Override
          public void ended(Attempt attempt, Status status) {
            seen.add(status);
          }
        };

    executor.run("log_in", List.of(), Dialog.NONE, guard).result().join();

    assertThat(seen)
        .containsExactly(
            "log_in", "set_2", List.of("pin", "a"), Map.of("a", Value.of(1)), Status.GOOD);
    assertThat(requests).containsExactly("10 64/1/2 37 01");
  }

  @Test
  void anActionWritesOnlyUnderAGuardThatAllowsIt() {
    assertThat(write("c", 1).join().get(0).detail()).contains("cannot write");
    assertThat(device.get("64/1/1")).isEqualTo(Bytes.hex("00 00"));

    assertThat(
            executor
                .write(List.of(new Assignment("c", Value.of(1))), attempt -> Status.GOOD)
                .join())
        .containsExactly(Status.GOOD);
    assertThat(device.get("64/1/1")).isEqualTo(Bytes.hex("09 00"));
  }

  @Test
  void aQuestionThatNobodyCanAnswerEndsTheMethod() {
    assertThat(run("ask", Dialog.NONE).result().join().status().code())
        .isEqualTo(Status.Code.ABORTED);
    assertThat(requests).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "wait"})
  void aWaitingMethodHoldsUpNoWriteAndCanBeAborted(String method) {
    CompletableFuture<Prompt> shown = new CompletableFuture<>();
    MethodRun run =
        run(
            method,
            prompt -> {
              shown.complete(prompt);
              return new CompletableFuture<>();
            });
    shown.join();

    assertThat(write("b", 2).join()).containsExactly(Status.GOOD);
    run.abort();

    assertThat(run.result().join().status().code()).isEqualTo(Status.Code.ABORTED);
    assertThat(device.get("64/1/1")).isEqualTo(Bytes.hex("00 02"));
  }

  @Test
  void aDialogThatFailsEndsADelayAtOnce() {
    assertThat(
            run("wait", prompt -> CompletableFuture.failedFuture(new IllegalStateException("gone")))
                .result()
                .join()
                .status()
                .code())
        .isEqualTo(Status.Code.ABORTED);
  }

  @Test
  void aWriteThatWasWaitingWhenItsMethodWasAbortedIsNotSent() {
    CompletableFuture<String> reading = new CompletableFuture<>();
    CompletableFuture<Void> slow = new CompletableFuture<>();
    MockDevice held = new MockDevice(reading::complete);
    held.set("64/1/1", "00 00");
    held.holdUntil(slow);
    MethodRun run =
        Scripts.executor(SOURCE, held).run("set_a", List.of(), Dialog.NONE, attempt -> Status.GOOD);
    reading.join();

    run.abort();
    slow.complete(null);

    assertThat(run.result().join().status().code()).isEqualTo(Status.Code.ABORTED);
    assertThat(held.get("64/1/1")).isEqualTo(Bytes.hex("00 00"));
  }

  @Test
  void aLoopOfRequestsIsStoppedByTheirNumberOrByTheClock() {
    assertThat(run("poll", Dialog.NONE).result().join().status().detail())
        .contains("1000 requests");

    requests.clear();
    InstantSource slow = () -> Instant.ofEpochSecond(requests.size());
    MethodRun run =
        new Executor(executor.parameters(), device, false, slow)
            .run("poll", List.of(), Dialog.NONE, WriteGuard.READ_ONLY);

    assertThat(run.result().join().status().detail()).contains("5 s");
    assertThat(requests).hasSize(6);
  }

  @Test
  void localValuesCanOutliveAnExecutor() {
    ConcurrentMap<String, Value> locals = new ConcurrentHashMap<>();
    Supplier<Executor> connect =
        () -> new Executor(executor.parameters(), device, false, InstantSource.system(), locals);

    connect.get().write(List.of(new Assignment("note", new Value.Real(1.5)))).join();

    assertThat(connect.get().read(List.of("note")).join().get(0).value())
        .isEqualTo(new Value.Real(1.5));
  }

  @Test
  void whatAControllerOwnsIsMarkedByWhicheverRouteItIsReached() {
    DeviceDescription plain =
        Scripts.compile(
            """
    BYTE_VARIABLE(valve) BYTE_VARIABLE(other) SET(1, valve) SET(2, other)
    COLLECTION all { MEMBERS { VALVE, valve; } }
    COMMAND force { OPERATION COMMAND; TRANSACTION { REQUEST { 1 } }
      HEADER "SERVICE_CODE=\\"10\\" CLASS=\\"4\\" INSTANCE=\\"96\\" ATTRIBUTE=\\"3\\""; }
    """);
    List<Variable> marked =
        plain.variables().stream()
            .map(
                each ->
                    each.toBuilder()
                        .trait(Variable.Trait.OUTPUT, each.name().equals("valve"))
                        .build())
            .toList();
    Parameters parameters =
        new Parameters(plain.with(marked, plain.commands(), List.of(), Map.of()), null);

    assertThat(parameters.find("all/VALVE").is(Variable.Trait.OUTPUT)).isTrue();
    assertThat(plain.commands())
        .filteredOn(parameters::touchesOutputs)
        .extracting(Command::name)
        .containsExactly("set_1", "force");
  }

  @Test
  void aGuardMayReadAVariableWhoseActionTriesToWrite() {
    Executor sly =
        Scripts.executor(
            SOURCE + "VARIABLE d { PRE_READ_ACTIONS { set_a } TYPE FLOAT; } GET(4, d)", device);
    WriteGuard guard = preparing(() -> sly.read(List.of("d")).thenApply(readings -> Status.GOOD));

    assertThat(sly.run("log_in", List.of(), Dialog.NONE, guard).result().join().status())
        .isEqualTo(Status.GOOD);
    assertThat(requests).containsExactly("10 64/1/2 37 01");
  }

  @Test
  void anAbortWhileTheGuardPreparesKeepsTheWriteBack() {
    CompletableFuture<MethodRun> run = new CompletableFuture<>();
    WriteGuard guard =
        preparing(() -> run.thenAccept(MethodRun::abort).thenApply(done -> Status.GOOD));
    run.complete(executor.run("log_in", List.of(), Dialog.NONE, guard));

    assertThat(run.join().result().join().status().code()).isEqualTo(Status.Code.ABORTED);
    assertThat(requests).isEmpty();
  }

  private static WriteGuard preparing(Supplier<CompletableFuture<Status>> preparation) {
    return new WriteGuard() {
      @Override
      public Status permit(Attempt attempt) {
        return Status.GOOD;
      }

      @Override
      public CompletableFuture<Status> prepare(Attempt attempt) {
        return preparation.get();
      }
    };
  }
}

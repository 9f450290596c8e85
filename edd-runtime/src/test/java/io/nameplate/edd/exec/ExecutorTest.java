package io.nameplate.edd.exec;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.MockDevice;
import io.nameplate.edd.Scripts;
import io.nameplate.edd.method.Dialog;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.method.Prompt;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the scripts cannot show: senders, dry runs, aborts and time. */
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
  private final CommandExecutor executor = Scripts.executor(SOURCE, device);

  @BeforeEach
  void fill() {
    device.set("64/1/1", "00 00");
    device.set("64/1/2", "");
    device.set("64/1/3", "00");
  }

  private CompletableFuture<List<Status>> write(String name, long value) {
    return executor.write(List.of(new Assignment(name, Value.of(value))), device.sender());
  }

  private MethodRun run(String method, Dialog dialog) {
    return executor.run(method, List.of(), dialog, device.sender());
  }

  @Test
  void aValueOfTheWrongKindIsNotSent() {
    List<Status> statuses =
        executor
            .write(
                List.of(
                    new Assignment("a", new Value.Real(1)),
                    new Assignment("note", new Value.Real(Double.NaN))),
                device.sender())
            .join();

    assertThat(statuses)
        .extracting(Status::code)
        .containsExactly(Status.Code.TYPE_MISMATCH, Status.Code.OUT_OF_RANGE);
    assertThat(requests).isEmpty();
  }

  @Test
  void theSenderSeesEachWriteOfAMethodButNoSecret() {
    List<Object> seen = new CopyOnWriteArrayList<>();
    Sender sender =
        write -> {
          seen.addAll(List.of(write.method(), write.command().name(), write.changes()));
          return device.sender().send(write);
        };
    assertThat(executor.run("log_in", List.of(), Dialog.NONE, sender).result().join().status())
        .isEqualTo(Status.GOOD);
    assertThat(seen).containsExactly("log_in", "set_2", List.of(new Assignment("a", Value.of(1))));
    assertThat(requests).containsExactly("10 64/1/2 37 01");
  }

  @Test
  void anActionWritesOnlyThroughASenderThatAllowsIt() {
    Sender assignmentsOnly =
        write -> (write.method() == null ? device.sender() : Sender.READ_ONLY).send(write);
    assertThat(
            executor
                .write(List.of(new Assignment("c", Value.of(1))), assignmentsOnly)
                .join()
                .get(0)
                .detail())
        .contains("cannot write");
    assertThat(device.get("64/1/1")).isEqualTo(Bytes.hex("00 00"));
    assertThat(write("c", 1).join()).containsExactly(Status.GOOD);
    assertThat(device.get("64/1/1")).isEqualTo(Bytes.hex("09 00"));
  }

  @Test
  void aDryRunReadsBackWhatItDidNotSendAndChangesNothing() {
    CommandExecutor dry = executor.dryRun();
    List<Assignment> assignments =
        List.of(new Assignment("c", Value.of(5)), new Assignment("note", new Value.Real(2)));
    assertThat(
            dry.write(assignments, write -> completedFuture(new Sender.Result(Status.GOOD, null)))
                .join())
        .containsOnly(Status.GOOD);
    assertThat(dry.read(List.of("c", "note")).join())
        .extracting(Reading::value)
        .containsExactly(Value.of(5), new Value.Real(2));
    assertThat(executor.read(List.of("c", "note")).join())
        .extracting(Reading::value)
        .containsExactly(Value.of(0), new Value.Real(0));
    assertThat(requests).allMatch(request -> request.startsWith("0E"));
  }

  @Test
  void abortMethodsOutlastAnAbortButNotACutOff() {
    CompletableFuture<Prompt> tidying = new CompletableFuture<>();
    MethodRun run =
        Scripts.executor(
                SOURCE
                    + "METHOD quit { DEFINITION { add_abort_method(wait); add_abort_method(set_a); abort(); } }",
                device)
            .run(
                "quit",
                List.of(),
                prompt -> {
                  tidying.complete(prompt);
                  return completedFuture(null);
                },
                device.sender());
    tidying.join();
    assertThat(run.isAborting()).isTrue();
    run.abort();
    assertThat(run.result()).isNotDone();
    run.cutOff();
    assertThat(run.result().join().status().detail()).endsWith("its abort methods were cut off");
    assertThat(requests).isEmpty();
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
        Scripts.executor(SOURCE, held).run("set_a", List.of(), Dialog.NONE, held.sender());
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
        new CommandExecutor(executor.parameters(), device, false, slow)
            .run("poll", List.of(), Dialog.NONE, Sender.READ_ONLY);

    assertThat(run.result().join().status().detail()).contains("5 s");
    assertThat(requests).hasSize(6);
  }

  @Test
  void localValuesCanOutliveAnExecutor() {
    ConcurrentMap<String, Value> locals = new ConcurrentHashMap<>();
    Supplier<CommandExecutor> connect =
        () ->
            new CommandExecutor(
                executor.parameters(), device, false, InstantSource.system(), locals);

    connect
        .get()
        .write(List.of(new Assignment("note", new Value.Real(1.5))), device.sender())
        .join();

    assertThat(connect.get().read(List.of("note")).join().get(0).value())
        .isEqualTo(new Value.Real(1.5));
  }

  @Test
  void aSenderMayReadAVariableWhoseActionTriesToWrite() {
    CommandExecutor sly =
        Scripts.executor(
            SOURCE + "VARIABLE d { PRE_READ_ACTIONS { set_a } TYPE FLOAT; } GET(4, d)", device);
    Sender sender =
        write -> sly.read(List.of("d")).thenCompose(readings -> device.sender().send(write));

    assertThat(sly.run("log_in", List.of(), Dialog.NONE, sender).result().join().status())
        .isEqualTo(Status.GOOD);
    assertThat(requests).containsExactly("10 64/1/2 37 01");
  }
}

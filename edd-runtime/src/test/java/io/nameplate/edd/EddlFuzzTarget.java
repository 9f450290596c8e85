package io.nameplate.edd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.eddl.Eddl;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.OfflineRules;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.method.Dialog;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Method;
import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any text gives diagnostics or a description that can be used, never an exception. It runs only
 * when named, as docs/eddl.md shows; PropertiesTest makes the same check in every build.
 */
class EddlFuzzTarget {
  private static final int MAX_USED = 30;

  static Stream<byte[]> seeds() {
    return ScriptsTest.scripts()
        .map(
            script ->
                script
                    .getPayload()
                    .text()
                    .replaceAll("(?m)//.*$", "")
                    .replaceAll("\n+", "\n")
                    .getBytes(UTF_8));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "10m")
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void frontEnd(byte[] input) {
    check(SourceText.decode("fuzz.edd", requireNonNullElse(input, new byte[0])));
  }

  static void check(SourceText source) {
    Edd edd = Eddl.compile(source, Scripts.LIBRARY);
    assertThat(edd.diagnostics())
        .allMatch(each -> each.line() > 0 && each.column() > 0 && !each.message().isEmpty());
    // Delays are real, and would take the time of the search.
    if (!edd.hasErrors()
        && edd.description().programs().values().stream()
            .flatMap(program -> program.steps().stream())
            .noneMatch(
                step ->
                    step.instruction() instanceof Program.Call call
                        && call.callee().toLowerCase(Locale.ROOT).startsWith("delay"))) {
      use(edd.description(), source.text().length());
    }
  }

  private static void use(DeviceDescription description, long seed) {
    Parameters parameters = new Parameters(description, null);
    List<Variable> variables = parameters.all().stream().limit(MAX_USED).toList();
    List<String> names =
        variables.stream()
            .flatMap(
                each ->
                    Stream.of("", "/" + Parameters.UNIT, "/" + Parameters.RANGE)
                        .map(each.name()::concat))
            .filter(name -> parameters.find(name) != null)
            .toList();
    NoisyDevice device = new NoisyDevice(new Random(seed));
    // A clock that hurries ends endless loops soon.
    AtomicLong seconds = new AtomicLong();
    CommandExecutor executor =
        new CommandExecutor(
            parameters, device, false, () -> Instant.ofEpochMilli(seconds.addAndGet(100)));
    OfflineRules offline = new OfflineRules(parameters, name -> null);
    List<Status> statuses = new ArrayList<>();

    executor.read(names).join().forEach(reading -> statuses.add(reading.status()));
    executor.resolve(names).join().forEach(resolved -> statuses.add(resolved.status()));
    names.forEach(name -> statuses.add(offline.read(name, Instant.EPOCH).status()));
    for (Method method : description.methods().stream().limit(MAX_USED).toList()) {
      List<Value> arguments =
          method.parameters().stream()
              .map(each -> Variable.builder("x", each.type()).build().initialValue())
              .toList();
      statuses.add(
          executor
              .run(method.name(), arguments, Dialog.NONE, Sender.READ_ONLY)
              .result()
              .join()
              .status());
    }
    assertThat(device.writes).as("writes that nobody asked for").hasValue(0);

    List<Assignment> assignments =
        variables.stream().map(each -> new Assignment(each.name(), each.initialValue())).toList();
    assignments.forEach(each -> statuses.add(offline.check(each).status()));
    statuses.addAll(
        executor
            .write(assignments, write -> device.write(write.request()).thenApply(write::answered))
            .join());
    assertThat(statuses).noneMatch(status -> status.detail().contains("internal error"));
  }

  /** Answers with bytes of any length, mostly small numbers so that conditions come true. */
  private static final class NoisyDevice implements DeviceChannel {
    final AtomicInteger writes = new AtomicInteger();
    private final Random random;

    NoisyDevice(Random random) {
      this.random = random;
    }

    @Override
    public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
      return completedFuture(
          reads.stream().map(read -> answer(CipRequest.of(read.request()))).toList());
    }

    @Override
    public CompletableFuture<Outcome> write(Request sent) {
      CipRequest request = CipRequest.of(sent);
      return completedFuture(answer(request));
    }

    private Outcome answer(CipRequest request) {
      writes.addAndGet(CipService.isGet(request.service()) ? 0 : 1);
      byte[] data = new byte[random.nextInt(24)];
      for (int i = 0; i < data.length; i++) {
        data[i] = (byte) random.nextInt(random.nextInt(4) == 0 ? 256 : 3);
      }
      return new Outcome.Answered(request.reply(Bytes.copyOf(data)));
    }
  }
}

package io.nameplate.host.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Bench;
import io.nameplate.host.Watch;
import io.nameplate.host.schedule.Timer;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class PollerTest {
  private static final long MS = 1_000_000;

  private final HandTimer timer = new HandTimer();
  private final List<List<CipPath>> polls = new ArrayList<>();
  private Poller poller =
      new Poller(timer, InstantSource.system(), 0, Status.of(Status.Code.NOT_CONNECTED, "off"));
  private long deviceDelay = MS;

  private static final class HandTimer implements Timer {
    private final TreeMap<Long, List<FutureTask<?>>> tasks = new TreeMap<>();
    private long now;

    @Override
    public long nanos() {
      return now;
    }

    @Override
    public Future<?> schedule(Runnable task, long delay) {
      FutureTask<?> future = new FutureTask<>(task, null);
      tasks.computeIfAbsent(now + delay, key -> new ArrayList<>()).add(future);
      return future;
    }

    void advance(long millis) {
      long end = now + millis * MS;
      while (!tasks.isEmpty() && tasks.firstKey() <= end) {
        now = tasks.firstKey();
        tasks.pollFirstEntry().getValue().forEach(FutureTask::run);
      }
      now = end;
    }
  }

  private void connect() {
    DeviceChannel channel =
        new DeviceChannel() {
          @Override
          public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
            polls.add(reads.stream().map(read -> CipRequest.of(read.request()).path()).toList());
            CompletableFuture<List<Outcome>> answer = new CompletableFuture<>();
            timer.schedule(
                () ->
                    answer.complete(
                        Collections.nCopies(
                            reads.size(),
                            new Outcome.Answered(
                                new CipReply(0x0E, CipStatus.SUCCESS, Bytes.hex("0700"))))),
                deviceDelay);
            return answer;
          }

          @Override
          public CompletableFuture<Outcome> write(Request request) {
            throw new AssertionError("a poller never writes");
          }
        };
    Parameters parameters =
        new Parameters(
            DescriptionFiles.read("valve.eds", Bench.eds(9, 2).getBytes(UTF_8))
                .get(0)
                .descriptions()
                .get(0)
                .model(),
            null);
    poller.start(
        new LiveValues(
            parameters,
            new CommandExecutor(parameters, channel, false, InstantSource.system()),
            channel,
            timer,
            new ChangeCounter(timer)));
  }

  private List<Status.Code> watch(String name, long millis) {
    List<Status.Code> seen = new ArrayList<>();
    poller.watch(name, millis * MS, (variable, reading) -> seen.add(reading.status().code()));
    return seen;
  }

  private long pollsOf(CipPath path) {
    return polls.stream().filter(poll -> poll.contains(path)).count();
  }

  @Test
  void aVariableIsPolledOnceAtTheFastestRateAndEachWatcherGetsItsOwn() {
    connect();
    List<Status.Code> fast = watch("Param1", 100);
    List<Status.Code> slow = watch("Param1", 500);
    watch("Param1", 130);
    watch("Param2", 500);
    timer.advance(1050);
    assertThat(polls).hasSize(11);
    assertThat(pollsOf(Bench.LIMIT)).isEqualTo(3);
    assertThat(fast).hasSize(11);
    assertThat(slow).hasSize(3);
  }

  @Test
  void theRateFallsAndThenStopsAsWatchersLeave() {
    connect();
    Watch fast = poller.watch("Param1", 100 * MS, (variable, reading) -> {});
    Watch slow = poller.watch("Param1", 1000 * MS, (variable, reading) -> {});
    timer.advance(50);
    fast.close();
    timer.advance(2000);
    assertThat(polls).hasSize(3);
    slow.close();
    timer.advance(5000);
    assertThat(polls).hasSize(3);
  }

  @Test
  void aSlowDeviceHasOnePollInFlightStarvesNothingAndShowsItsLoad() {
    deviceDelay = 300 * MS;
    connect();
    watch("Param1", 100);
    watch("Param2", 200);
    timer.advance(6000);
    assertThat(polls).hasSize(20).allMatch(poll -> poll.size() == 2);
    assertThat(poller.load()).isCloseTo(3, within(0.1));
  }

  @Test
  void aReplyFromBeforeAnOutageIsNotDeliveredAfterIt() {
    deviceDelay = 50 * MS;
    List<Status.Code> seen = watch("Param1", 1000);
    connect();
    timer.advance(20);
    poller.stop(Status.of(Status.Code.NOT_CONNECTED, "gone"));
    timer.advance(5000);
    assertThat(polls).hasSize(1);
    assertThat(seen).containsOnly(Status.Code.NOT_CONNECTED);
    connect();
    timer.advance(70);
    assertThat(seen).endsWith(Status.Code.GOOD);
  }

  @Test
  void devicesOfNearlyOnePhaseArePolledTogether() {
    timer.advance(137);
    poller =
        new Poller(
            timer, InstantSource.system(), 4 * MS, Status.of(Status.Code.NOT_CONNECTED, "off"));
    connect();
    watch("Param1", 1000);
    timer.advance(1099 - 137);
    assertThat(polls).hasSize(1);
    timer.advance(1);
    assertThat(polls).hasSize(2);
  }
}

package io.nameplate.transport.profinet.link;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.profinet.DeviceObject;
import io.nameplate.transport.profinet.EndpointMapper;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.RpcPacket;
import io.nameplate.transport.profinet.Uuids;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The calls to one station that has been looked up, each counted for the link that it serves. */
final class StationCalls {
  private static final int MAX_ENTRIES = 16;
  private static final long FIRST_PAUSE_MILLIS = 5;
  private static final long LAST_PAUSE_MILLIS = 100;

  private final EventLoop loop;
  private final RpcCaller caller;
  private final Duration timeout;
  private final Consumer<String> lost;
  private LinkCounters counters;
  private EndpointMapper.@Nullable Entry entry;
  private long bootTime;
  private boolean watchesBootTime;
  private boolean hasSteadyBootTime = true;
  private int sequence;

  /** A call as the list of exchanges shows it. Its text is made only if someone looks. */
  private record Shown(String operation, Object about, Bytes data) implements Request {
    static Shown of(IoCall call) {
      if (call instanceof IoCall.ReadRecord read) {
        return new Shown(
            read.ar().equals(Uuids.NIL) ? "implicit read" : "read", read.at(), Bytes.EMPTY);
      }
      return call instanceof IoCall.WriteRecord write
          ? new Shown("write", write.at(), write.data())
          : new Shown(
              call instanceof IoCall.Connect ? "connect" : "release", "device access", Bytes.EMPTY);
    }

    @Override
    public Request withoutData() {
      return new Shown(operation, about, Bytes.EMPTY);
    }

    @Override
    public String subject() {
      return about.toString();
    }
  }

  /** {@code lost} hears that what answers is no longer the station that was identified. */
  StationCalls(
      EventLoop loop,
      RpcCaller caller,
      Duration timeout,
      LinkCounters counters,
      Consumer<String> lost) {
    this.loop = loop;
    this.caller = caller;
    this.timeout = timeout;
    this.counters = counters;
    this.lost = lost;
  }

  /** Asks the endpoint mapper for the station's ids, which all other calls need. */
  CompletableFuture<?> lookUp() {
    return lookUp(EndpointMapper.Handle.START, MAX_ENTRIES).thenAccept(found -> entry = found);
  }

  DeviceObject device() {
    return requireNonNull(requireNonNull(entry).device());
  }

  String product() {
    return requireNonNull(entry).product();
  }

  Duration timeout() {
    return timeout;
  }

  boolean wasRepeated() {
    return caller.wasRepeated();
  }

  void countFor(LinkCounters link) {
    counters = link;
  }

  /**
   * From now on another boot time means a restart, unless the device has not kept to one so far.
   */
  void watchBootTime() {
    watchesBootTime = hasSteadyBootTime;
  }

  /** An implicit read, asked again while it is lost or the device is busy. */
  CompletableFuture<IoCall.Result> read(RecordAddress at) {
    return repeat(new IoCall.ReadRecord(Uuids.NIL, at), true, result -> result.status().isBusy());
  }

  /** Makes a call anew, within the time-out, for as long as its result says so. */
  CompletableFuture<IoCall.Result> repeat(
      IoCall call, boolean repeatable, Predicate<IoCall.Result> again) {
    return repeat(
        call, repeatable, again, System.nanoTime() + timeout.toNanos(), FIRST_PAUSE_MILLIS);
  }

  /** Sends one datagram, and no second one whatever happens. */
  CompletableFuture<IoCall.Result> once(IoCall call) {
    return send(call, false, timeout);
  }

  CompletableFuture<IoCall.Result> send(IoCall call, boolean repeatable, Duration patience) {
    long start = System.nanoTime();
    LinkCounters link = counters;
    sequence = call instanceof IoCall.Connect ? -1 : sequence + 1;
    return caller
        .call(call.procedure(device()), call.body(sequence), repeatable, patience)
        .thenApply(reply -> call.resultOf(fromSameBoot(reply)))
        .whenComplete(
            (result, failure) -> {
              Outcome outcome =
                  failure == null
                      ? new Outcome.Answered(result)
                      : CallException.of(failure).outcome();
              link.exchanged(Shown.of(call), outcome, System.nanoTime() - start);
              if (outcome instanceof Outcome.Failed failed && failed.failure() == Failure.REFUSED) {
                lost.accept(failed.reason() + ", as another product would");
              }
            });
  }

  private CompletableFuture<IoCall.Result> repeat(
      IoCall call,
      boolean repeatable,
      Predicate<IoCall.Result> again,
      long deadline,
      long pauseMillis) {
    return send(call, repeatable, timeout)
        .thenCompose(
            result -> {
              if (!again.test(result)
                  || System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(pauseMillis) - deadline
                      > 0) {
                return completedFuture(result);
              }
              CompletableFuture<Boolean> paused = new CompletableFuture<>();
              loop.schedule(() -> paused.complete(true), pauseMillis, TimeUnit.MILLISECONDS);
              return paused.thenCompose(
                  done ->
                      repeat(
                          call,
                          repeatable,
                          again,
                          deadline,
                          Math.min(LAST_PAUSE_MILLIS, 2 * pauseMillis)));
            });
  }

  private RpcPacket fromSameBoot(RpcPacket reply) {
    if (reply.bootTime() != bootTime && watchesBootTime) {
      lost.accept("the device has restarted");
      throw new CallException(Failure.NO_ANSWER, "the device has restarted");
    }
    hasSteadyBootTime &= bootTime == 0 || reply.bootTime() == bootTime;
    bootTime = reply.bootTime();
    return reply;
  }

  private CompletableFuture<EndpointMapper.Entry> lookUp(EndpointMapper.Handle handle, int left) {
    long start = System.nanoTime();
    return caller
        .call(EndpointMapper.LOOKUP, EndpointMapper.request(handle), true, timeout)
        .thenCompose(
            reply -> {
              counters.exchanged(
                  new Shown("lookup", "endpoint mapper", Bytes.EMPTY),
                  new Outcome.Answered(Reply.success(reply.body())),
                  System.nanoTime() - start);
              EndpointMapper.Entry found =
                  EndpointMapper.reply(reply)
                      .filter(each -> each.device() != null || left > 1)
                      .orElseThrow(
                          () ->
                              new CallException(
                                  Failure.NOT_CONNECTED,
                                  "its endpoint mapper lists no PROFINET device"));
              return found.device() != null
                  ? completedFuture(found)
                  : lookUp(found.next(), left - 1);
            });
  }
}

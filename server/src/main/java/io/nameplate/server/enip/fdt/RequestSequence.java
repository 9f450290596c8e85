package io.nameplate.server.enip.fdt;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.host.write.RawAccess;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Requests that are collected, and then sent one after another until one of them fails. */
final class RequestSequence {
  private static final int MAX_REQUESTS = 256;
  private static final long MAX_DELAYS_MS = 60_000;

  private final long sequenceTime;
  private final long delayTime;
  private final List<CipRequest> requests = new ArrayList<>();
  private final List<FdtAnswer> outcomes = new CopyOnWriteArrayList<>();
  private State state = State.COLLECTING;
  private final CompletableFuture<Boolean> aborted = new CompletableFuture<>();

  private enum State {
    COLLECTING,
    COMPLETE,
    SPOILT,
    RUNNING
  }

  RequestSequence(long sequenceTime, long delayTime) {
    this.sequenceTime = sequenceTime;
    this.delayTime = delayTime;
  }

  static RequestSequence of(RequestElement begin) {
    return new RequestSequence(
        begin.has("sequenceTime") ? begin.number("sequenceTime", 0xFFFF_FFFFL) : 0,
        begin.has("delayTime") ? begin.number("delayTime", MAX_DELAYS_MS) : 0);
  }

  synchronized void add(CipRequest request) {
    require(State.COLLECTING);
    if (requests.size() == MAX_REQUESTS || requests.size() * delayTime > MAX_DELAYS_MS) {
      throw new IllegalArgumentException(
          "a sequence has at most "
              + MAX_REQUESTS
              + " requests and "
              + MAX_DELAYS_MS
              + " ms of delays");
    }
    requests.add(request);
  }

  synchronized void spoil() {
    if (state != State.RUNNING) {
      state = State.SPOILT;
    }
  }

  synchronized void end() {
    require(State.COLLECTING);
    state = State.COMPLETE;
  }

  synchronized boolean isRunning() {
    return state == State.RUNNING;
  }

  void abort() {
    aborted.complete(true);
  }

  /** Gives an outcome for each request, also for those that were not sent. */
  synchronized CompletableFuture<List<FdtAnswer>> start(
      String reference, Function<CipRequest, CompletableFuture<RawAccess.Result>> send) {
    require(State.COMPLETE);
    state = State.RUNNING;
    long started = System.nanoTime();
    CompletableFuture<Optional<FdtAnswer>> stop = completedFuture(Optional.empty());
    for (int i = 0; i < requests.size(); i++) {
      CipRequest request = requests.get(i);
      long delay = i == 0 ? 0 : delayTime;
      stop =
          stop.thenCompose(
              stopped ->
                  stopped.isPresent()
                      ? completedFuture(stopped)
                      : aborted
                          .copy()
                          .completeOnTimeout(false, delay, TimeUnit.MILLISECONDS)
                          .thenApplyAsync(waited -> hindrance(started))
                          .thenCompose(
                              why ->
                                  why.isPresent()
                                      ? completedFuture(why)
                                      : send.apply(request)
                                          .thenApply(result -> note(reference, result))));
    }
    int count = requests.size();
    return stop.thenApply(
        stopped -> {
          stopped.ifPresent(
              why -> outcomes.addAll(Collections.nCopies(count - outcomes.size(), why)));
          return outcomes;
        });
  }

  private Optional<FdtAnswer> hindrance(long started) {
    if (aborted.isDone()) {
      return Optional.of(FdtAnswer.error("abort", "not sent: the communication was ended"));
    }
    return sequenceTime > 0
            && System.nanoTime() - started > TimeUnit.MILLISECONDS.toNanos(sequenceTime)
        ? Optional.of(
            FdtAnswer.error("sequenceTimeExpired", "not sent: the sequenceTime has passed"))
        : Optional.empty();
  }

  private Optional<FdtAnswer> note(String reference, RawAccess.Result result) {
    outcomes.add(FdtCommunication.outcome(reference, result));
    return result.status().isGood()
        ? Optional.empty()
        : Optional.of(
            FdtAnswer.error("abort", "not sent: an earlier request of the sequence failed"));
  }

  private void require(State needed) {
    if (state != needed) {
      throw new HostException(
          Status.Code.BUSY,
          switch (state) {
            case COLLECTING -> "the sequence needs its SequenceEnd first";
            case COMPLETE -> "the sequence waits for its SequenceStart";
            case SPOILT -> "a document of the sequence was refused; send SequenceBegin again";
            case RUNNING -> "a sequence is running";
          });
    }
  }
}

package io.nameplate.transport.profinet.link;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.channel.SilentReads;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.ProfinetTarget;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.Submodule;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The channel to a station or to one of its modules, for as long as that stays what it was found to
 * be.
 */
public final class SlotChannel implements DeviceChannel {
  /** No module can be exchanged this quickly. */
  private static final Duration SLOTS_MAX_AGE = Duration.ofSeconds(1);

  /**
   * Whoever asked for a write does not expect it to take effect much later than this, or than five
   * time-outs.
   */
  private static final Duration WRITE_PATIENCE = Duration.ofSeconds(10);

  private final StationSession session;
  private final StationSurvey.Identified found;
  private final LinkCounters counters;
  private final SilentReads silent;
  private final Consumer<String> exchanged;

  /** The reads that have not begun, so that all the fields of one record share a request. */
  private final Map<Waiting, CompletableFuture<Reply>> waiting = new HashMap<>();

  private volatile @Nullable String endedBy;

  private record Waiting(Request request, Priority priority) {}

  /** {@code exchanged} hears that another module is in the slot. */
  SlotChannel(
      StationSession session,
      StationSurvey.Identified found,
      LinkCounters counters,
      SilentReads silent,
      Consumer<String> exchanged) {
    this.session = session;
    this.found = found;
    this.counters = counters;
    this.silent = silent;
    this.exchanged = exchanged;
  }

  public SlotContent content() {
    return found.content();
  }

  /** That of its I&M0. */
  public int profileId() {
    return found.im0().profileId();
  }

  /** Reads again what is plugged into the station. */
  public CompletableFuture<List<Submodule>> plugged() {
    return job(
        Priority.POLL,
        () ->
            essential(session.survey().refreshWithApis())
                .thenApply(read -> session.survey().plugged()));
  }

  @Override
  public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
    List<ProfinetTarget> targets =
        reads.stream().map(read -> ProfinetTarget.of(read.request())).toList();
    if (targets.stream().anyMatch(ProfinetTarget::writes)) {
      throw new IllegalArgumentException("a write is no read");
    }
    return onLoop(
            () -> {
              // The first might begin at once, before the others can share it.
              Map<Request, CompletableFuture<Reply>> asked = new HashMap<>();
              List<CompletableFuture<Outcome>> outcomes =
                  targets.stream()
                      .map(
                          target ->
                              outcomeOf(
                                  asked
                                      .computeIfAbsent(
                                          carrierOf(target), request -> enqueue(request, priority))
                                      .thenApply(reply -> replyFor(target, reply))))
                      .toList();
              return CompletableFuture.allOf(outcomes.toArray(CompletableFuture<?>[]::new))
                  .thenApply(all -> outcomes.stream().map(CompletableFuture::join).toList());
            })
        .exceptionally(
            failure -> Collections.nCopies(reads.size(), CallException.of(failure).outcome()));
  }

  @Override
  public CompletableFuture<Outcome> write(Request request) {
    ProfinetTarget target = ProfinetTarget.of(request);
    if (!target.writes()) {
      return read(List.of(new Read(request, Read.UNKNOWN)), Priority.USER)
          .thenApply(outcomes -> outcomes.get(0));
    }
    if (request.data().size() > IoCall.MAX_WRITE) {
      return completedFuture(
          counters.refusal(
              Failure.TOO_LARGE,
              "a record of more than " + IoCall.MAX_WRITE + " bytes cannot be written"));
    }
    long deadline =
        System.nanoTime()
            + Math.max(WRITE_PATIENCE.toNanos(), 5 * session.calls().timeout().toNanos());
    return outcomeOf(
        job(
            Priority.USER,
            () ->
                verifyForWrite()
                    .exceptionally(
                        failure -> {
                          throw CallException.of(failure).beforeWrite();
                        })
                    .thenCompose(same -> send(target, request.data(), deadline))));
  }

  StationSession session() {
    return session;
  }

  /** Whether the slot holds what it did, by the latest that the station has said. */
  boolean isAsPlugged() {
    return SlotContent.belongingTo(content().slot(), session.survey().plugged())
        .equals(content().submodules());
  }

  /**
   * Finds a module that was exchanged for one of its kind, and on an idle link a station that has
   * gone.
   */
  CompletableFuture<?> check(Duration maxAge) {
    return job(
        Priority.POLL,
        () ->
            verify(maxAge)
                .thenCompose(
                    same ->
                        content().slot() == 0
                            ? requireSame(found, session::end)
                            : completedFuture(true)));
  }

  void end(String reason) {
    endedBy = reason;
  }

  private CompletableFuture<Reply> send(ProfinetTarget target, Bytes data, long deadline) {
    if (target instanceof ProfinetTarget.Drive drive) {
      return session
          .drive()
          .change(drive, data, () -> prepareWrite(deadline))
          .thenApply(answer -> answer);
    }
    return prepareWrite(deadline)
        .thenCompose(
            ar ->
                session
                    .calls()
                    .once(new IoCall.WriteRecord(ar, target.at(), data))
                    .whenComplete((result, failure) -> session.ar().used(result)))
        .thenApply(result -> result);
  }

  /** Gives the AR. The wait for that may have been long enough to exchange the module. */
  private CompletableFuture<UUID> prepareWrite(long deadline) {
    return session
        .ar()
        .open()
        .thenCompose(
            ar ->
                (session.survey().isNewerThan(SLOTS_MAX_AGE)
                        ? completedFuture(true)
                        : verifyForWrite())
                    .thenApply(
                        same -> {
                          requireOpen();
                          if (System.nanoTime() - deadline > 0) {
                            throw new CallException(
                                Failure.NOT_CONNECTED, "it waited too long for the device");
                          }
                          return ar;
                        }))
        .exceptionally(
            failure -> {
              throw CallException.of(failure).beforeWrite();
            });
  }

  private CompletableFuture<Boolean> verifyForWrite() {
    return verify(Duration.ZERO)
        .thenCompose(same -> requireSame(session.survey().station(), session::end));
  }

  private CompletableFuture<Boolean> verify(Duration maxAge) {
    return essential(session.survey().refresh(maxAge))
        .thenCompose(
            read -> {
              requireOpen();
              return content().slot() == 0 ? completedFuture(true) : requireSame(found, exchanged);
            });
  }

  private CompletableFuture<Boolean> requireSame(
      StationSurvey.Identified part, Consumer<String> otherwise) {
    return essential(session.survey().isStill(part))
        .thenApply(
            same -> {
              if (!same) {
                otherwise.accept(
                    part.content().slot() == 0
                        ? "another device answers"
                        : "another module is in the slot");
              }
              requireOpen();
              return same;
            });
  }

  /** The read that leaves for a target, which others may need too. */
  private static Request carrierOf(ProfinetTarget target) {
    return (target instanceof ProfinetTarget.Drive
            ? target
            : ProfinetTarget.WholeRecord.standard(target.at()))
        .request(Bytes.EMPTY);
  }

  private static Reply replyFor(ProfinetTarget target, Reply record) {
    if (!record.deviceStatus().isSuccess()) {
      return record;
    }
    if (target instanceof ProfinetTarget.Inputs inputs) {
      return inputs.replyIn(record.data());
    }
    return target instanceof ProfinetTarget.Network text ? text.replyIn(record.data()) : record;
  }

  private CompletableFuture<Reply> enqueue(Request request, Priority priority) {
    Waiting key = new Waiting(request, priority);
    CompletableFuture<Reply> shared = waiting.get(key);
    if (shared != null) {
      return shared;
    }
    CompletableFuture<Reply> reply = new CompletableFuture<>();
    waiting.put(key, reply);
    session
        .submit(
            priority,
            counters,
            () -> {
              waiting.remove(key);
              requireOpen();
              Outcome aside = silent.whileSetAside(request);
              if (aside != null) {
                throw new CallException(aside);
              }
              return essential(session.survey().refresh(SLOTS_MAX_AGE))
                  .thenCompose(read -> fetch(request))
                  .thenCompose(this::ifStillPlugged);
            })
        .whenComplete(
            (answer, failure) -> {
              waiting.remove(key, reply);
              if (failure == null) {
                reply.complete(answer);
              } else {
                reply.completeExceptionally(failure);
              }
            });
    return reply;
  }

  /** A read that was asked again and again may have been answered by the next module. */
  private CompletableFuture<Reply> ifStillPlugged(Reply reply) {
    if (session.survey().isNewerThan(SLOTS_MAX_AGE.multipliedBy(2))) {
      return completedFuture(reply);
    }
    return essential(session.survey().refresh(Duration.ZERO))
        .thenApply(
            read -> {
              if (!isAsPlugged()) {
                throw new CallException(Failure.NOT_CONNECTED, "what is plugged has changed");
              }
              return reply;
            });
  }

  private CompletableFuture<Reply> fetch(Request request) {
    requireOpen();
    ProfinetTarget target = ProfinetTarget.of(request);
    CompletableFuture<? extends Reply> reply =
        target instanceof ProfinetTarget.Drive drive
            ? session.drive().read(drive)
            : session.calls().read(target.at());
    return reply
        .<Reply>thenApply(
            answer -> {
              if (silent.answered(request)) {
                counters.setAside(silent.names());
              }
              return answer;
            })
        .exceptionallyCompose(
            failure -> {
              CallException why = CallException.of(failure);
              return !why.isSilence()
                  ? failedFuture(why)
                  : session
                      .survey()
                      .probe()
                      .thenApply(
                          answers -> {
                            if (!answers) {
                              session.end(why.reason());
                              throw why;
                            }
                            silent.unanswered(request, true);
                            counters.setAside(silent.names());
                            throw new CallException(
                                counters.refusal(
                                    Failure.NO_ANSWER, why.reason() + " to " + request.text()));
                          });
            });
  }

  /** Without these records nothing can be trusted, so a station that does not give them is lost. */
  private <T> CompletableFuture<T> essential(CompletableFuture<T> read) {
    return read.whenComplete(
        (value, failure) -> {
          if (failure != null
              && CallException.of(failure).outcome() instanceof Outcome.Failed failed) {
            session.end(failed.reason());
          }
        });
  }

  private void requireOpen() {
    String reason = endedBy;
    if (reason != null) {
      throw new CallException(Failure.NOT_CONNECTED, reason);
    }
  }

  private <T> CompletableFuture<T> job(Priority priority, Supplier<CompletableFuture<T>> work) {
    return onLoop(
        () ->
            session.submit(
                priority,
                counters,
                () -> {
                  requireOpen();
                  return work.get();
                }));
  }

  private <T> CompletableFuture<T> onLoop(Supplier<CompletableFuture<T>> work) {
    CompletableFuture<Supplier<CompletableFuture<T>>> start = new CompletableFuture<>();
    CompletableFuture<T> result = start.thenCompose(Supplier::get);
    if (!EventLoops.tryExecute(session.loop(), () -> start.complete(work))) {
      start.completeExceptionally(
          new CallException(Failure.NOT_CONNECTED, "the network is closed"));
    }
    return result;
  }

  private static CompletableFuture<Outcome> outcomeOf(CompletableFuture<Reply> reply) {
    return reply.handle(
        (answer, failure) ->
            failure == null ? new Outcome.Answered(answer) : CallException.of(failure).outcome());
  }
}

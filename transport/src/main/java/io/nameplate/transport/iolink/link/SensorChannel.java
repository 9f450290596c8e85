package io.nameplate.transport.iolink.link;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.channel.SilentReads;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduIndex;
import io.nameplate.transport.iolink.IsduResult;
import io.nameplate.transport.iolink.IsduResult.Kind;
import io.nameplate.transport.iolink.link.PortQueue.Urgency;
import io.nameplate.transport.net.EventLoops;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The channel to one identified sensor. It sends one ISDU after another. */
final class SensorChannel implements DeviceChannel {
  /** Whoever asked for a write does not expect it to take effect later than a slow check allows. */
  private static final long WRITE_PATIENCE = 3 * IoLinkMaster.ISDU_TIME.toNanos();

  private final SensorPort port;
  private final SensorWatch watch;
  private final SilentReads silent;
  private volatile @Nullable Outcome ended;

  SensorChannel(SensorPort port, SensorWatch watch, SilentReads silent) {
    this.port = port;
    this.watch = watch;
    this.silent = silent;
  }

  @Override
  public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
    if (reads.isEmpty()) {
      return completedFuture(List.of());
    }
    List<Request> requests = reads.stream().map(Read::request).toList();
    Urgency urgency = priority == Priority.USER ? Urgency.USER : Urgency.POLL;
    CompletableFuture<List<Outcome>> result = new CompletableFuture<>();
    start(
        result,
        failure -> Collections.nCopies(requests.size(), failure),
        () ->
            watch
                .beforeReads(urgency)
                .thenCompose(
                    same ->
                        same.isDone()
                            ? readAll(requests, urgency)
                            : completedFuture(
                                Collections.nCopies(requests.size(), unconfirmed(same)))));
    return result;
  }

  @Override
  public CompletableFuture<Outcome> write(Request request) {
    Isdu isdu = IsduIndex.of(request);
    if (!isdu.writes()) {
      return read(List.of(new Read(request, Read.UNKNOWN)), Priority.USER)
          .thenApply(all -> all.get(0));
    }
    if (!IsduIndex.mayWrite(isdu.index())) {
      return refuse("index " + isdu.index() + " is never written", DeviceStatus.Cause.NOT_WRITABLE);
    }
    if (!port.master().dialect.canWrite()) {
      return refuse(
          "no request is known that writes through this master", DeviceStatus.Cause.NOT_WRITABLE);
    }
    Bytes data = toWire(isdu, request.data());
    if (data.size() > IsduIndex.MAX_BYTES) {
      return completedFuture(
          new Outcome.Failed(Failure.TOO_LARGE, "an ISDU takes " + IsduIndex.MAX_BYTES + " bytes"));
    }
    long askedAt = System.nanoTime();
    CompletableFuture<Outcome> result = new CompletableFuture<>();
    start(
        result,
        failure -> failure,
        () ->
            watch
                .beforeWrite()
                .thenCompose(
                    same ->
                        !same.isDone()
                            ? completedFuture(unconfirmed(same))
                            : System.nanoTime() - askedAt > WRITE_PATIENCE
                                ? completedFuture(
                                    port.counters()
                                        .refusal(
                                            Failure.OVERLOADED,
                                            "the request waited too long for its turn"))
                                : port.write(isdu.request(data), () -> !result.isDone())
                                    .thenApply(this::written)));
    return result;
  }

  void end(String reason) {
    ended = new Outcome.Failed(Failure.NOT_CONNECTED, reason);
    watch.stop();
  }

  private <T> void start(
      CompletableFuture<T> result,
      Function<Outcome, T> failed,
      Supplier<CompletableFuture<T>> work) {
    Outcome over = ended;
    Runnable task =
        () ->
            completedFuture(true)
                .thenCompose(begun -> work.get())
                .exceptionally(
                    bug -> failed.apply(port.counters().refusal(Failure.NO_ANSWER, bug.toString())))
                .thenAccept(result::complete);
    if (over != null || !EventLoops.tryExecute(port.master().loop, task)) {
      result.complete(
          failed.apply(
              requireNonNullElse(
                  over, new Outcome.Failed(Failure.NOT_CONNECTED, "the network was closed"))));
    }
  }

  private CompletableFuture<List<Outcome>> readAll(List<Request> requests, Urgency urgency) {
    List<Outcome> outcomes = new ArrayList<>(requests.size());
    CompletableFuture<?> all = completedFuture(null);
    for (Request request : requests) {
      all = all.thenCompose(before -> readOne(request, urgency)).thenAccept(outcomes::add);
    }
    return all.thenCompose(last -> watch.afterReads(urgency))
        .thenApply(
            same ->
                same.isDone() && ended == null
                    ? outcomes
                    : Collections.nCopies(requests.size(), unconfirmed(same)));
  }

  private CompletableFuture<Outcome> readOne(Request request, Urgency urgency) {
    Isdu isdu = IsduIndex.of(request);
    if (isdu.writes() || !IsduIndex.mayRead(isdu.index())) {
      return refuse("index " + isdu.index() + " is never read", DeviceStatus.Cause.NOT_READABLE);
    }
    Outcome known = ended != null ? ended : silent.whileSetAside(request);
    if (known != null) {
      return completedFuture(known);
    }
    return port.read(request.withoutData(), urgency)
        .thenCompose(
            result -> {
              if (result.kind() == Kind.UNANSWERED) {
                return watch
                    .afterSilence()
                    .thenApply(
                        same -> {
                          if (same.isDone()) {
                            silent.unanswered(request, true);
                            port.counters().setAside(silent.names());
                          }
                          return result.outcome();
                        });
              }
              if (result.kind() == Kind.NO_SENSOR || result.kind() == Kind.NOT_SENT) {
                watch.lose(result.status().text());
              } else if (silent.answered(request)) {
                port.counters().setAside(silent.names());
              }
              return completedFuture(
                  (result.isDone() ? result.with(fromWire(isdu, result.data())) : result)
                      .outcome());
            });
  }

  /** After a write with an unknown outcome the channel ends, and with it all that was to follow. */
  private Outcome written(IsduResult result) {
    if (result.kind() == Kind.NO_SENSOR || result.kind() == Kind.UNANSWERED) {
      watch.lose(result.status().text());
    }
    return result.outcome();
  }

  private Outcome unconfirmed(IsduResult check) {
    return requireNonNullElse(
        ended,
        new Outcome.Failed(
            check.kind() == Kind.OVERLOADED ? Failure.OVERLOADED : Failure.NOT_CONNECTED,
            "the sensor's identity could not be checked: " + check.status().text()));
  }

  private static CompletableFuture<Outcome> refuse(String why, DeviceStatus.Cause cause) {
    return completedFuture(IsduResult.refused(why, cause).outcome());
  }

  private static Bytes fromWire(Isdu isdu, Bytes data) {
    return isdu.form() == Isdu.Form.SHORTER
        ? new ByteWriter().bytes(data).growTo(isdu.bytes()).toBytes()
        : data;
  }

  private static Bytes toWire(Isdu isdu, Bytes data) {
    int end = data.size();
    // One byte stays, since masters take no write without data.
    while (end > 1 && data.get(end - 1) == 0) {
      end--;
    }
    return switch (isdu.form()) {
      case EXACT -> data;
      case SHORTER -> data.slice(0, end);
      case BOOLEAN ->
          new ByteWriter().u8(data.equals(Bytes.zeros(data.size())) ? 0 : 0xFF).toBytes();
    };
  }
}

package io.nameplate.transport.iolink.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.LinkCounters;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduIndex;
import io.nameplate.transport.iolink.IsduResult;
import io.nameplate.transport.iolink.IsduResult.Kind;
import io.nameplate.transport.iolink.dialect.MasterDialect;
import io.nameplate.transport.iolink.link.PortQueue.Urgency;
import io.nameplate.transport.net.EventLoops;
import io.netty.channel.EventLoop;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** A master for the length of one connection: it finds its sensors, and carries their requests. */
public final class IoLinkMaster {
  /** IO-Link gives a sensor 5 s, and the master needs a moment to say that they have passed. */
  static final Duration ISDU_TIME = Duration.ofMillis(5_500);

  final EventLoop loop;
  final MasterDialect dialect;

  /** By port. */
  final Map<Integer, SensorLink> links = new HashMap<>();

  /** Weak, so that this can be kept under its channel and go when that does. */
  private final WeakReference<DeviceChannel> channel;

  private final PortQueue queue;

  public IoLinkMaster(EventLoop loop, DeviceChannel channel, MasterDialect dialect) {
    this.loop = loop;
    this.channel = new WeakReference<>(channel);
    this.dialect = dialect;
    queue = new PortQueue(System::nanoTime, this::later);
  }

  /** Starts to connect to whatever is on a port. */
  public Link open(int port, LinkOptions options, Link.Listener listener) {
    SensorLink link = new SensorLink(this, port, options, listener);
    EventLoops.tryExecute(
        loop,
        () -> {
          links.put(port, link);
          link.connect();
        });
    return link;
  }

  /** Those of the ports that have a sensor. The future fails if the master cannot be asked. */
  public CompletableFuture<List<Integer>> occupied(List<Integer> ports, Duration timeout) {
    return CompletableFuture.supplyAsync(
            () -> ports.stream().map(port -> isOccupied(port, timeout)).toList(), loop)
        .thenCompose(
            answers ->
                CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
                    .thenApply(
                        all ->
                            IntStream.range(0, ports.size())
                                .filter(i -> answers.get(i).join())
                                .mapToObj(ports::get)
                                .toList()));
  }

  /** A port that gives no clear answer stays as it was. */
  private CompletableFuture<Boolean> isOccupied(int port, Duration timeout) {
    SensorLink link = links.get(port);
    if ((link != null && link.isConnected()) || queue.isResting(port)) {
      return completedFuture(link != null);
    }
    return new SensorSurvey(new SensorPort(this, port, timeout, new LinkCounters(), () -> true))
        .ids(Urgency.POLL)
        .thenApply(
            ids ->
                switch (ids.kind()) {
                  case DONE -> true;
                  case BUSY, UNANSWERED, OVERLOADED -> link != null;
                  case REFUSED, NO_SENSOR, ILLEGAL_SERVICE -> false;
                  case NOT_SENT -> throw new IllegalStateException(ids.status().text());
                });
  }

  /** Sends one ISDU once, when its turn comes and if it is still wanted then. */
  CompletableFuture<IsduResult> send(
      SensorPort port, Request request, Urgency urgency, BooleanSupplier wanted) {
    CompletableFuture<IsduResult> result = new CompletableFuture<>();
    boolean isQueued =
        queue.add(
            port.number(),
            urgency,
            endTurn -> {
              DeviceChannel carrier = channel.get();
              if (carrier == null || !wanted.getAsBoolean()) {
                result.complete(IsduResult.failed(Kind.NOT_SENT, "the link went down"));
                endTurn.run();
                return;
              }
              long start = System.nanoTime();
              carry(carrier, port.number(), request, urgency)
                  .thenAccept(
                      ended -> {
                        Runnable handOn =
                            () -> {
                              if (ended.kind() != Kind.NOT_SENT) {
                                port.counters()
                                    .exchanged(request, ended.outcome(), System.nanoTime() - start);
                              }
                              result.complete(ended);
                              endTurn.run();
                            };
                        if (!EventLoops.tryExecute(loop, handOn)) {
                          result.complete(ended);
                        }
                      });
            });
    return isQueued
        ? result
        : completedFuture(
            IsduResult.failed(Kind.OVERLOADED, "too many requests are waiting for the master"));
  }

  void later(Runnable task, long nanos) {
    if (!loop.isShuttingDown()) {
      loop.schedule(task, nanos, TimeUnit.NANOSECONDS);
    }
  }

  private CompletableFuture<IsduResult> carry(
      DeviceChannel carrier, int port, Request request, Urgency urgency) {
    Isdu isdu = IsduIndex.of(request);
    CipRequest message = dialect.request(port, isdu, request.data());
    CompletableFuture<Outcome> outcome =
        isdu.writes()
            ? carrier.write(message, ISDU_TIME)
            : carrier
                .read(
                    List.of(new DeviceChannel.Read(message, IsduIndex.MAX_BYTES, ISDU_TIME)),
                    urgency == Urgency.USER ? Priority.USER : Priority.POLL)
                .thenApply(all -> all.get(0));
    return outcome.thenApply(each -> resultOf(isdu, each));
  }

  private IsduResult resultOf(Isdu isdu, Outcome outcome) {
    if (outcome instanceof Outcome.Failed failed) {
      return switch (failed.failure()) {
        case NOT_CONNECTED -> IsduResult.failed(Kind.NOT_SENT, failed.reason());
        case OVERLOADED -> IsduResult.failed(Kind.OVERLOADED, failed.reason());
        case NO_ANSWER, IGNORED -> IsduResult.failed(Kind.UNANSWERED, failed.reason());
        case TOO_LARGE, REFUSED ->
            IsduResult.refused(failed.reason(), DeviceStatus.Cause.INVALID_STATE);
      };
    }
    try {
      return dialect.result(isdu, CipReply.of((Outcome.Answered) outcome));
    } catch (MalformedException e) {
      return IsduResult.failed(Kind.UNANSWERED, "malformed reply of the master: " + e.getMessage());
    }
  }
}

package io.nameplate.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import io.javalin.http.Context;
import io.nameplate.host.Actor;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Server-sent events. One thread serves all streams and never waits for a client: a slow one is
 * passed over, and later gets only the latest state.
 */
final class EventStreams {
  private static final Logger log = LoggerFactory.getLogger(EventStreams.class);
  private static final int MAX_STREAMS = 200;
  private static final long HEARTBEAT = TimeUnit.MILLISECONDS.toNanos(900);

  private final ScheduledExecutorService ticker;
  private final Visitors visitors;
  private final Semaphore room = new Semaphore(MAX_STREAMS);

  /** What a stream reports. */
  interface Source extends AutoCloseable {
    /** Hands over, by event name, what has changed since the last call. It must not wait. */
    void report(Actor actor, BiConsumer<String, Object> events);

    @Override
    default void close() {}
  }

  /** Remembers the items last reported, by name. */
  static final class Changes<T> {
    private final Function<T, String> nameOf;
    private Map<String, T> known = Map.of();

    Changes(Function<T, String> nameOf) {
      this.nameOf = nameOf;
    }

    List<String> missingFrom(List<T> items) {
      Set<String> names = items.stream().map(nameOf).collect(toSet());
      return known.keySet().stream().filter(name -> !names.contains(name)).toList();
    }

    /** Gives those that are new or differ. */
    List<T> update(List<T> items) {
      Map<String, T> before = known;
      known = items.stream().collect(toMap(nameOf, item -> item));
      return items.stream().filter(item -> !item.equals(before.get(nameOf.apply(item)))).toList();
    }
  }

  EventStreams(ScheduledExecutorService ticker, Visitors visitors) {
    this.ticker = ticker;
    this.visitors = visitors;
  }

  /** Reports every {@code period}, until the client leaves or loses its rights. */
  Reply stream(Duration period, Supplier<Source> source) {
    return http -> {
      Supplier<Optional<Actor>> visitor = visitors.recognize(http);
      http.future(
          () -> {
            if (!room.tryAcquire()) {
              return failedFuture(
                  new Problem(503, MAX_STREAMS + " event streams are open already"));
            }
            return completedFuture(source)
                .thenCompose(each -> new Client(http, visitor, each.get()).start(period))
                .whenComplete((nothing, failure) -> room.release());
          });
    };
  }

  private final class Client implements WriteListener {
    private final Context http;
    private final Supplier<Optional<Actor>> visitor;
    private final Source source;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private long beaten = System.nanoTime() - HEARTBEAT;

    Client(Context http, Supplier<Optional<Actor>> visitor, Source source) {
      this.http = http;
      this.visitor = visitor;
      this.source = source;
    }

    CompletableFuture<Boolean> start(Duration period) {
      try {
        http.contentType("text/event-stream; charset=utf-8")
            .header("X-Accel-Buffering", "no")
            .header("Connection", "close");
        ServletOutputStream out = http.res().getOutputStream();
        out.setWriteListener(this);
        Future<?> ticks =
            ticker.scheduleWithFixedDelay(
                () -> tick(out), 0, period.toMillis(), TimeUnit.MILLISECONDS);
        ended.thenRun(() -> ticks.cancel(false));
      } catch (IOException gone) {
        onError(gone);
      }
      return ended.whenComplete((done, never) -> source.close());
    }

    private synchronized void tick(ServletOutputStream out) {
      try {
        Optional<Actor> actor = visitor.get();
        if (ended.isDone() || actor.isEmpty()) {
          ended.complete(true);
        } else if (out.isReady()) {
          ByteArrayOutputStream text = new ByteArrayOutputStream();
          source.report(actor.get(), (name, data) -> append(text, name, data));
          // After the news, so that a client which hears it has the present state.
          if (System.nanoTime() - beaten >= HEARTBEAT) {
            beaten = System.nanoTime();
            append(text, "tick", Instant.now());
          }
          out.write(text.toByteArray());
          if (out.isReady()) {
            out.flush();
          }
        }
      } catch (IOException gone) {
        onError(gone);
      } catch (RuntimeException bug) {
        log.error("an event stream failed", bug);
        onError(bug);
      }
    }

    @Override
    public void onWritePossible() {
      /* the next tick writes */
    }

    @Override
    public synchronized void onError(Throwable cause) {
      ended.complete(true);
    }
  }

  private static void append(ByteArrayOutputStream text, String name, Object data) {
    text.writeBytes(("event: " + name + "\ndata: ").getBytes(UTF_8));
    text.writeBytes(Json.bytes(data));
    text.writeBytes("\n\n".getBytes(UTF_8));
  }
}

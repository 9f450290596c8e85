package io.nameplate.server.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import io.nameplate.host.Actor;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Server-sent events. One thread serves all streams and never waits for a client: a slow one is
 * passed over, and later gets only the latest state.
 */
public final class EventStreams {
  private static final Logger log = LoggerFactory.getLogger(EventStreams.class);
  private static final int MAX_STREAMS = 200;
  private static final long HEARTBEAT = TimeUnit.MILLISECONDS.toNanos(900);

  private final ScheduledExecutorService ticker;
  private final WebLogins webLogins;
  private final Semaphore room = new Semaphore(MAX_STREAMS);

  /** What a stream reports. */
  public interface Source extends AutoCloseable {
    /** Hands over, by event name, what has changed since the last call. It must not wait. */
    void report(Actor actor, BiConsumer<String, Object> events);

    @Override
    default void close() {}
  }

  /** Remembers the items last reported, by name. */
  public static final class Changes<T> {
    private final Function<T, String> nameOf;
    private Map<String, T> known = Map.of();

    public Changes(Function<T, String> nameOf) {
      this.nameOf = nameOf;
    }

    public List<String> missingFrom(List<T> items) {
      Set<String> names = items.stream().map(nameOf).collect(toSet());
      return known.keySet().stream().filter(name -> !names.contains(name)).toList();
    }

    /** Gives those that are new or differ. */
    public List<T> update(List<T> items) {
      Map<String, T> before = known;
      known = items.stream().collect(toMap(nameOf, item -> item));
      return items.stream().filter(item -> !item.equals(before.get(nameOf.apply(item)))).toList();
    }
  }

  public EventStreams(ScheduledExecutorService ticker, WebLogins webLogins) {
    this.ticker = ticker;
    this.webLogins = webLogins;
  }

  /** Reports every {@code period}, until the client leaves or loses its rights. */
  public HttpReply stream(Duration period, Supplier<Source> source) {
    return http -> {
      Supplier<Optional<Actor>> currentActor = webLogins.recognize(http);
      http.future(
          () ->
              completedFuture(source)
                  .thenCompose(
                      each -> {
                        new Client(http.req().getAsyncContext(), currentActor, each.get())
                            .start(period);
                        // Never completed: Javalin would go on with a request that Jetty has
                        // recycled by then.
                        return new CompletableFuture<>();
                      }));
    };
  }

  private final class Client implements WriteListener, AsyncListener {
    private final AsyncContext exchange;
    private final Supplier<Optional<Actor>> currentActor;
    private final Source source;
    private @Nullable Future<?> ticks;
    private long beaten = System.nanoTime() - HEARTBEAT;

    Client(AsyncContext exchange, Supplier<Optional<Actor>> currentActor, Source source) {
      this.exchange = exchange;
      this.currentActor = currentActor;
      this.source = source;
    }

    synchronized void start(Duration period) {
      try {
        HttpServletResponse response = (HttpServletResponse) exchange.getResponse();
        ServletOutputStream out = response.getOutputStream();
        if (!room.tryAcquire()) {
          throw new Problem(503, MAX_STREAMS + " event streams are open already");
        }
        ticks =
            ticker.scheduleWithFixedDelay(
                () -> tick(out), 0, period.toMillis(), TimeUnit.MILLISECONDS);
        response.setContentType("text/event-stream; charset=utf-8");
        response.setHeader("X-Accel-Buffering", "no");
        response.setHeader("Connection", "close");
        exchange.addListener(this);
        out.setWriteListener(this);
      } catch (IOException gone) {
        throw new UncheckedIOException(gone);
      } finally {
        if (ticks == null) {
          source.close();
        }
      }
    }

    private synchronized void tick(ServletOutputStream out) {
      try {
        Optional<Actor> actor = currentActor.get();
        if (ticks == null || actor.isEmpty()) {
          end();
        } else if (out.isReady()) {
          out.write(news(actor.get()));
          if (out.isReady()) {
            out.flush();
          }
        }
      } catch (IOException gone) {
        end();
      } catch (RuntimeException bug) {
        log.error("an event stream failed", bug);
        end();
      }
    }

    private byte[] news(Actor actor) {
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      source.report(actor, (name, data) -> append(text, name, data));
      // After the news, so that a client which hears it has the present state.
      if (System.nanoTime() - beaten >= HEARTBEAT) {
        beaten = System.nanoTime();
        append(text, "tick", Instant.now());
      }
      return text.toByteArray();
    }

    private void end() {
      try {
        if (release()) {
          exchange.complete();
        }
      } catch (IllegalStateException already) {
        log.debug("the stream had ended", already);
      }
    }

    /** True for the first caller only. */
    private synchronized boolean release() {
      if (ticks == null) {
        return false;
      }
      ticks.cancel(false);
      ticks = null;
      source.close();
      room.release();
      return true;
    }

    @Override
    public void onError(Throwable cause) {
      end();
    }

    @Override
    public void onError(AsyncEvent event) {
      end();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
      end();
    }

    @Override
    public void onComplete(AsyncEvent event) {
      release();
    }

    @Override
    public void onWritePossible() {}

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }

  private static void append(ByteArrayOutputStream text, String name, Object data) {
    text.writeBytes(("event: " + name + "\ndata: ").getBytes(UTF_8));
    text.writeBytes(Json.bytes(data));
    text.writeBytes("\n\n".getBytes(UTF_8));
  }
}

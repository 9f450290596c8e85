package io.nameplate.server.web.http;

import static java.util.Objects.requireNonNullElse;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes the routes under {@code /api/v1}, and keeps what {@link OpenApi} says about them.
 *
 * <p>A path lists its query parameters after a question mark: {@code /audit?device&user}. A handler
 * runs only for a known user. It gives a record or a list, which is sent as JSON; a {@link
 * HttpReply}; a {@link Status}, which is sent as 204 if Good and else as a problem; or a future of
 * one of these. An array class as {@code result} stands for a list.
 */
public final class Api {
  public static final String BASE = "/api/v1";
  private static final int MAX_JSON = 4 << 20;

  private final RoutesConfig routes;
  private final Plant plant;
  private final WebLogins webLogins;
  private final IdempotencyKeys idempotencyKeys = new IdempotencyKeys();
  private final List<Route> described = new ArrayList<>();
  private final Map<String, List<Class<?>>> alternatives = new HashMap<>();

  /** {@code body} is {@code byte[]} for a file. */
  record Route(
      HandlerType method,
      String path,
      List<String> query,
      String summary,
      @Nullable Class<?> body,
      Class<?> result) {}

  public Api(RoutesConfig routes, Plant plant, WebLogins webLogins) {
    this.routes = routes;
    this.plant = plant;
    this.webLogins = webLogins;
  }

  public void get(
      String path, String summary, Class<?> result, Function<ApiRequest, Object> handler) {
    add(HandlerType.GET, path, summary, null, result, http -> handler.apply(request(http)));
  }

  /** For a route whose answer is one of several records. */
  public void get(
      String path, String summary, List<Class<?>> results, Function<ApiRequest, Object> handler) {
    get(path, summary, results.get(0), handler);
    alternatives.put(path, results);
  }

  public void post(
      String path, String summary, Class<?> result, Function<ApiRequest, Object> handler) {
    add(HandlerType.POST, path, summary, null, result, http -> handler.apply(request(http)));
  }

  public <B> void post(
      String path,
      String summary,
      Class<B> body,
      Class<?> result,
      BiFunction<ApiRequest, B, Object> handler) {
    add(
        HandlerType.POST,
        path,
        summary,
        body,
        result,
        http -> handler.apply(request(http), body(http, body, MAX_JSON)));
  }

  public <B> void put(
      String path,
      String summary,
      Class<B> body,
      Class<?> result,
      BiFunction<ApiRequest, B, Object> handler) {
    add(
        HandlerType.PUT,
        path,
        summary,
        body,
        result,
        http -> handler.apply(request(http), body(http, body, MAX_JSON)));
  }

  public void delete(String path, String summary, Function<ApiRequest, Object> handler) {
    add(
        HandlerType.DELETE,
        path,
        summary,
        null,
        Status.class,
        http -> handler.apply(request(http)));
  }

  /** A route whose handler itself decides whom it serves, and reads the body. */
  public void add(
      HandlerType method,
      String path,
      String summary,
      @Nullable Class<?> body,
      Class<?> result,
      Function<Context, Object> handler) {
    List<String> parts = List.of(path.split("[?&]", -1));
    described.add(
        new Route(method, parts.get(0), parts.subList(1, parts.size()), summary, body, result));
    routes.addHttpHandler(
        method,
        BASE + parts.get(0),
        http -> {
          http.header("Cache-Control", "no-store");
          Object answer = handler.apply(http);
          if (answer instanceof CompletableFuture<?> later) {
            http.future(
                () ->
                    later.thenAcceptAsync(
                        value -> send(http, value), http.req().getAsyncContext()::start));
          } else {
            send(http, answer);
          }
        });
  }

  /** For the few addresses outside the API. */
  public RoutesConfig root() {
    return routes;
  }

  List<Route> routes() {
    return List.copyOf(described);
  }

  /** Throws {@link Problem} unless the request is from a known user, and no repeat. */
  public ApiRequest request(Context http) {
    Actor actor = webLogins.actor(http);
    idempotencyKeys.refuse(http, actor);
    return new ApiRequest(http, actor, plant);
  }

  /** A form on another site cannot send this media type. */
  public static <B> B body(Context http, Class<B> type, int limit) {
    if (!requireNonNullElse(http.contentType(), "")
        .toLowerCase(Locale.ROOT)
        .startsWith("application/json")) {
      throw new Problem(415, "send the header Content-Type: application/json");
    }
    return Json.read(ApiRequest.body(http, limit), type);
  }

  private static void send(Context http, Object answer) {
    if (answer instanceof Status status) {
      HostException.require(status);
      http.status(204);
    } else if (answer instanceof HttpReply reply) {
      reply.send(http);
    } else {
      http.contentType("application/json").result(Json.bytes(answer));
    }
  }

  Map<String, List<Class<?>>> alternatives() {
    return Map.copyOf(alternatives);
  }
}

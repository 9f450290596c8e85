package io.nameplate.server.web.http;

import io.javalin.http.Context;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An HTTP request, with the user who sent it. */
public record ApiRequest(Context http, Actor actor, Plant plant) {
  /** The device that the path names as {@code {device}}. */
  public Device device() {
    Device device = plant.device(path("device"));
    if (device == null) {
      throw Problem.notFound("device named " + path("device"));
    }
    return device;
  }

  public String path(String name) {
    return http.pathParam(name);
  }

  /** The path's {@code {id}}. */
  public long id() {
    return number("id", path("id"));
  }

  /** Null for a query parameter that is absent or empty. */
  public @Nullable String query(String name) {
    String text = http.queryParam(name);
    return text == null || text.isEmpty() ? null : text;
  }

  public long query(String name, long otherwise) {
    String text = query(name);
    return text == null ? otherwise : number(name, text);
  }

  public <E extends Enum<E>> Optional<E> query(String name, Class<E> type) {
    List<E> all = List.of(type.getEnumConstants());
    return Optional.ofNullable(query(name))
        .map(
            text ->
                all.stream()
                    .filter(each -> each.name().equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() -> new Problem(400, "'" + name + "' is one of " + all)));
  }

  /** A query parameter that is a time, to the millisecond; null if it is absent. */
  public @Nullable Instant instant(String name) {
    String text = query(name);
    try {
      return text == null ? null : Instant.ofEpochMilli(Instant.parse(text).toEpochMilli());
    } catch (DateTimeException | ArithmeticException wrong) {
      throw new Problem(400, "'" + name + "' must be a time such as 2026-01-31T08:00:00Z");
    }
  }

  private static long number(String name, String text) {
    if (!text.matches("\\d{1,15}")) {
      throw new Problem(400, "'" + name + "' must be a whole number");
    }
    return Long.parseLong(text);
  }

  /** The body, which is refused as soon as it is known to be longer than {@code limit} bytes. */
  public static byte[] body(Context http, int limit) {
    try {
      if (http.req().getContentLengthLong() <= limit) {
        byte[] body = http.req().getInputStream().readNBytes(limit + 1);
        if (body.length <= limit) {
          return body;
        }
      }
    } catch (IOException broken) {
      throw new Problem(400, "the body broke off");
    }
    throw new Problem(413, "the body is larger than " + (limit >> 10) + " KiB");
  }
}

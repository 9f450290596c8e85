package io.nameplate.server.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.nameplate.host.Actor;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.UUID;

/**
 * Refuses a request whose {@code Idempotency-Key} has come before. A browser or a proxy may by
 * itself send a request again, even a POST, if its connection breaks before the answer.
 */
final class IdempotencyKeys {
  private static final int REMEMBERED = 10_000;
  private final Set<UUID> seen = new LinkedHashSet<>();

  synchronized void refuse(Context http, Actor actor) {
    String key = http.header("Idempotency-Key");
    if (key == null || http.req().getMethod().equals("GET")) {
      return;
    }
    if (!seen.add(UUID.nameUUIDFromBytes((actor.session() + " " + key).getBytes(UTF_8)))) {
      throw new Problem(
          409,
          "this request has arrived before and may have been carried out, so it is not repeated");
    }
    if (seen.size() > REMEMBERED) {
      seen.remove(seen.iterator().next());
    }
  }
}

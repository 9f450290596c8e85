package io.nameplate.server.pair;

import io.nameplate.edd.value.Status;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.Problem;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The state of the pair, and promotion. */
public final class PairRoutes {
  /** {@code force} promotes this server even while the other answers as the primary. */
  record Promotion(@Nullable Boolean force) {}

  private PairRoutes() {}

  public static void addTo(Api api, @Nullable Pair pair) {
    api.get(
        "/redundancy",
        "This server's role in its pair, and the other's",
        Pair.View.class,
        request -> require(pair).view());
    api.post(
        "/redundancy/promote",
        "Makes this server the primary",
        Promotion.class,
        Status.class,
        (request, body) ->
            require(pair)
                .role()
                .promote(request.actor(), Objects.equals(body.force(), true))
                .whenComplete((status, failure) -> require(pair).update()));
  }

  private static Pair require(@Nullable Pair pair) {
    if (pair == null) {
      throw new Problem(404, "this server is in no pair");
    }
    return pair;
  }
}

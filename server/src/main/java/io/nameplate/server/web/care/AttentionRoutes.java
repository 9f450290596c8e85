package io.nameplate.server.web.care;

import io.nameplate.host.Plant;
import io.nameplate.host.store.HealthChange;
import io.nameplate.server.format.MatterView;
import io.nameplate.server.web.http.Api;
import io.nameplate.server.web.http.Problem;
import java.util.List;
import java.util.Optional;

/** What is wrong now, and what was. */
public final class AttentionRoutes {
  private static final int MAX_LIMIT = 10_000;

  private AttentionRoutes() {}

  public static void addTo(Api api) {
    api.get(
        "/attention",
        "What is wrong now, worst first",
        MatterView[].class,
        request -> matters(request.plant()));
    api.get(
        "/devices/{device}/history?before&limit",
        "Changes of health, newest first; before takes the last id of the previous page",
        HealthChange[].class,
        request -> {
          long limit = request.query("limit", 1000);
          if (limit < 1 || limit > MAX_LIMIT) {
            throw new Problem(400, "'limit' is from 1 to " + MAX_LIMIT);
          }
          return request
              .plant()
              .care()
              .history(request.device(), request.query("before", Long.MAX_VALUE), (int) limit);
        });
  }

  private static List<MatterView> matters(Plant plant) {
    return plant.care().matters().stream()
        .map(
            matter ->
                MatterView.of(
                    matter,
                    Optional.ofNullable(plant.device(matter.device()))
                        .map(plant.care()::areaOf)
                        .orElse("")))
        .toList();
  }
}

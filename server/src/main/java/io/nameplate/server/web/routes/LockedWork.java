package io.nameplate.server.web.routes;

import io.nameplate.host.Role;
import io.nameplate.server.web.http.ApiRequest;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Something that runs on a device under its lock. A web user need not take the lock first: it is
 * taken for just this time.
 *
 * @param ended completes once the lock is given back
 */
record LockedWork<T>(T work, CompletableFuture<?> ended) {
  /** Whether to lock for a write or a method, which needs no lock unless the plant says so. */
  static boolean needsLock(ApiRequest request) {
    return request.plant().locks().areRequired() && request.actor().role().includes(Role.OPERATOR);
  }

  /** Completes as soon as the work has started, or fails if it cannot. */
  static <T> CompletableFuture<LockedWork<T>> start(
      ApiRequest request,
      boolean locked,
      Supplier<CompletableFuture<T>> start,
      Function<T, CompletableFuture<?>> done) {
    CompletableFuture<T> started = new CompletableFuture<>();
    Supplier<CompletableFuture<Boolean>> whole =
        () ->
            start
                .get()
                .thenCompose(
                    work -> {
                      started.complete(work);
                      return done.apply(work).thenApply(result -> true);
                    });
    CompletableFuture<Boolean> ended =
        locked
            ? request.plant().locks().during(request.device(), request.actor(), "web", whole)
            : whole.get();
    ended.exceptionally(started::completeExceptionally);
    return started.thenApply(work -> new LockedWork<>(work, ended));
  }
}

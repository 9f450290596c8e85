package io.nameplate.server.opcua.service;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.server.opcua.space.VirtualNodes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The operations of one request: those on virtual nodes are ours, and the others Milo's. */
final class RequestOperations {
  private static final Logger log = LoggerFactory.getLogger(RequestOperations.class);

  private RequestOperations() {}

  static <T> T[] within(T @Nullable [] operations, UInteger limit) throws UaException {
    if (operations == null || operations.length == 0) {
      throw new UaException(StatusCodes.Bad_NothingToDo);
    }
    if (operations.length > limit.longValue()) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    return operations;
  }

  /** Fills in the results of the operations on real nodes, after Milo's access check. */
  static <T, R> void delegate(
      T[] operations,
      R[] results,
      Function<T, NodeId> nodeOf,
      Function<List<T>, Map<T, AccessController.AccessResult>> check,
      Function<StatusCode, R> refusal,
      Function<List<T>, List<R>> run) {
    List<Integer> real = new ArrayList<>(0);
    for (int i = 0; i < operations.length; i++) {
      if (!VirtualNodes.isVirtual(nodeOf.apply(operations[i]))) {
        real.add(i);
      }
    }
    if (real.isEmpty()) {
      return;
    }
    Map<T, AccessController.AccessResult> access =
        check.apply(real.stream().map(i -> operations[i]).toList());
    List<Integer> allowed = new ArrayList<>();
    for (int i : real) {
      if (access.get(operations[i]) instanceof AccessController.AccessResult.Denied denied) {
        results[i] = refusal.apply(denied.statusCode());
      } else {
        allowed.add(i);
      }
    }
    Iterator<R> next = run.apply(allowed.stream().map(i -> operations[i]).toList()).iterator();
    allowed.forEach(i -> results[i] = next.next());
  }

  /** Runs some operations' work; a fault of ours in it fails these and no others. */
  static CompletableFuture<?> guarded(Supplier<CompletableFuture<?>> work, Runnable fail) {
    return completedFuture(work)
        .thenCompose(each -> each.get().thenApply(done -> true))
        .exceptionally(
            bug -> {
              log.error("an operation failed", bug);
              fail.run();
              return false;
            });
  }

  static CompletableFuture<Void> all(List<CompletableFuture<?>> pending) {
    return CompletableFuture.allOf(pending.toArray(CompletableFuture<?>[]::new));
  }
}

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
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryUpdateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetMonitoringModeRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The operations of one request: those on virtual nodes are ours, and the others Milo's. */
public final class RequestOperations {
  private static final Logger log = LoggerFactory.getLogger(RequestOperations.class);

  private RequestOperations() {}

  public static <T> T[] within(T @Nullable [] operations, UInteger limit) throws UaException {
    if (operations == null || operations.length == 0) {
      throw new UaException(StatusCodes.Bad_NothingToDo);
    }
    atMost(limit, operations);
    return operations;
  }

  public static void check(@Nullable TimestampsToReturn timestamps) throws UaException {
    if (timestamps == null || timestamps == TimestampsToReturn.Invalid) {
      throw new UaException(StatusCodes.Bad_TimestampsToReturnInvalid);
    }
  }

  /** The published limits, and the checks, that Milo's own services leave out. */
  static void check(UaRequestMessageType request, OpcUaServerConfigLimits limits)
      throws UaException {
    UInteger items = limits.getMaxMonitoredItemsPerCall();
    if (request instanceof CreateMonitoredItemsRequest create) {
      check(create.getTimestampsToReturn());
      atMost(items, create.getItemsToCreate());
    } else if (request instanceof ModifyMonitoredItemsRequest modify) {
      check(modify.getTimestampsToReturn());
      atMost(items, modify.getItemsToModify());
    } else if (request instanceof DeleteMonitoredItemsRequest delete) {
      atMost(items, delete.getMonitoredItemIds());
    } else if (request instanceof SetMonitoringModeRequest mode) {
      atMost(items, mode.getMonitoredItemIds());
      if (mode.getMonitoringMode() == null) {
        throw new UaException(StatusCodes.Bad_MonitoringModeInvalid);
      }
    } else if (request instanceof SetTriggeringRequest links) {
      atMost(items, links.getLinksToAdd());
      atMost(items, links.getLinksToRemove());

    } else if (request instanceof HistoryUpdateRequest history) {
      atMost(limits.getMaxNodesPerHistoryUpdateData(), history.getHistoryUpdateDetails());
    }
  }

  private static void atMost(UInteger limit, Object @Nullable [] operations) throws UaException {
    if (operations != null && operations.length > limit.longValue()) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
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

package io.nameplate.edd.exec;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * One call of {@link CommandExecutor#write}: it cuts the assignments into batches, and runs them in
 * order.
 */
final class WriteOperation {
  private WriteOperation() {}

  static CompletableFuture<List<Status>> run(
      OperationContext context, List<Assignment> assignments) {
    Parameters parameters = context.parameters();
    Status[] results = new Status[assignments.size()];
    List<WriteBatch> batches = new ArrayList<>();
    for (int i = 0; i < assignments.size(); i++) {
      try {
        Parameter parameter = parameters.visible(assignments.get(i).name());
        batchFor(parameter.stored(), batches, () -> new WriteBatch(context, results), parameters)
            .add(i, parameter, assignments.get(i).value());
      } catch (StatusException unknown) {
        results[i] = StatusException.statusOf(unknown);
      }
    }
    CompletableFuture<?> chain = completedFuture(null);
    for (WriteBatch batch : batches) {
      chain = chain.thenCompose(before -> batch.run());
    }
    return chain.thenApply(done -> List.of(results));
  }

  /** A second value for one variable is a second request: the user may want a pulse. */
  private static WriteBatch batchFor(
      Variable variable,
      List<WriteBatch> batches,
      Supplier<WriteBatch> fresh,
      Parameters parameters) {
    String name = variable.name();
    List<String> asOne = variable.rules().asOne();
    int earliest = asOne.isEmpty() ? Math.max(0, batches.size() - 1) : 0;
    for (int i = batches.size() - 1; i >= earliest && !batches.get(i).names().contains(name); i--) {
      Set<String> names = batches.get(i).names();
      if (!Collections.disjoint(names, asOne)) {
        return batches.get(i);
      }
    }
    WriteBatch last = batches.isEmpty() ? null : batches.get(batches.size() - 1);
    if (last == null
        || last.names().contains(name)
        || last.names().stream().noneMatch(other -> parameters.areWrittenTogether(name, other))) {
      last = fresh.get();
      batches.add(last);
    }
    return last;
  }
}

package io.nameplate.server.opcua;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** Runs a method of a virtual object. Its arguments have been checked against its signature. */
@FunctionalInterface
interface MethodHandler {
  CompletableFuture<Result> call(Call call);

  /** One call; {@code object} is the node that holds the method. */
  record Call(Session session, Node object, List<Variant> arguments) {
    Device device() {
      return object.device();
    }
  }

  /** The outputs of a call, or why it failed. */
  record Result(Status status, List<Variant> outputs) {
    static Result of(Status status) {
      return new Result(status, List.of());
    }

    static Result outputs(Object... values) {
      return new Result(Status.GOOD, Stream.of(values).map(Variant::new).toList());
    }

    CompletableFuture<Result> now() {
      return completedFuture(this);
    }
  }
}

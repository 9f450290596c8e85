package io.nameplate.server.opcua.space;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.server.opcua.convert.Languages;
import io.nameplate.server.opcua.convert.Statuses;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * Runs a method of a virtual object. Its arguments have been checked against its signature, and a
 * {@link HostException} becomes its status.
 */
@FunctionalInterface
public interface MethodHandler {
  CompletableFuture<Result> call(Call call);

  /** One call; {@code object} is the node that holds the method. */
  record Call(
      Actor actor,
      Languages languages,
      VirtualNode object,
      List<Variant> arguments,
      @Nullable String auditEntryId) {
    public Device device() {
      return object.device();
    }

    /** An absent text is an empty one. */
    public String text(int index) {
      return arguments.get(index).value() instanceof String text ? text : "";
    }

    public long number(int index) {
      return ((Number) requireNonNull(arguments.get(index).value())).longValue();
    }

    public boolean flag(int index) {
      return Boolean.TRUE.equals(arguments.get(index).value());
    }

    public ByteString bytes(int index) {
      return arguments.get(index).value() instanceof ByteString bytes
          ? bytes
          : ByteString.NULL_VALUE;
    }
  }

  /** The outputs of a call, or why it failed; {@code cause} goes into the diagnostics. */
  record Result(StatusCode code, Status cause, List<Variant> outputs) {
    public static Result of(Status status) {
      return new Result(Statuses.of(status), status, List.of());
    }

    /** For a code that only OPC UA has. */
    public static Result of(long code) {
      return new Result(new StatusCode(code), Status.GOOD, List.of());
    }

    public static Result outputs(Object... values) {
      return new Result(StatusCode.GOOD, Status.GOOD, Stream.of(values).map(Variant::new).toList());
    }

    /** For the methods of DI and FDI that report a failure in an output. */
    public Result because(Status status) {
      return new Result(code, status, outputs);
    }

    public CompletableFuture<Result> now() {
      return completedFuture(this);
    }
  }
}

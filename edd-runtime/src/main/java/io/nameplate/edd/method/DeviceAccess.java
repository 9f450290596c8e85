package io.nameplate.edd.method;

import io.nameplate.edd.model.Program;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** All that a method can reach of its device. No call blocks, and no future fails. */
public interface DeviceAccess {
  /** The first transaction of a command, whatever its number. */
  int FIRST = -1;

  /**
   * How a command ended.
   *
   * @param attempted false if it was refused here, which a method cannot choose to ignore
   * @param values those of the reply
   * @param stale the variables that the reply should have given
   */
  record Reply(Status status, boolean attempted, Map<String, Value> values, Set<String> stale) {}

  @Nullable Program program(String method);

  @Nullable Variable variable(String name);

  CompletableFuture<Reading> read(String name);

  /** A variable with the attributes that the method's values, and else the device's, give it. */
  CompletableFuture<Variable> resolve(String name, Map<String, Value> own);

  /** Whether a variable may take a value, whoever may write it. */
  Status check(Variable variable, Value value);

  /** Sends a command once, unless {@code cancelled} holds by the time that it is ready. */
  CompletableFuture<Reply> send(
      String method,
      String command,
      int transaction,
      Map<String, Value> own,
      BooleanSupplier cancelled);

  /** Sets a variable that lives in the host. */
  void keep(String name, Value value);

  Instant now();
}

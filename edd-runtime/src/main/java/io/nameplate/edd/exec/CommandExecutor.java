package io.nameplate.edd.exec;

import io.nameplate.edd.method.Dialog;
import io.nameplate.edd.method.MethodInterpreter;
import io.nameplate.edd.method.MethodRun;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Operators;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.channel.DeviceChannel;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the variables of one device over one channel, and runs its methods. Nothing
 * blocks.
 */
public final class CommandExecutor {
  private final Parameters parameters;
  private final DeviceChannel channel;
  private final boolean trustVendorReads;
  private final InstantSource clock;
  private final Map<String, Value> locals;

  /** In a dry run, the values that would have been written; else null. */
  private final @Nullable Map<String, Value> assumed;

  private final boolean restoring;

  private final OperationContext reader = new OperationContext(this, Sender.READ_ONLY);

  /** {@code trustVendorReads} lets READ commands use a vendor's own services. */
  public CommandExecutor(
      Parameters parameters, DeviceChannel channel, boolean trustVendorReads, InstantSource clock) {
    this(parameters, channel, trustVendorReads, clock, new ConcurrentHashMap<>());
  }

  /** {@code locals} holds the values of LOCAL variables, so that they can outlive a connection. */
  public CommandExecutor(
      Parameters parameters,
      DeviceChannel channel,
      boolean trustVendorReads,
      InstantSource clock,
      ConcurrentMap<String, Value> locals) {
    this(parameters, channel, trustVendorReads, clock, locals, null, false);
  }

  private CommandExecutor(
      Parameters parameters,
      DeviceChannel channel,
      boolean trustVendorReads,
      InstantSource clock,
      Map<String, Value> locals,
      @Nullable Map<String, Value> assumed,
      boolean restoring) {
    this.restoring = restoring;
    this.assumed = assumed;
    this.parameters = parameters;
    this.channel = channel;
    this.trustVendorReads = trustVendorReads;
    this.clock = clock;
    this.locals = locals;
  }

  /**
   * An executor for finding out what writes would do, with a {@link Sender} that sends nothing. It
   * reads back what it has written, has its own LOCAL values, and leaves out the actions that
   * write.
   */
  public CommandExecutor dryRun() {
    return new CommandExecutor(
        parameters,
        channel,
        trustVendorReads,
        clock,
        new ConcurrentHashMap<>(locals),
        new ConcurrentHashMap<>(),
        restoring);
  }

  /** An executor for which the bytes of a whole block change only the bits that no member has. */
  public CommandExecutor restoring() {
    return new CommandExecutor(parameters, channel, trustVendorReads, clock, locals, assumed, true);
  }

  boolean isRestoring() {
    return restoring;
  }

  public ReadPlan plan(List<String> names) {
    return new ReadPlan(
        parameters,
        names,
        names.stream().filter(name -> parameters.find(name) != null).toList(),
        trustVendorReads);
  }

  /**
   * Gives a reading for each of the plan's names, in order. Conditions are evaluated on values that
   * are read with them; a variable whose VALIDITY is FALSE is NOT_READABLE. Read actions run, and
   * cannot write.
   */
  public CompletableFuture<List<Reading>> read(ReadPlan plan, DeviceChannel.Priority priority) {
    return ReadOperation.run(
        reader, plan, priority, fetch -> ReadOperation.each(plan.names(), fetch::reading));
  }

  public CompletableFuture<List<Reading>> read(List<String> names) {
    return read(plan(names), DeviceChannel.Priority.USER);
  }

  /**
   * Gives each variable with the attributes that the device's present values give it. Nothing is
   * sent for those that are not {@link Parameters#isConditional}.
   *
   * @throws IllegalArgumentException for a name that {@link Parameters#find} does not know
   */
  public CompletableFuture<List<ResolvedVariable>> resolve(List<String> names) {
    Set<String> inputs = new LinkedHashSet<>();
    for (String name : names) {
      if (parameters.find(name) == null) {
        throw new IllegalArgumentException("the description has no parameter " + name);
      }
      inputs.addAll(parameters.inputs(name));
    }
    return reader.fetch(
        inputs, fetch -> ReadOperation.each(names, name -> parameters.resolve(name, fetch::input)));
  }

  /**
   * Gives a status for each assignment. They are written in order, each checked against conditions
   * that are read afresh. Neighbours that share a command are written by one request, and members
   * of a WRITE_AS_ONE at the position of the first.
   */
  public CompletableFuture<List<Status>> write(List<Assignment> assignments, Sender sender) {
    return WriteOperation.run(new OperationContext(this, sender), List.copyOf(assignments));
  }

  /**
   * Starts a METHOD, also a PRIVATE one: what users may run is {@link DeviceDescription#methods}.
   * An unknown name or a wrong argument gives a Bad result. The dialog is called on the
   * interpreter's threads.
   *
   * <p>A method that no user started gets {@link Dialog#NONE} and {@link Sender#READ_ONLY}.
   */
  public MethodRun run(String method, List<Value> arguments, Dialog dialog, Sender sender) {
    return run(method, arguments, dialog, sender, (variable, value) -> {});
  }

  /** The same, and {@code read} hears each value that the method gets from the device. */
  public MethodRun run(
      String method,
      List<Value> arguments,
      Dialog dialog,
      Sender sender,
      BiConsumer<Variable, Value> read) {
    return MethodInterpreter.start(
        new CommandDeviceAccess(new OperationContext(this, sender), read),
        method,
        List.copyOf(arguments),
        dialog);
  }

  /** A LOCAL variable; one with no default starts as zero, or empty. */
  Reading local(Variable variable, Instant time) {
    Value value = locals.get(variable.name());
    return value != null && Validation.checkKind(variable, value).isGood()
        ? new Reading(value, Status.GOOD, time)
        : new Reading(
            variable.initialValue(),
            Status.of(Status.Code.INITIAL_VALUE, "the description's default"),
            time);
  }

  void keep(Variable variable, Value value) {
    locals.put(variable.name(), Operators.convert(value, variable.type()));
  }

  Parameters parameters() {
    return parameters;
  }

  DeviceChannel channel() {
    return channel;
  }

  boolean trustsVendorReads() {
    return trustVendorReads;
  }

  public boolean isDryRun() {
    return assumed != null;
  }

  void written(Variable variable, Value value) {
    if (assumed != null) {
      assumed.put(variable.name(), value);
    }
  }

  @Nullable Value assumed(String name) {
    return assumed == null ? null : assumed.get(name);
  }

  Instant now() {
    return clock.instant();
  }
}

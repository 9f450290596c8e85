package io.nameplate.edd.exec;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.cip.CipChannel;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reads and writes the variables of one device over one channel. No method blocks. */
public final class Executor {
  private final Parameters parameters;
  private final CipChannel channel;
  private final boolean trustVendorReads;
  private final InstantSource clock;
  private final Turns writers = new Turns();

  /** {@code trustVendorReads} lets READ commands use services that are not known to only read. */
  public Executor(
      Parameters parameters, CipChannel channel, boolean trustVendorReads, InstantSource clock) {
    this.parameters = parameters;
    this.channel = channel;
    this.trustVendorReads = trustVendorReads;
    this.clock = clock;
  }

  public ReadPlan plan(List<String> names) {
    return new ReadPlan(parameters, names, trustVendorReads);
  }

  /** Gives a reading for each of the plan's names, in order. */
  public CompletableFuture<List<Reading>> read(ReadPlan plan, CipChannel.Priority priority) {
    CompletableFuture<List<CipChannel.Outcome>> outcomes =
        plan.reads().isEmpty() ? completedFuture(List.of()) : channel.read(plan.reads(), priority);
    return outcomes.thenApply(each -> plan.evaluate(each, clock.instant()));
  }

  public CompletableFuture<List<Reading>> read(List<String> names) {
    return read(plan(names), CipChannel.Priority.USER);
  }

  /**
   * Gives a status for each assignment. They are written in order, and neighbours that share a
   * command are written by one request. Calls take turns, so that two never change a block at once.
   */
  public CompletableFuture<List<Status>> write(List<Assignment> assignments) {
    return writers.take(
        () -> new Writing(this, assignments).run(),
        () ->
            Collections.nCopies(
                assignments.size(),
                Status.of(Status.Code.OVERLOADED, "too many writes are waiting for this device")));
  }

  Parameters parameters() {
    return parameters;
  }

  CipChannel channel() {
    return channel;
  }
}

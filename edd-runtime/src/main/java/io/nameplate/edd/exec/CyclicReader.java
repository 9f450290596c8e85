package io.nameplate.edd.exec;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Reading;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.channel.Target;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reads variables out of a target's data that came without a request, just as the executor would
 * out of a reply. Safe for any thread.
 */
public final class CyclicReader {
  private final Parameters parameters;
  private final Target source;
  private final Map<String, Optional<ReadPlan>> singles = new ConcurrentHashMap<>();

  public CyclicReader(Parameters parameters, Target source) {
    this.parameters = parameters;
    this.source = source;
  }

  /**
   * Whether the data holds a variable and all that it depends on, and no action has to run for it.
   */
  public boolean gives(String name) {
    return parameters.find(name) != null && single(name).isPresent();
  }

  /** Plans names that it {@link #gives}. */
  public ReadPlan plan(List<String> names) {
    return names.size() == 1 ? single(names.get(0)).orElseThrow() : planOf(names);
  }

  /** A reading for each of the plan's names, in order. */
  public List<Reading> read(ReadPlan plan, Bytes data, Instant time) {
    return new CommandExecutor(
            parameters,
            new Answering(new DeviceChannel.Outcome.Answered(Reply.success(data))),
            false,
            InstantSource.fixed(time))
        .read(plan, DeviceChannel.Priority.POLL)
        .getNow(null);
  }

  private Optional<ReadPlan> single(String name) {
    return singles.computeIfAbsent(
        name,
        key ->
            Optional.of(planOf(List.of(name)))
                .filter(plan -> plan.isPlain() && plan.reads().size() == 1));
  }

  private ReadPlan planOf(List<String> names) {
    Request request = source.request(Bytes.EMPTY);
    return new ReadPlan(parameters, names, names, each -> each.read().request().equals(request));
  }

  /** Answers at once. A plain plan has the one request, and leads to no other. */
  private record Answering(DeviceChannel.Outcome outcome) implements DeviceChannel {
    @Override
    public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
      return completedFuture(List.of(outcome));
    }

    @Override
    public CompletableFuture<Outcome> write(Request request) {
      throw new IllegalStateException("nothing is sent for data that came by itself");
    }
  }
}

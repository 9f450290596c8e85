package io.nameplate.host.network;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.NetworkStatus;
import io.nameplate.edd.value.Status;
import io.nameplate.host.HostException;
import io.nameplate.host.schedule.Rounds;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Asks devices for their neighbours, a few at a time, and keeps the last map in memory. */
public final class NetworkSurvey {
  private final Executor background;
  private final InstantSource clock;
  private final Map<String, NetworkReport> arrived = new HashMap<>();
  private Map<String, NetworkReport> last = Map.of();
  private List<Subject> asked = List.of();
  private @Nullable Instant time;
  private NetworkMap map = new NetworkMap(List.of(), List.of());

  /** A device to ask. See {@link NetworkReport} for the address. */
  public record Subject(
      String name,
      String area,
      String ipAddress,
      Supplier<CompletableFuture<NetworkStatus>> read) {}

  /** {@code time} is when the last survey ended; null before the first has. */
  public record SurveyProgress(boolean running, int done, int total, @Nullable Instant time) {}

  /** The last map, with its time. */
  public record Surveyed(
      @Nullable Instant time, List<NetworkMap.Node> nodes, List<NetworkMap.Cable> cables) {}

  public NetworkSurvey(Executor background, InstantSource clock) {
    this.background = background;
    this.clock = clock;
  }

  /** Starts a survey, unless one is running. */
  public synchronized SurveyProgress start(List<Subject> subjects) {
    if (!progress().running()) {
      asked = List.copyOf(subjects);
      arrived.clear();
      endIfWhole();
      background.execute(() -> new Rounds<>(this::ask, background).start(subjects));
    }
    return progress();
  }

  public synchronized SurveyProgress progress() {
    return new SurveyProgress(arrived.size() < asked.size(), arrived.size(), asked.size(), time);
  }

  public synchronized Surveyed result() {
    return new Surveyed(time, map.nodes(), map.cables());
  }

  private CompletableFuture<?> ask(Subject subject) {
    return completedFuture(subject)
        .thenCompose(each -> each.read().get())
        .handleAsync((status, failure) -> take(subject, status, failure), background);
  }

  private synchronized NetworkReport take(
      Subject subject, @Nullable NetworkStatus status, @Nullable Throwable failure) {
    Throwable cause = failure == null ? null : requireNonNullElse(failure.getCause(), failure);
    // A protocol that tells of no network is not silent.
    String silence =
        cause == null
                || (cause instanceof HostException refused
                    && refused.status().code() == Status.Code.NOT_FOUND)
            ? null
            : String.valueOf(cause.getMessage());
    NetworkReport earlier = last.get(subject.name());
    NetworkReport report =
        new NetworkReport(
            subject.name(),
            subject.area(),
            subject.ipAddress(),
            silence != null && earlier != null ? earlier.status() : status,
            silence);
    arrived.put(subject.name(), report);
    endIfWhole();
    return report;
  }

  private void endIfWhole() {
    if (arrived.size() == asked.size()) {
      last = Map.copyOf(arrived);
      map =
          NeighbourJoin.of(
              asked.stream().map(each -> requireNonNull(arrived.get(each.name()))).toList());
      time = clock.instant();
    }
  }
}

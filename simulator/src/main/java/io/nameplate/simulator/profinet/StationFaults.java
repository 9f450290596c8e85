package io.nameplate.simulator.profinet;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The switches of one station. They may be changed from any thread, at any time. */
public final class StationFaults {
  private final Set<StationFault> active = ConcurrentHashMap.newKeySet();
  private final Set<Integer> ignored = ConcurrentHashMap.newKeySet();
  private final Set<Integer> lostOnce = ConcurrentHashMap.newKeySet();
  private volatile Duration delay = Duration.ZERO;

  StationFaults() {}

  public StationFaults on(StationFault... faults) {
    active.addAll(List.of(faults));
    return this;
  }

  /** Each reply leaves this much later. */
  public StationFaults delay(Duration pause) {
    delay = pause;
    return this;
  }

  /** Requests for records of this index have no effect, and get no reply. */
  public StationFaults ignore(int index) {
    ignored.add(index);
    return this;
  }

  /** The next read of this index takes place, and its reply is lost. */
  public StationFaults loseNextReadReply(int index) {
    lostOnce.add(index);
    return this;
  }

  public StationFaults clear() {
    active.clear();
    ignored.clear();
    lostOnce.clear();
    return delay(Duration.ZERO);
  }

  boolean has(StationFault fault) {
    return active.contains(fault);
  }

  long delayNanos() {
    return delay.toNanos();
  }

  boolean ignores(StationRequest request) {
    return has(StationFault.SILENT) || ignored.contains(request.at().index());
  }

  boolean losesReplyTo(StationRequest request) {
    return request.kind() == StationRequest.Kind.WRITE
        ? has(StationFault.LOST_WRITE_REPLIES)
        : lostOnce.remove(request.at().index());
  }
}

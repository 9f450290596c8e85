package io.nameplate.simulator.adapter;

import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.enip.Frame;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The switches and limits of one adapter. They may be changed at any time, from any thread. */
public final class Faults {
  private final Set<Fault> on = ConcurrentHashMap.newKeySet();
  private final Map<CipPath, CipStatus> errors = new ConcurrentHashMap<>();
  private final Set<CipPath> ignored = ConcurrentHashMap.newKeySet();
  private final AtomicInteger forwarded = new AtomicInteger();
  volatile Duration delay = Duration.ZERO;
  volatile Duration idleTimeout = Duration.ofMinutes(2);
  volatile int messageLimit = Frame.MAX_UNCONNECTED;
  volatile int frameLimit = Integer.MAX_VALUE;
  volatile int connectionSize = 4002;
  volatile int connections = 6;
  volatile int sessions = 20;

  Faults() {}

  public Faults on(Fault fault) {
    on.add(fault);
    return this;
  }

  public Faults off(Fault fault) {
    on.remove(fault);
    return this;
  }

  public boolean has(Fault fault) {
    return on.contains(fault);
  }

  /** Turns every switch off and ends the delay and the errors; the limits stay. */
  public Faults clear() {
    on.clear();
    errors.clear();
    ignored.clear();
    return delay(Duration.ZERO);
  }

  /**
   * Holds back the reply to each CIP request; longer than the client's time-out, it makes replies
   * late.
   */
  public Faults delay(Duration delay) {
    this.delay = delay;
    return this;
  }

  /** Answers every request to this path with this status. */
  public Faults fail(CipPath path, CipStatus status) {
    errors.put(path, status);
    return this;
  }

  /** Never answers a frame that holds a request to this path. */
  public Faults ignore(CipPath path) {
    ignored.add(path);
    return this;
  }

  /** Hangs up on a TCP connection, made from now on, that is idle for this long. */
  public Faults idleTimeout(Duration timeout) {
    idleTimeout = timeout;
    return this;
  }

  /** Refuses an unconnected request or reply of more bytes. */
  public Faults messageLimit(int bytes) {
    messageLimit = bytes;
    return this;
  }

  /** Ignores a frame of more bytes, counting its header. */
  public Faults frameLimit(int bytes) {
    frameLimit = bytes;
    return this;
  }

  /** Refuses a larger connection with 0x01/0x0109 and this size. */
  public Faults connectionSize(int bytes) {
    connectionSize = bytes;
    return this;
  }

  /** Refuses a further connection with 0x01/0x0113. */
  public Faults connections(int most) {
    connections = most;
    return this;
  }

  /** Refuses a further session with encapsulation status 2. */
  public Faults sessions(int most) {
    sessions = most;
    return this;
  }

  @Nullable CipStatus error(CipPath path) {
    return errors.isEmpty() ? null : errors.get(path);
  }

  boolean ignores(CipRequest request) {
    return ignored.contains(request.path())
        || (has(Fault.IGNORES_GET_ATTRIBUTES_ALL)
            && request.service() == CipService.GET_ATTRIBUTES_ALL);
  }

  boolean lacksBuffer() {
    return has(Fault.ROUTER_LACKS_BUFFERS) && forwarded.incrementAndGet() % 2 == 1;
  }
}

package io.nameplate.transport.channel;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The connection to one identified device, for as long as it stays connected. A channel never
 * follows a reconnection, so a request cannot reach a device other than the one it was meant for.
 *
 * <p>No method blocks. A reply with an error status is a normal result.
 */
public interface DeviceChannel {
  /** Who waits for the answer. */
  enum Priority {
    USER,
    POLL
  }

  /**
   * A request that changes nothing in the device, so it may be merged, packed or sent again.
   *
   * @param replyBytes the most data that the reply is expected to hold, or {@link #UNKNOWN}
   * @param patience for a request that the device passes on to one behind it, the least wait for
   *     the reply. Such a read goes by itself, and its silence is not held against the device
   */
  record Read(Request request, int replyBytes, @Nullable Duration patience) {
    public static final int UNKNOWN = -1;

    public Read(Request request, int replyBytes) {
      this(request, replyBytes, null);
    }
  }

  /** How one request ended. */
  sealed interface Outcome {
    /** The device answered, with whatever status. */
    record Answered(Reply reply) implements Outcome {}

    record Failed(Failure failure, String reason) implements Outcome {}
  }

  /** Why there is no reply. */
  enum Failure {
    /** The link was down, and the request did not leave. */
    NOT_CONNECTED,
    /** The queue was full, and the request did not leave. */
    OVERLOADED,
    /** The request is larger than the device can be sent, and did not leave. */
    TOO_LARGE,
    /** The device refused the frame, and not the request in it. */
    REFUSED,
    /** The request left, and no usable answer came: its effect is unknown. */
    NO_ANSWER,
    /** The device has left this read unanswered more than once, while it answered others. */
    IGNORED
  }

  /**
   * Gives an outcome per read, in order; the future never fails. Each is answered by a request that
   * leaves after this call.
   */
  CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority);

  /** Sends a request alone and at most once; the future never fails. */
  CompletableFuture<Outcome> write(Request request);

  /** The same for a request that the device passes on, with the patience of a {@link Read}. */
  default CompletableFuture<Outcome> write(Request request, Duration patience) {
    return write(request);
  }
}

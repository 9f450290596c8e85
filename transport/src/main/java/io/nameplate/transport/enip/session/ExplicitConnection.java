package io.nameplate.transport.enip.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.ExtendedStatus;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.SendData;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The class 3 connection to one device, opened on demand: in the large form, else in the plain one,
 * else not at all.
 */
public final class ExplicitConnection {
  /** Sizes that controllers are known to grant, counting the sequence number. */
  private static final int LARGE = 4002;

  private static final int PLAIN = 504;
  private static final int SMALLEST = 64;

  /**
   * A device that has no connection free is asked again after this long; one without the service,
   * never.
   */
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(30);

  /**
   * ODVA has assigned us no vendor id; a random serial number keeps our connections apart from
   * others'.
   */
  private static final int NO_VENDOR = 0xFFFF;

  private final Route route;
  private final Duration timeout;
  private final Function<CipRequest, CompletableFuture<Outcome>> sender;
  private boolean possible;
  private int size = LARGE;
  private long notBefore = System.nanoTime();
  private @Nullable ForwardOpen open;
  private long requestId;
  private long replyId;
  private int sequence;
  private long lastUsed;
  private boolean expired;

  public ExplicitConnection(
      Route route,
      Duration timeout,
      boolean allowed,
      Function<CipRequest, CompletableFuture<Outcome>> sender) {
    this.route = route;
    this.timeout = timeout;
    this.sender = sender;
    possible = allowed;
  }

  public boolean isOpen() {
    return open != null;
  }

  public boolean isAvailable() {
    return isOpen() || (possible && System.nanoTime() - notBefore >= 0);
  }

  /** The most bytes in a request or reply; 0 while it is closed. */
  public int limit() {
    return open == null ? 0 : open.size() - SendData.Connected.SEQUENCE_BYTES;
  }

  public long replyId() {
    return replyId;
  }

  public long lastUsed() {
    return lastUsed;
  }

  /** Makes it due for closing. */
  public void expire() {
    lastUsed -= RETRY_NANOS;
    expired = true;
  }

  public boolean isExpired() {
    return expired;
  }

  public SendData envelope(CipRequest request) {
    lastUsed = System.nanoTime();
    sequence = (sequence + 1) & 0xFFFF;
    return new SendData.Connected(requestId, sequence, request.encode());
  }

  /** Completes with whether it is open. */
  public CompletableFuture<Boolean> open() {
    if (isOpen() || !isAvailable()) {
      return completedFuture(isOpen());
    }
    ForwardOpen request =
        new ForwardOpen(
            newTriad(), ThreadLocalRandom.current().nextLong(1, 1L << 32), size, route, timeout);
    return sender
        .apply(request.encode())
        .thenCompose(
            outcome -> {
              if (outcome instanceof Outcome.Answered answered
                  && CipReply.of(answered).status().isSuccess()) {
                accepted(request, answered.reply().data());
              } else if (outcome instanceof Outcome.Failed failed
                  && (failed.failure() == DeviceChannel.Failure.NO_ANSWER
                      || failed.failure() == DeviceChannel.Failure.IGNORED)) {
                unanswered();
              } else {
                refused(
                    outcome instanceof Outcome.Answered answered
                        ? CipReply.of(answered).status()
                        : GeneralStatus.CONNECTION_FAILURE.status());
              }
              return open();
            });
  }

  /** A new one each time: the device may still hold a connection that we could not close. */
  public static ForwardOpen.Triad newTriad() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new ForwardOpen.Triad(
        random.nextInt(1, 0x10000), NO_VENDOR, random.nextLong(1, 1L << 32));
  }

  private void accepted(ForwardOpen request, Bytes data) {
    try {
      ForwardOpen.Accepted accepted = ForwardOpen.Accepted.decode(data);
      requestId = accepted.requestId();
      replyId = accepted.replyId();
      lastUsed = System.nanoTime();
      open = request;
      expired = false;
    } catch (MalformedException e) {
      possible = false;
    }
  }

  /** Each refusal lowers the size or ends the attempts. */
  private void refused(CipStatus status) {
    int offered =
        status.is(ExtendedStatus.INVALID_CONNECTION_SIZE) && status.extended().size() > 1
            ? status.extended().get(1)
            : 0;
    if (offered >= SMALLEST && offered < size) {
      size = offered;
    } else if (size > ForwardOpen.MAX_SIZE && !status.is(ExtendedStatus.OUT_OF_CONNECTIONS)) {
      size = PLAIN;
    } else {
      possible =
          !status.is(GeneralStatus.SERVICE_NOT_SUPPORTED)
              && !status.is(GeneralStatus.PATH_DESTINATION_UNKNOWN);
      notBefore = System.nanoTime() + RETRY_NANOS;
      size = LARGE;
    }
  }

  /** Each attempt holds up the device's other requests for a time-out. */
  private void unanswered() {
    if (size > ForwardOpen.MAX_SIZE) {
      size = PLAIN;
    } else {
      notBefore = System.nanoTime() + 10 * RETRY_NANOS;
    }
  }

  /** Whatever the device answers, the connection is over: some say that they never knew it. */
  public CompletableFuture<?> close() {
    ForwardOpen closing = open;
    open = null;
    return closing == null ? completedFuture(null) : sender.apply(closing.encodeClose());
  }
}

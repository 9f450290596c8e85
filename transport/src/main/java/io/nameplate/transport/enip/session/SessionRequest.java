package io.nameplate.transport.enip.session;

import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.SendData;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One message that a session is to send, and the means to know its reply. */
public final class SessionRequest {
  /** Who answers, which decides what silence means. */
  public enum Target {
    /** The addressed node: silence ends the session. */
    NODE,
    /** A device behind it. */
    ROUTED,
    /** A device behind it that may well be absent, for which no other request waits. */
    DOUBTFUL
  }

  public final SendData envelope;
  final Target target;
  public final Duration timeout;
  public final CompletableFuture<Outcome> outcome = new CompletableFuture<>();

  /** Asked just before the message leaves. */
  public BooleanSupplier wanted = () -> true;

  /** Whether silence may mean only that the device ignores this one message. */
  public boolean mayBeIgnored;

  /** Whether nothing came within its time-out. */
  public boolean timedOut;

  /** The wait that a failure names: for a probe, that of the request before it. */
  Duration reportedWait;

  /** How long the router has to show that it is still there, if the device behind it is silent. */
  public Duration routerWait;

  /** The connection id that a connected reply should carry. */
  public long replyId;

  public long context;
  public long sentAt;
  long deadline;
  @Nullable Future<?> timer;
  public @Nullable SendData reply;

  public SessionRequest(SendData envelope, Target target, Duration timeout) {
    this.envelope = envelope;
    this.target = target;
    this.timeout = timeout;
    routerWait = timeout;
    reportedWait = timeout;
  }

  /**
   * Asks the same device whether it is still there, after this request got no answer. The wait is
   * short, since it adds to the time in which a dead device is noticed.
   */
  public SessionRequest probe(SendData message, Target who) {
    SessionRequest probe = new SessionRequest(message, who, probeWait(timeout));
    probe.reportedWait = timeout;
    return probe;
  }

  public static Duration probeWait(Duration timeout) {
    return timeout.dividedBy(4);
  }

  /** Whether a frame answers this call; {@code reply} is null in a frame with an error status. */
  boolean isAnsweredBy(Frame frame, @Nullable SendData reply) {
    if (frame.command() != envelope.command()) {
      return false;
    }
    if (!(envelope instanceof SendData.Connected sent)) {
      return frame.context() == context;
    }
    // Connected replies need not repeat the context, and some stacks repeat the request's id.
    return reply instanceof SendData.Connected got
        ? got.sequence() == sent.sequence()
            && (got.connectionId() == replyId || got.connectionId() == sent.connectionId())
        : frame.context() == context || frame.context() == 0;
  }

  void finish(Outcome result) {
    if (timer != null) {
      timer.cancel(false);
    }
    outcome.complete(result);
  }
}

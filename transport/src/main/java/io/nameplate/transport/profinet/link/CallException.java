package io.nameplate.transport.profinet.link;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.net.Sockets;
import java.time.Duration;
import java.util.concurrent.CompletionException;

/** Ends a run of calls with the outcome that the request behind them gets. */
final class CallException extends RuntimeException {
  private final transient Outcome outcome;
  private final boolean isSilence;

  CallException(Outcome outcome) {
    this(outcome, false);
  }

  CallException(Failure failure, String reason) {
    this(new Outcome.Failed(failure, reason));
  }

  private CallException(Outcome outcome, boolean isSilence) {
    super(textOf(outcome), null, false, false);
    this.outcome = outcome;
    this.isSilence = isSilence;
  }

  static CallException silence(Duration timeout) {
    return new CallException(
        new Outcome.Failed(Failure.NO_ANSWER, "no answer within " + timeout.toMillis() + " ms"),
        true);
  }

  /** The device has refused something that the request needs first. */
  static CallException refusal(String what, Reply reply) {
    DeviceStatus status = reply.deviceStatus();
    return new CallException(
        new Outcome.Answered(
            new Reply.Plain(
                new DeviceStatus(status.code(), status.id(), what + status.text(), status.cause()),
                Bytes.EMPTY)));
  }

  /** Whatever a future has failed with. */
  static CallException of(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException
            ? requireNonNullElse(failure.getCause(), failure)
            : failure;
    return cause instanceof CallException known
        ? known
        : new CallException(Failure.NO_ANSWER, Sockets.describe(cause));
  }

  static String textOf(Outcome outcome) {
    return outcome instanceof Outcome.Failed failed
        ? failed.reason()
        : ((Outcome.Answered) outcome).reply().deviceStatus().text();
  }

  Outcome outcome() {
    return outcome;
  }

  String reason() {
    return textOf(outcome);
  }

  boolean isSilence() {
    return isSilence;
  }

  /** The same for a write that has not left, whatever became of the calls before it. */
  CallException beforeWrite() {
    return outcome instanceof Outcome.Failed
        ? new CallException(Failure.NOT_CONNECTED, "not sent: " + reason())
        : this;
  }

  /** The same for a call that follows a write, whose effect is then unknown. */
  CallException afterWrite() {
    return outcome instanceof Outcome.Failed failed && failed.failure() != Failure.NO_ANSWER
        ? new CallException(Failure.NO_ANSWER, reason())
        : this;
  }
}

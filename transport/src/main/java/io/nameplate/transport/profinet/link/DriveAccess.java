package io.nameplate.transport.profinet.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.profinet.DriveParameter;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.ProfinetTarget;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * PROFIdrive's parameter channel: a request is written to a record, and the answer read from it.
 * Each request has one parameter, since some drives take no more.
 */
final class DriveAccess {
  private final StationCalls calls;
  private final DeviceAccessAr ar;
  private int reference;

  DriveAccess(StationCalls calls, DeviceAccessAr ar) {
    this.calls = calls;
    this.ar = ar;
  }

  CompletableFuture<DriveParameter.Answer> read(ProfinetTarget.Drive target) {
    return read(target, System.nanoTime() + calls.timeout().toNanos());
  }

  /** Reads it first: that shows the format that the drive wants, and that the listed type fits. */
  CompletableFuture<DriveParameter.Answer> change(
      ProfinetTarget.Drive target, Bytes value, Supplier<CompletableFuture<UUID>> prepare) {
    return read(target)
        .exceptionally(
            failure -> {
              throw CallException.of(failure).beforeWrite();
            })
        .thenCompose(
            old -> {
              if (!old.deviceStatus().isSuccess()) {
                throw CallException.refusal("not sent: ", old);
              }
              Bytes request =
                  target
                      .parameter()
                      .changeRequest(nextReference(), target.at().slot(), old.format(), value);
              return prepare
                  .get()
                  .thenCompose(
                      id ->
                          calls
                              .once(new IoCall.WriteRecord(id, target.at(), request))
                              .thenCompose(taken -> fetch(target, request, id, taken, () -> false))
                              .thenApply(result -> answerIn(target, request, result)));
            });
  }

  /**
   * A drive gives its answer once. If that datagram may have been lost, the request is made anew.
   */
  private CompletableFuture<DriveParameter.Answer> read(
      ProfinetTarget.Drive target, long deadline) {
    Bytes request = target.parameter().readRequest(nextReference(), target.at().slot());
    return ar.open()
        .thenCompose(
            id ->
                calls
                    .repeat(
                        new IoCall.WriteRecord(id, target.at(), request),
                        true,
                        DriveAccess::isNotReady)
                    .thenCompose(taken -> fetch(target, request, id, taken, calls::wasRepeated)))
        .thenCompose(
            result ->
                isNotReady(result) && calls.wasRepeated() && System.nanoTime() - deadline < 0
                    ? read(target, deadline)
                    : completedFuture(answerIn(target, request, result)));
  }

  /** Reads the record until it holds the answer, or that {@code isLost}. */
  private CompletableFuture<IoCall.Result> fetch(
      ProfinetTarget.Drive target,
      Bytes request,
      UUID id,
      IoCall.Result taken,
      BooleanSupplier isLost) {
    ar.used(taken);
    if (!taken.status().isSuccess()) {
      throw CallException.refusal("the drive's parameter channel: ", taken);
    }
    return calls
        .repeat(
            new IoCall.ReadRecord(id, target.at()),
            true,
            result ->
                (result.status().isStateConflict()
                        ? !isLost.getAsBoolean()
                        : result.status().isBusy())
                    || (result.status().isSuccess()
                        && target.parameter().answerTo(request, result.data()).isEmpty()))
        .handle(
            (result, failure) -> {
              if (failure != null) {
                throw CallException.of(failure).afterWrite();
              }
              ar.used(result);
              return result;
            });
  }

  private static DriveParameter.Answer answerIn(
      ProfinetTarget.Drive target, Bytes request, IoCall.Result result) {
    return Optional.of(result)
        .filter(each -> each.status().isSuccess())
        .flatMap(each -> target.parameter().answerTo(request, each.data()))
        .orElseThrow(
            () ->
                new CallException(
                    Failure.NO_ANSWER,
                    "the drive took the request, and gave no answer to it"
                        + (result.status().isSuccess() ? "" : ": " + result.deviceStatus())));
  }

  private static boolean isNotReady(IoCall.Result result) {
    return result.status().isBusy() || result.status().isStateConflict();
  }

  private int nextReference() {
    reference = reference % 255 + 1;
    return reference;
  }
}

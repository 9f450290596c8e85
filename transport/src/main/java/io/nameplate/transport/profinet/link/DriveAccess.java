package io.nameplate.transport.profinet.link;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.profinet.DriveParameter;
import io.nameplate.transport.profinet.IoCall;
import io.nameplate.transport.profinet.ProfinetTarget;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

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
    Bytes request = target.parameter().readRequest(nextReference(), target.at().slot());
    return ar.open()
        .thenCompose(
            id ->
                answer(
                    target,
                    request,
                    id,
                    calls.repeat(
                        new IoCall.WriteRecord(id, target.at(), request),
                        true,
                        DriveAccess::isNotReady)));
  }

  /** Reads it first: that shows the format that the drive wants, and that the listed type fits. */
  CompletableFuture<DriveParameter.Answer> change(
      ProfinetTarget.Drive target, Bytes value, Runnable lastCheck) {
    return read(target)
        .thenCompose(
            old -> {
              if (!old.deviceStatus().isSuccess()) {
                throw CallException.refusal("not sent: ", old);
              }
              return ar.open()
                  .thenApply(
                      id -> {
                        lastCheck.run();
                        return Map.entry(
                            id,
                            target
                                .parameter()
                                .changeRequest(
                                    nextReference(), target.at().slot(), old.format(), value));
                      });
            })
        .exceptionally(
            failure -> {
              throw CallException.of(failure).beforeWrite();
            })
        .thenCompose(
            ready ->
                answer(
                    target,
                    ready.getValue(),
                    ready.getKey(),
                    calls.once(
                        new IoCall.WriteRecord(ready.getKey(), target.at(), ready.getValue()))));
  }

  private CompletableFuture<DriveParameter.Answer> answer(
      ProfinetTarget.Drive target,
      Bytes request,
      UUID id,
      CompletableFuture<IoCall.Result> written) {
    DriveParameter parameter = target.parameter();
    return written
        .thenCompose(
            taken -> {
              ar.used(taken);
              if (!taken.status().isSuccess()) {
                throw CallException.refusal("the drive's parameter channel: ", taken);
              }
              return calls.repeat(
                  new IoCall.ReadRecord(id, target.at()),
                  true,
                  result ->
                      isNotReady(result)
                          || (result.status().isSuccess()
                              && parameter.answerTo(request, result.data()).isEmpty()));
            })
        .thenApply(
            result -> {
              ar.used(result);
              return Optional.of(result)
                  .filter(each -> each.status().isSuccess())
                  .flatMap(each -> parameter.answerTo(request, each.data()))
                  .orElseThrow(
                      () ->
                          new CallException(
                              Failure.NO_ANSWER,
                              "the drive took the request, and gave no answer to it"
                                  + (result.status().isSuccess()
                                      ? ""
                                      : ": " + result.deviceStatus())));
            });
  }

  private static boolean isNotReady(IoCall.Result result) {
    return result.status().isBusy() || result.status().isStateConflict();
  }

  private int nextReference() {
    reference = reference % 255 + 1;
    return reference;
  }
}

package io.nameplate.edd.exec;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.model.Command;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The executor's only way to change a device. Whoever hands one out rules on each request, and sees
 * to it that the device has one writer at a time.
 */
@FunctionalInterface
public interface Sender {
  /** For methods that run by themselves, such as read actions and GetHealthStatus. */
  Sender READ_ONLY = write -> completedFuture(Result.refused(WriteRequests.READ_ONLY));

  /**
   * A request that may change the device.
   *
   * @param method the method or action that sends it; null if it carries a user's assignments
   * @param changes the variables that it sets on purpose; a method's are without secrets
   */
  record Write(
      Request request, Command command, @Nullable String method, List<Assignment> changes) {
    public Write {
      changes = List.copyOf(changes);
    }

    /** What an outcome means for this command. A warning says that the device took it. */
    public Result answered(DeviceChannel.Outcome outcome) {
      Status status = ResponseCodes.statusOf(outcome, command);
      return new Result(
          status.isBad()
              ? status
              : new Status(Status.Code.GOOD, status.detail(), status.deviceStatus()),
          outcome);
    }
  }

  /** {@code outcome} is null if the request was not handed to the link. */
  record Result(Status status, DeviceChannel.@Nullable Outcome outcome) {
    public static Result refused(Status why) {
      return new Result(why, null);
    }
  }

  /** Sends a request at most once. The future never fails. */
  CompletableFuture<Result> send(Write write);
}

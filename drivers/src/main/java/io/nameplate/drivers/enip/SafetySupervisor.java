package io.nameplate.drivers.enip;

import io.nameplate.drivers.DriverException;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Asks a device whether it has the object that every CIP Safety device has. */
final class SafetySupervisor {
  static final int CLASS = 0x39;

  /** The class's revision, and the instance's Device Status and Exception Status. */
  private static final List<DeviceChannel.Read> PROBES =
      Stream.of(CipPath.of(CLASS, 1, 11), CipPath.of(CLASS, 1, 12), CipPath.of(CLASS, 0, 1))
          .map(path -> new DeviceChannel.Read(CipRequest.get(path), 2))
          .toList();

  /** Connection failure, no resources, and a conflict with the object's or the device's state. */
  private static final Set<Integer> NOT_NOW = Set.of(0x01, 0x02, 0x0C, 0x10);

  private SafetySupervisor() {}

  /** The future fails with a {@link DriverException} if the answers leave it open. */
  static CompletableFuture<Boolean> isIn(DeviceChannel channel) {
    return channel
        .read(PROBES, DeviceChannel.Priority.USER)
        .thenApply(
            outcomes -> {
              List<Status> answers = outcomes.stream().map(Status::of).toList();
              if (answers.stream().anyMatch(Status::isGood)) {
                return true;
              }
              for (int i = 0; i < answers.size(); i++) {
                // A safety device must answer these. Others may ignore an object that they lack.
                if (outcomes.get(i) instanceof DeviceChannel.Outcome.Failed failed
                    && failed.failure() == DeviceChannel.Failure.IGNORED) {
                  continue;
                }
                Status answer = answers.get(i);
                DeviceStatus device = answer.deviceStatus();
                // Some devices refuse the whole frame for an object that they lack.
                if (answer.code() != Status.Code.DEVICE_ERROR
                    || (device != null && NOT_NOW.contains(device.code()))) {
                  throw new DriverException(
                      Status.Code.NOT_CONNECTED,
                      "not sent, since the device has not said whether it is a CIP Safety device: "
                          + answer.detail());
                }
              }
              return false;
            });
  }
}

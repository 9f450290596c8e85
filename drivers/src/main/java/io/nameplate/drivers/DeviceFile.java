package io.nameplate.drivers;

import io.nameplate.packages.LoadResult;
import io.nameplate.transport.channel.DeviceChannel;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A description that a device may keep of itself. */
public interface DeviceFile {
  /** The same for all devices that the same file describes. */
  String name();

  /** Empty if the device offers none. Nothing in the device changes. */
  CompletableFuture<Optional<byte[]>> fetch(DeviceChannel channel);

  /** One for another product is refused, so that a device cannot describe its neighbours. */
  LoadResult read(byte[] content);
}

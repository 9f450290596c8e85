package io.nameplate.drivers.enip;

import io.nameplate.drivers.DeviceFile;
import io.nameplate.packages.LoadResult;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;

/** The EDS in a device's File object. */
record UploadedEds(DeviceIdentity identity) implements DeviceFile.Whole {
  @Override
  public String name() {
    return EdsUpload.fileName(identity);
  }

  @Override
  public CompletableFuture<Content> fetch(DeviceChannel channel, IntConsumer percent) {
    return EdsUpload.fetch(channel)
        .thenApply(file -> new Content(file.map(Bytes::copyOf).orElse(Bytes.EMPTY), ""));
  }

  @Override
  public LoadResult read(byte[] content) {
    return EdsUpload.describe(identity, content);
  }
}

package io.nameplate.server.enip.opcua;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.NetworkStatus;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.transport.channel.DeviceChannel;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The latest network status of each connection, so that a device's nodes share their reads. */
final class NetworkSamples {
  /** The status is null if the read failed. */
  record Sample(@Nullable NetworkStatus network, Status status, Instant time) {}

  private static final Duration RENEW_AFTER = Duration.ofSeconds(1);

  /** By channel, so that nothing read from one unit is shown for the next. */
  private final Map<DeviceChannel, Reads> byChannel =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Completes after a read that started after this call, and never fails. */
  CompletableFuture<?> refresh(Device device) {
    return device
        .channel()
        .<CompletableFuture<?>>map(channel -> of(channel).next(device))
        .orElse(completedFuture(null));
  }

  /** Null before the first answer. A subscription keeps it fresh by asking. */
  @Nullable Sample latest(Device device, DeviceChannel channel) {
    Reads reads = of(channel);
    Sample latest = reads.latest;
    if (reads.isIdle()
        && (latest == null || latest.time().plus(RENEW_AFTER).isBefore(Instant.now()))) {
      reads.next(device);
    }
    return latest;
  }

  private Reads of(DeviceChannel channel) {
    return byChannel.computeIfAbsent(channel, key -> new Reads());
  }

  /** At most one read is under way, and one waits for it. */
  private static final class Reads {
    volatile @Nullable Sample latest;
    private CompletableFuture<?> last = completedFuture(null);
    private boolean isWaiting;

    synchronized boolean isIdle() {
      return last.isDone();
    }

    CompletableFuture<?> next(Device device) {
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      CompletableFuture<?> before;
      synchronized (this) {
        if (isWaiting) {
          return last;
        }
        isWaiting = true;
        before = last;
        last = done;
      }
      before
          .thenCompose(previous -> start(device))
          .whenComplete(
              (network, failure) -> {
                latest =
                    new Sample(
                        network,
                        failure == null ? Status.GOOD : HostException.statusOf(failure),
                        Instant.now());
                done.complete(true);
              });
      return done;
    }

    private CompletableFuture<NetworkStatus> start(Device device) {
      synchronized (this) {
        isWaiting = false;
      }
      return device.readNetwork();
    }
  }
}

package io.nameplate.drivers;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The links and scans of one protocol in one plant. Only {@link #close} blocks. */
public interface DriverNetwork extends AutoCloseable {
  /**
   * Starts to connect, and keeps the link up until it is closed. The listener may be called before
   * this returns.
   *
   * @param parent for a child, its parent's channel; the link is closed when that one ends
   */
  Link open(DriverSettings settings, @Nullable DeviceChannel parent, Link.Listener listener);

  /** Finds the devices at the targets' addresses. Cancelling the future stops the scan. */
  default CompletableFuture<List<Discovered>> scan(
      List<ScanTarget> targets, Duration timeout, ScanListener progress) {
    return failedFuture(new IOException("the protocol has no scan"));
  }

  /**
   * Asked of every protocol for every device, at each connection and with each check of its health.
   * If the future fails, the children stay as they are.
   *
   * @param seek whether to look behind a device whose settings do not ask for it
   */
  default CompletableFuture<List<Child>> childrenOf(ConnectedDevice parent, boolean seek) {
    return completedFuture(List.of());
  }

  /** Ends scans and closes every link. */
  @Override
  void close();
}

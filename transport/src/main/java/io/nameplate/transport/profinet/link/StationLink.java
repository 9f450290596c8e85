package io.nameplate.transport.profinet.link;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.channel.LinkOptions;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.EventLoops;
import io.nameplate.transport.net.HostNames;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keeps up the session with a station, and starts another when that is lost. */
final class StationLink extends SlotLink {
  private final RpcSocket socket;
  private final DeviceAddress address;
  private final HostNames names;
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private @Nullable StationSession session;
  private volatile @Nullable InetSocketAddress reached;

  StationLink(
      RpcSocket socket,
      DeviceAddress address,
      HostNames names,
      LinkOptions options,
      Listener listener) {
    super(socket.loop(), options, listener);
    this.socket = socket;
    this.address = address;
    this.names = names;
  }

  @Override
  public @Nullable InetSocketAddress reached() {
    return reached;
  }

  /** Completes when it is closed and holds no AR. */
  CompletableFuture<?> released() {
    return released;
  }

  @Override
  protected void connect() {
    if (address.hostName() == null) {
      connect(address.socketAddress());
      return;
    }
    names
        .resolve(address)
        .whenComplete(
            (found, failure) ->
                EventLoops.tryExecute(
                    loop,
                    () -> {
                      if (failure == null) {
                        reached = found.socketAddress();
                        connect(found.socketAddress());
                      } else {
                        lost(
                            String.valueOf(
                                requireNonNullElse(failure.getCause(), failure).getMessage()));
                      }
                    }));
  }

  @Override
  protected void stop() {
    if (session == null) {
      released.complete(true);
    } else {
      session.end("the link was closed");
      session.released().thenRun(() -> released.complete(true));
    }
  }

  private void connect(InetSocketAddress at) {
    if (isClosed()) {
      return;
    }
    StationSession opened = new StationSession(socket, at, options, counters);
    session = opened;
    opened.watch(
        () -> {
          String reason = opened.endedBy();
          SlotChannel channel = channel();
          if (reason != null) {
            lost(reason);
          } else if (channel != null && !channel.isAsPlugged()) {
            opened.end("the station's submodules have changed");
          }
        });
    opened
        .submit(Priority.USER, counters, opened.survey()::identifyStation)
        .whenComplete(
            (found, failure) -> {
              if (failure != null) {
                opened.end(CallException.of(failure).reason());
              } else if (opened.endedBy() == null) {
                connected(opened, found);
              }
            });
  }
}

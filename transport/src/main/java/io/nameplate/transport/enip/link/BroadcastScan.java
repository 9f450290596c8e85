package io.nameplate.transport.enip.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.ListIdentity;
import io.nameplate.transport.enip.session.FrameCodec;
import io.nameplate.transport.enip.session.FrameSockets;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanTarget;
import io.nameplate.transport.net.Sockets;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Asks the network of one local address who is there. A device with an address of another subnet is
 * listed, and never contacted.
 */
final class BroadcastScan {
  /** The range that devices honour for the delay of their answers. */
  private static final int LEAST_DELAY_MILLIS = 500;

  private static final int MOST_DELAY_MILLIS = 2000;

  private static final int ALL_HOSTS = 0xFFFF_FFFF;

  private final EnipNetwork network;
  private final InterfaceAddress local;
  private final int port;
  private final Duration wait;
  private final int mask;
  private final int subnet;
  private final Map<DeviceAddress, CompletableFuture<Optional<DeviceIdentity>>> answers =
      new TreeMap<>();

  BroadcastScan(EnipNetwork network, InterfaceAddress local, int port, Duration wait) {
    this.network = network;
    this.local = local;
    this.port = port;
    this.wait = wait;
    mask = (int) (-1L << (32 - local.getNetworkPrefixLength()));
    subnet = ByteBuffer.wrap(local.getAddress().getAddress()).getInt() & mask;
  }

  /** The addresses of an interface that have a subnet to broadcast to. */
  static List<InterfaceAddress> subnets(String interfaceName) {
    try {
      NetworkInterface found = NetworkInterface.getByName(interfaceName);
      if (found == null) {
        String names =
            NetworkInterface.networkInterfaces()
                .map(NetworkInterface::getName)
                .sorted()
                .collect(Collectors.joining(", "));
        throw new IllegalArgumentException(
            "no network interface with an address is named \""
                + interfaceName
                + "\"; there are: "
                + names);
      }
      List<InterfaceAddress> subnets =
          found.getInterfaceAddresses().stream()
              .filter(
                  address ->
                      address.getAddress() instanceof Inet4Address
                          && address.getNetworkPrefixLength() < 31)
              .toList();
      if (subnets.isEmpty() || !found.isUp()) {
        throw new IllegalArgumentException(
            "the network interface "
                + interfaceName
                + (subnets.isEmpty() ? " has no IPv4 subnet" : " is down"));
      }
      return subnets;
    } catch (SocketException e) {
      throw new UncheckedIOException("cannot list the network interfaces: " + e.getMessage(), e);
    }
  }

  CompletableFuture<List<Discovered>> run(EventLoop loop) {
    CompletableFuture<Void> over = new CompletableFuture<>();
    int delay =
        (int) Math.max(LEAST_DELAY_MILLIS, Math.min(MOST_DELAY_MILLIS, wait.toMillis() / 2));
    ChannelFuture bound =
        FrameSockets.bind(loop, new InetSocketAddress(local.getAddress(), 0), true, this::received);
    ChannelFutureListener sent =
        done -> {
          long listen = done.isSuccess() ? Math.max(wait.toMillis(), delay * 3L / 2) : 0;
          loop.schedule(
              () -> {
                done.channel().close();
                return done.isSuccess()
                    ? over.complete(null)
                    : over.completeExceptionally(failure(done.cause()));
              },
              listen,
              TimeUnit.MILLISECONDS);
        };
    Sockets.whenDone(
        bound,
        done -> {
          if (done.isSuccess()) {
            // A device of another subnet takes only this form for a broadcast. Not every system
            // sends it.
            if (!local.getAddress().isLoopbackAddress()) {
              bound
                  .channel()
                  .write(
                      FrameCodec.datagram(
                          ListIdentity.request(delay, 0),
                          new DeviceAddress(ALL_HOSTS, port).socketAddress()));
            }
            bound
                .channel()
                .writeAndFlush(
                    FrameCodec.datagram(
                        ListIdentity.request(delay, 0),
                        new DeviceAddress(subnet | ~mask, port).socketAddress()))
                .addListener(sent);
          } else {
            over.completeExceptionally(failure(done.cause()));
          }
        });
    return over.thenCompose(
        closed ->
            EnipNetwork.gather(
                answers.entrySet().stream()
                    .map(
                        answer ->
                            answer
                                .getValue()
                                .thenApply(
                                    identity ->
                                        identity.stream()
                                            .map(
                                                known ->
                                                    new Discovered(
                                                        Endpoint.of(answer.getKey(), Route.DIRECT),
                                                        known,
                                                        isInSubnet(answer.getKey())))
                                            .toList()))
                    .toList()));
  }

  private IOException failure(Throwable cause) {
    return new IOException(
        "cannot broadcast from "
            + local.getAddress().getHostAddress()
            + ": "
            + Sockets.describe(cause),
        cause);
  }

  private void received(DeviceAddress sender, Frame frame) {
    if (frame.command() == Frame.LIST_IDENTITY && answers.size() < ScanTarget.MAX_ADDRESSES) {

      answers.computeIfAbsent(
          new DeviceAddress(sender.ip(), port),
          address -> {
            Optional<DeviceIdentity> identity =
                AddressScan.identity(frame).map(CipIdentity::toDeviceIdentity);
            return identity.isPresent() || !isInSubnet(address)
                ? completedFuture(identity)
                : network
                    .identify(address, Route.DIRECT, wait)
                    .handle((read, failure) -> Optional.ofNullable(read));
          });
    }
  }

  private boolean isInSubnet(DeviceAddress address) {
    return (address.ip() & mask) == subnet;
  }
}

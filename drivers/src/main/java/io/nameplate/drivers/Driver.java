package io.nameplate.drivers;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.value.Status;
import io.nameplate.packages.Description;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.channel.Target;
import io.netty.channel.EventLoopGroup;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * All that the host needs to know of a protocol. A driver has no state, and no method blocks.
 * {@link java.util.ServiceLoader} finds the drivers, so one comes in as a class and a line in
 * {@code META-INF/services}.
 */
public interface Driver {
  /** The scheme of its addresses, in lower case. It is stored with each device. */
  String protocol();

  int defaultPort();

  /** For a protocol whose devices are only ever children: what to tell a user who names one. */
  default Optional<String> whyNoAddress() {
    return Optional.empty();
  }

  /** Called at most once for each plant. It contacts nothing. */
  DriverNetwork start(EventLoopGroup threads);

  /**
   * The keys of a device that this driver reads and that hold one text. Each gives the text as
   * {@link DriverSettings#keys} will have it, or throws {@link IllegalArgumentException} with words
   * for the user.
   */
  default Map<String, UnaryOperator<String>> keys() {
    return Map.of();
  }

  /** Whether a request that a user composed is one of this protocol. */
  default boolean takes(Request raw) {
    return false;
  }

  /**
   * The protocol's one table of what a request does. In doubt it gives the stricter effect.
   *
   * @param described whether the description has a command for this very request
   */
  Effect effectOf(Request request, boolean described);

  /** The effect of writing, by whatever request, the values that a target reads. */
  default Effect effectOfValuesAt(Target read) {
    return Effect.SETTING;
  }

  /** A protocol that takes raw requests tells more exactly what they can touch. */
  default RequestReach reachOf(
      Request request, DeviceDescription description, Parameters parameters) {
    return new RequestReach.Anywhere(description);
  }

  /** Reads the device's network objects now. The future may fail with a {@link DriverException}. */
  default CompletableFuture<NetworkStatus> networkOf(DeviceChannel channel) {
    return failedFuture(
        new DriverException(
            Status.Code.NOT_FOUND, "only an EtherNet/IP or PROFINET device tells of its network"));
  }

  /** Such as {@code CIP Safety}, for messages. */
  String safetyProfile();

  /**
   * Asked before the first write over each connection. The future fails with a {@link
   * DriverException} if the answers leave it open.
   */
  CompletableFuture<Boolean> isSafetyDevice(DeviceChannel channel);

  /** The health of a device whose description has no method for it; empty if the link is lost. */
  CompletableFuture<Optional<Health>> diagnose(
      ConnectedDevice device, DeviceChannel.Priority priority);

  /**
   * Whether a request to a device of any protocol would be passed on to a child of this one. Only
   * the child's own link may send such a request, and its data is never shown as the parent's.
   */
  default boolean reachesChild(ConnectedDevice parent, Request request) {
    return false;
  }

  /**
   * The description of one device, where it takes more than the file: its settings or what it has
   * said of itself. Equal ids must mean equal content.
   */
  default Description describe(
      Description matched, DeviceIdentity identity, Map<String, Object> keys) {
    return matched;
  }

  /** What a device may give of itself: at most one file of each kind. This contacts nothing. */
  default List<DeviceFile> filesOf(DeviceIdentity identity, Map<String, Object> keys) {
    return List.of();
  }

  /**
   * The ways to get a device's inputs cyclically, to be tried in turn. This may read files.
   *
   * @throws DriverException if there is none
   */
  default List<InputSource> inputsOf(ConnectedDevice device, Link link) {
    throw new DriverException("the protocol has no cyclic inputs");
  }
}

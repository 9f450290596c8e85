package io.nameplate.drivers.profinet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Driver;
import io.nameplate.drivers.DriverNetwork;
import io.nameplate.drivers.Effect;
import io.nameplate.drivers.Health;
import io.nameplate.drivers.NetworkStatus;
import io.nameplate.packages.Description;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.packages.gsdml.ListedParameter;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.net.HostNames;
import io.nameplate.transport.profinet.DriveParameter;
import io.nameplate.transport.profinet.ProfinetTarget;
import io.nameplate.transport.profinet.RecordAddress;
import io.nameplate.transport.profinet.RpcPacket;
import io.nameplate.transport.profinet.SlotContent;
import io.nameplate.transport.profinet.link.ProfinetNetwork;
import io.nameplate.transport.profinet.link.SlotChannel;
import io.netty.channel.EventLoopGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToIntFunction;

/** PROFINET IO, as a supervisor beside the controller. */
public final class ProfinetDriver implements Driver {
  /** The key that lists PROFIdrive parameters. */
  public static final String DRIVE = "drive";

  /** As the number of an API, and as a profile in I&M0. */
  private static final int PROFISAFE = 0x3E00;

  /**
   * The fault counter's reset, the control word, and those that load, store or reset a drive's
   * settings.
   */
  private static final Set<Integer> DRIVE_COMMANDS = Set.of(952, 967, 970, 971, 972, 976, 977);

  @Override
  public String protocol() {
    return SlotContent.PROTOCOL;
  }

  @Override
  public int defaultPort() {
    return RpcPacket.PORT;
  }

  @Override
  public DriverNetwork start(EventLoopGroup threads) {
    return new StationNetwork(new ProfinetNetwork(threads, HostNames.SYSTEM));
  }

  @Override
  public Effect effectOf(Request request, boolean described) {
    ProfinetTarget target = ProfinetTarget.of(request);
    if (!target.writes()) {
      return Effect.READ;
    }
    if (target instanceof ProfinetTarget.Drive drive) {
      return DRIVE_COMMANDS.contains(drive.parameter().number()) ? Effect.COMMAND : Effect.SETTING;
    }
    int index = target.at().index();
    return index < RecordAddress.FIRST_STANDARD
        ? Effect.OUTPUT
        : index > RecordAddress.IM0 && index <= RecordAddress.IM0 + 3
            ? Effect.SETTING
            : Effect.TUNNEL;
  }

  @Override
  public CompletableFuture<NetworkStatus> networkOf(DeviceChannel channel) {
    return StationPorts.of((SlotChannel) channel);
  }

  @Override
  public String safetyProfile() {
    return "PROFIsafe";
  }

  @Override
  public CompletableFuture<Boolean> isSafetyDevice(DeviceChannel channel) {
    SlotChannel slot = (SlotChannel) channel;
    return completedFuture(
        slot.profileId() == PROFISAFE
            || slot.content().submodules().stream().anyMatch(each -> each.api() == PROFISAFE));
  }

  @Override
  public CompletableFuture<Optional<Health>> diagnose(
      ConnectedDevice device, DeviceChannel.Priority priority) {
    return StationHealth.of(device, priority);
  }

  @Override
  public Description describe(
      Description matched, DeviceIdentity identity, Map<String, Object> keys) {
    return Gsdml.of(matched)
        .filter(file -> matched.describes(identity))
        .flatMap(
            file ->
                SlotContent.of(identity)
                    .map(
                        content ->
                            file.describe(
                                matched,
                                content,
                                identity.majorRevision(),
                                listedFor(content.slot(), keys))))
        .orElse(matched);
  }

  /** The configuration has checked the entries, and filled in their defaults. */
  private static List<ListedParameter> listedFor(int slot, Map<String, Object> keys) {
    List<ListedParameter> listed = new ArrayList<>();
    for (Object item : (List<?>) keys.getOrDefault(DRIVE, List.of())) {
      Map<?, ?> entry = (Map<?, ?>) item;
      ToIntFunction<String> number = key -> Integer.parseInt(String.valueOf(entry.get(key)));
      if (number.applyAsInt("slot") == slot) {
        listed.add(
            new ListedParameter(
                new DriveParameter(
                    number.applyAsInt("number"),
                    number.applyAsInt("subindex"),
                    DriveParameter.Format.named(String.valueOf(entry.get("type")))),
                Boolean.parseBoolean(String.valueOf(entry.get("writable")))));
      }
    }
    return listed;
  }
}

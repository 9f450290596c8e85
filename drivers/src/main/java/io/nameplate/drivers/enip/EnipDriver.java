package io.nameplate.drivers.enip;

import static java.util.Objects.requireNonNull;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.DeviceFile;
import io.nameplate.drivers.Driver;
import io.nameplate.drivers.DriverException;
import io.nameplate.drivers.DriverNetwork;
import io.nameplate.drivers.DriverSettings;
import io.nameplate.drivers.Effect;
import io.nameplate.drivers.Flags;
import io.nameplate.drivers.Health;
import io.nameplate.drivers.InputSource;
import io.nameplate.drivers.NetworkStatus;
import io.nameplate.drivers.RequestReach;
import io.nameplate.drivers.enip.network.NetworkObjects;
import io.nameplate.drivers.enip.parameters.ParameterList;
import io.nameplate.drivers.enip.rack.Racks;
import io.nameplate.edd.cip.Header;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.packages.Description;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.eds.InputOffers;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.CyclicSettings;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.channel.Target;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import io.nameplate.transport.enip.link.EnipLink;
import io.nameplate.transport.enip.link.EnipNetwork;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** EtherNet/IP. */
public final class EnipDriver implements Driver {
  @Override
  public String protocol() {
    return DeviceIdentity.DEFAULT_PROTOCOL;
  }

  @Override
  public int defaultPort() {
    return DeviceAddress.DEFAULT_PORT;
  }

  @Override
  public Map<String, UnaryOperator<String>> keys() {
    return Map.of(ParameterList.KEY, Flags::check, Racks.SLOTS, Racks::checkSlots);
  }

  @Override
  public DriverNetwork start(EventLoopGroup threads) {
    EnipNetwork network = new EnipNetwork(threads);
    Racks racks = new Racks(network);
    return new DriverNetwork() {
      @Override
      public Link open(
          DriverSettings settings, @Nullable DeviceChannel parent, Link.Listener listener) {
        Endpoint at = settings.endpoint();
        return network.open(at.address(), at.route(), settings.link(), listener);
      }

      @Override
      public CompletableFuture<List<Discovered>> scan(
          List<ScanTarget> targets, Duration timeout, ScanListener progress) {
        return network.scan(targets, timeout, progress);
      }

      @Override
      public CompletableFuture<List<Child>> childrenOf(ConnectedDevice parent, boolean seek) {
        return racks.modulesOf(parent, seek);
      }

      @Override
      public void close() {
        network.close();
      }
    };
  }

  @Override
  public boolean takes(Request raw) {
    return raw instanceof CipRequest;
  }

  @Override
  public Effect effectOf(Request request, boolean described) {
    return CipEffects.of(CipRequest.of(request), described);
  }

  /** An EDD may read a standard drive's Run1 where it is, and write it by a service of its own. */
  @Override
  public Effect effectOfValuesAt(Target read) {
    Header header = (Header) read;
    return header.service() == CipService.GET_ATTRIBUTE_SINGLE
            && header.attribute() != null
            && !Objects.equals(header.classId(), CipClass.ASSEMBLY)
        ? CipEffects.of(header.forWriting().request(Bytes.EMPTY), true)
        : Effect.SETTING;
  }

  @Override
  public RequestReach reachOf(
      Request request, DeviceDescription description, Parameters parameters) {
    return new CipRequestReach(description, parameters, CipRequest.of(request));
  }

  @Override
  public CompletableFuture<NetworkStatus> networkOf(DeviceChannel channel) {
    return NetworkObjects.read(channel);
  }

  @Override
  public String safetyProfile() {
    return "CIP Safety";
  }

  @Override
  public CompletableFuture<Boolean> isSafetyDevice(DeviceChannel channel) {
    return SafetySupervisor.isIn(channel);
  }

  @Override
  public CompletableFuture<Optional<Health>> diagnose(
      ConnectedDevice device, DeviceChannel.Priority priority) {
    return StatusWord.healthOf(device.channel(), priority);
  }

  @Override
  public List<DeviceFile> filesOf(DeviceIdentity identity, Map<String, Object> keys) {
    return ParameterList.isWanted(keys)
        ? List.of(new UploadedEds(identity), new ParameterList(identity, CipEffects::of))
        : List.of(new UploadedEds(identity));
  }

  @Override
  public List<InputSource> inputsOf(ConnectedDevice device, Link link) {
    Description description = device.description();
    Eds eds =
        Eds.of(description)
            .orElseThrow(
                () -> new DriverException("the device has no EDS to name its connections"));
    CyclicSettings wanted = requireNonNull(device.settings().cyclic());
    return CyclicChoice.of(
            InputOffers.of(eds, description.model()), wanted, device.settings().connection())
        .stream()
        .<InputSource>map(
            choice -> new EnipInputSource(choice, (EnipLink) link, device.channel(), wanted.rpi()))
        .toList();
  }
}

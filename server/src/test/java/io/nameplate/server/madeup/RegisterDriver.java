package io.nameplate.server.madeup;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Driver;
import io.nameplate.drivers.DriverNetwork;
import io.nameplate.drivers.DriverSettings;
import io.nameplate.drivers.Effect;
import io.nameplate.drivers.Health;
import io.nameplate.edd.model.Command;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.model.Variable;
import io.nameplate.packages.Description;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.net.Discovered;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanListener;
import io.nameplate.transport.net.ScanTarget;
import io.netty.channel.EventLoopGroup;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** A made-up big-endian protocol, which the product knows of only by {@code META-INF/services}. */
public final class RegisterDriver implements Driver {
  static final String PROTOCOL = "regbus";

  @Override
  public String protocol() {
    return PROTOCOL;
  }

  @Override
  public int defaultPort() {
    return 999;
  }

  @Override
  public DriverNetwork start(EventLoopGroup threads) {
    return new DriverNetwork() {
      @Override
      public Link open(DriverSettings settings, DeviceChannel parent, Link.Listener listener) {
        Endpoint at = settings.endpoint();
        Station station = Station.ALL.get(at.address());
        return new RegisterLink(
            threads.next(),
            station,
            at.isCarriedByParent()
                ? () -> RegisterChannel.through(parent, at.ports().get(0))
                : station::connect,
            listener);
      }

      @Override
      public CompletableFuture<List<Discovered>> scan(
          List<ScanTarget> targets, Duration timeout, ScanListener progress) {
        return completedFuture(
            targets.stream()
                .flatMap(target -> target.addresses().stream())
                .filter(Station.ALL::containsKey)
                .flatMap(
                    address ->
                        RegisterChannel.get(Station.ALL.get(address).connect(), Register.IDENTITY)
                            .join()
                            .stream()
                            .map(
                                data ->
                                    new Discovered(
                                        Endpoint.of(PROTOCOL, address),
                                        RegisterLink.identityIn(data))))
                .toList());
      }

      /** The key {@code modules} makes the sensors parts of the hub. */
      @Override
      public CompletableFuture<List<Child>> childrenOf(ConnectedDevice parent, boolean seek) {
        Endpoint at = parent.settings().endpoint();
        if (!at.protocol().equals(PROTOCOL) || at.isCarriedByParent()) {
          return completedFuture(List.of());
        }
        boolean shares = parent.settings().keys().containsKey("modules");
        return RegisterChannel.get(parent.channel(), Register.PORTS)
            .thenApply(Optional::orElseThrow)
            .thenApply(
                ports ->
                    IntStream.range(0, ports.size())
                        .map(ports::get)
                        .mapToObj(
                            port ->
                                new Child(
                                    port,
                                    Station.ALL
                                        .get(at.address())
                                        .elsewhere
                                        .getOrDefault(port, at.atPort(PROTOCOL, port)),
                                    shares))
                        .toList());
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public Effect effectOf(Request request, boolean described) {
    Register register = Register.of(request);
    return !register.sets()
        ? Effect.READ
        : register.number() >= Register.FIRST_OUTPUT ? Effect.OUTPUT : Effect.SETTING;
  }

  @Override
  public String safetyProfile() {
    return "RegSafe";
  }

  @Override
  public CompletableFuture<Boolean> isSafetyDevice(DeviceChannel channel) {
    return RegisterChannel.get(channel, Register.SAFETY).thenApply(Optional::isPresent);
  }

  @Override
  public CompletableFuture<Optional<Health>> diagnose(
      ConnectedDevice device, DeviceChannel.Priority priority) {
    return RegisterChannel.get(device.channel(), Register.FAULT)
        .thenApply(
            fault ->
                Optional.of(
                    fault.isEmpty()
                        ? new Health(Health.State.NORMAL, List.of())
                        : new Health(Health.State.OFF_SPEC, List.of("fault " + fault.get()))));
  }

  @Override
  public boolean takes(Request raw) {
    return raw instanceof Request.To to && to.target() instanceof Register;
  }

  @Override
  public boolean reachesChild(ConnectedDevice parent, Request request) {
    return takes(request) && Register.of(request).port() != 0;
  }

  /** The key {@code hide} takes the values of a register out of one device's description. */
  @Override
  public Description describe(Description file, DeviceIdentity identity, Map<String, Object> keys) {
    Object hidden = keys.get("hide");
    if (hidden == null) {
      return file;
    }
    DeviceDescription all = file.model();
    List<Command> kept =
        all.commands().stream().filter(each -> !each.name().equals("get" + hidden)).toList();
    List<Variable> variables =
        all.variables().stream()
            .filter(
                each -> kept.stream().anyMatch(command -> command.gives().contains(each.name())))
            .toList();
    return new Description(
        file.id() + "-" + hidden,
        file.kind(),
        file.fileName(),
        file.product(),
        file.majorRevisions(),
        file.version(),
        all.with(variables, kept, List.of(), Map.of()));
  }
}

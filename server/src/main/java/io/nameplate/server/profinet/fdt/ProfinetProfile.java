package io.nameplate.server.profinet.fdt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.LinkState;
import io.nameplate.packages.Description;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.gsdml.DescribedSlot;
import io.nameplate.packages.gsdml.Gsdml;
import io.nameplate.packages.gsdml.GsdmlModule;
import io.nameplate.server.fdt.FdtProfile;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.profinet.SlotContent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** IEC 62453-303-2. {@code library} tells where the devices' files lie. */
public record ProfinetProfile(Supplier<List<LoadResult>> library) implements FdtProfile {
  /** The station's parameters that hold the addresses of Table 4. */
  public static final List<String> ADDRESSES =
      List.of("StationName", "IpAddress", "SubnetMask", "Gateway", "MacAddress");

  @Override
  public boolean serves(Device device) {
    return device.settings().endpoint().protocol().equals(SlotContent.PROTOCOL);
  }

  @Override
  public Class<?> viewType() {
    return StationView.class;
  }

  /** The addresses are read now, from the standard record of the station's interface. */
  @Override
  public CompletableFuture<StationView> view(Device device) {
    Device station = requireNonNullElse(device.parent(), device);
    return station
        .read(ADDRESSES, Duration.ZERO)
        .thenApplyAsync(
            readings -> {
              Function<Integer, @Nullable String> text =
                  i ->
                      readings.get(i).status().isGood()
                              && readings.get(i).value() instanceof Value.Text own
                          ? own.value()
                          : null;
              Binding binding = device.binding();
              return view(
                  binding.description(),
                  binding.identity(),
                  fileOf(device),
                  new StationView.Network(
                      text.apply(0),
                      text.apply(1),
                      text.apply(2),
                      text.apply(3),
                      text.apply(4),
                      null,
                      null),
                  modulesOf(device));
            });
  }

  @Override
  public String nodeName() {
    return StationXml.NODE;
  }

  @Override
  public CompletableFuture<String> node(Device device) {
    return view(device).thenApply(StationXml::node);
  }

  @Override
  public String channels(Device device) {
    return StationXml.channels(modulesOf(device).channels());
  }

  @Override
  public boolean exports(Description description) {
    return Gsdml.of(description).isPresent();
  }

  /** What a file cannot know has the defaults of Table 4. */
  @Override
  public String export(Description description, Export wanted) {
    if (wanted.connection() != null) {
      throw new IllegalArgumentException("--connection is only for an EDS");
    }
    GsdmlModule head =
        Gsdml.of(description).orElseThrow().modules().stream()
            .filter(
                each ->
                    each.accessPoint() != null
                        && (wanted.head() == null || each.id().equals(wanted.head())))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        wanted.file()
                            + " has no head "
                            + wanted.head()
                            + "; inspect lists its heads"));
    GsdmlModule.AccessPoint point = requireNonNull(head.accessPoint());
    ModuleViews modules = new ModuleViews().add(head, point);
    if (wanted.channels()) {
      return StationXml.channels(modules.channels());
    }
    boolean isIp = wanted.node().matches("\\d{1,3}(\\.\\d{1,3}){3}");
    StationView.Network network =
        new StationView.Network(
            isIp || wanted.node().isEmpty() ? point.stationName() : wanted.node(),
            isIp ? wanted.node() : "0.0.0.0",
            "255.255.255.255",
            "",
            null,
            point.instance(),
            point.hasOtherAddressing());
    return StationXml.node(view(description, null, wanted.file(), network, modules));
  }

  private static StationView view(
      Description description,
      @Nullable DeviceIdentity identity,
      @Nullable String file,
      StationView.Network network,
      ModuleViews modules) {
    Optional<Gsdml> gsdml =
        Gsdml.of(description).filter(each -> description.kind() != Description.Kind.GENERIC);
    Optional<DeviceIdentity> seen = Optional.ofNullable(identity);
    Map<String, String> nameplate = seen.map(DeviceIdentity::nameplate).orElse(Map.of());
    return new StationView(
        List.of("PROFINET_IO"),
        StationView.PROTOCOL_ID,
        gsdml.stream()
            .flatMap(each -> each.physicalLayers().stream())
            .map(each -> new StationView.Layer(each.id(), each.word()))
            .toList(),
        new StationView.Identification(
            seen.map(DeviceIdentity::vendorId).or(() -> gsdml.map(Gsdml::vendorId)).orElse(null),
            seen.map(DeviceIdentity::productCode).or(() -> gsdml.map(Gsdml::deviceId)).orElse(null),
            description.product().vendorName(),
            identity == null && !modules.modules().isEmpty()
                ? modules.modules().get(0).name()
                : description.product().productName(),
            gsdml.map(each -> each.infoText().text()).orElse(""),
            given(nameplate.get(SlotContent.ORDER_ID)),
            given(identity == null ? null : identity.serialText()),
            nameplate.get("HardwareRevision"),
            nameplate.get("SoftwareRevision")),
        file == null ? null : Path.of(file).toAbsolutePath().normalize().toUri().toString(),
        network,
        modules.modules(),
        modules.channels());
  }

  private static @Nullable String given(@Nullable String text) {
    return text == null || text.isEmpty() ? null : text;
  }

  private static ModuleViews modulesOf(Device device) {
    ModuleViews modules = new ModuleViews();
    for (Device each : Stream.concat(Stream.of(device), device.children().stream()).toList()) {
      Binding binding = each.binding();
      DescribedSlot.of(binding.description())
          .ifPresent(
              slot ->
                  modules.add(
                      slot,
                      binding.description().product().productName(),
                      binding.state() == LinkState.CONNECTED
                          ? StationView.Presence.REPORTED
                          : StationView.Presence.LAST_SEEN,
                      each.name()));
    }
    return modules;
  }

  /** A pinned file may lie outside the library. */
  private @Nullable String fileOf(Device device) {
    String id = device.binding().description().listedId();
    return library.get().stream()
        .filter(result -> result.descriptions().stream().anyMatch(each -> each.id().equals(id)))
        .map(LoadResult::file)
        .findFirst()
        .orElse(device.settings().description());
  }
}

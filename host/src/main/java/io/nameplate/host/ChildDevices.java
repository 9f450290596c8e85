package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Child;
import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Driver;
import io.nameplate.drivers.Drivers;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.host.store.DeviceRow;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.net.Endpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A device's parent and children. A child's link is opened when a driver lists it, and closed when
 * the parent's connection ends or the child is no longer listed. The child itself stays.
 *
 * <p>A module that the user has added under a name of their own is a child too, but keeps its own
 * link.
 */
final class ChildDevices {
  private static final Logger log = LoggerFactory.getLogger(ChildDevices.class);

  /** More than names of 64 characters allow, so it ends only a loop among stored devices. */
  private static final int MAX_DEPTH = 32;

  private final Plant plant;
  private final Device device;
  private final Set<Device> children = ConcurrentHashMap.newKeySet();
  private final Set<String> reported = ConcurrentHashMap.newKeySet();
  private volatile @Nullable String parentName;
  private volatile boolean sharesSettings;
  private volatile @Nullable Child listedAs;
  private @Nullable LiveValues soughtOver;
  private CompletableFuture<?> seeking = completedFuture(null);

  ChildDevices(Plant plant, Device device, @Nullable String parentName) {
    this.plant = plant;
    this.device = device;
    this.parentName = parentName;
  }

  /** Also of a parent that only the database has, as in a command beside the server. */
  @Nullable String parentName() {
    return parentName;
  }

  @Nullable Device parent() {
    String name = parentName;
    Device parent = name == null ? null : plant.device(name);
    return parent != null && parent.childDevices().children.contains(device) ? parent : null;
  }

  /** As its parent last listed it; null before that. */
  @Nullable Child listedAs() {
    return listedAs;
  }

  List<Device> children() {
    return children.stream().sorted(Comparator.comparing(Device::name)).toList();
  }

  Stream<Device> descendants() {
    return children.stream()
        .flatMap(child -> Stream.concat(Stream.of(child), child.childDevices().descendants()));
  }

  /** Whether its settings come from the configuration or from its parent. */
  boolean hasFixedSettings() {
    return sharesSettings
        || (device.origin() == Device.Origin.CHILD
            && plant.inventory().configuredChild(device.name()) != null);
  }

  boolean sharesSettings() {
    return sharesSettings;
  }

  /** The other devices that are parts of the same whole, and so have the same settings. */
  Stream<Device> sharing() {
    Device parent = sharesSettings ? parent() : null;
    Device whole = parent == null ? device : parent;
    return Stream.concat(
            Stream.of(whole),
            whole.childDevices().children.stream()
                .filter(each -> each.childDevices().sharesSettings))
        .filter(each -> each != device);
  }

  /** A user has changed the pin or the exclusions, which hold for its parts at once. */
  void settingsChanged() {
    for (Device child : children) {
      if (child.childDevices().sharesSettings) {
        child.link().repin(settingsOf(child.name(), child.settings().endpoint(), true));
      }
    }
  }

  List<String> locationsAbove() {
    List<String> locations = new ArrayList<>(0);
    String name = parentName;
    while (name != null && locations.size() < MAX_DEPTH) {
      Device served = plant.device(name);
      DeviceRow stored = plant.inventory().rows().find(name);
      if (served != null) {
        locations.add(served.location());
        name = served.childDevices().parentName;
      } else if (stored != null) {
        locations.add(stored.endpoint().toString());
        name = stored.parent();
      } else {
        break;
      }
    }
    return locations;
  }

  /**
   * Serves the children of earlier runs, so that they have their nodes while the device is silent.
   */
  void resume() {
    Device parent = parentName == null ? null : plant.device(parentName);
    if (parent != null
        && device.origin() != Device.Origin.CHILD
        && descendants().noneMatch(each -> each == parent)) {
      parent.childDevices().children.add(device);
      plant.tell(listener -> listener.parentChanged(device, null));
    }
    for (DeviceRow row : plant.inventory().rows().childrenOf(device.name())) {
      Device served = plant.device(row.name());
      if (served != null
          && device.name().equals(served.childDevices().parentName)
          && !locationsAbove().contains(served.location())) {
        children.add(served);
        plant.tell(listener -> listener.parentChanged(served, null));
      } else if (served == null
          && DeviceRows.originOf(row) == Device.Origin.CHILD
          && !plant.inventory().isClaimed(row.name(), row.endpoint())) {
        openChild(row.name(), row.endpoint(), row.sharesSettings());
      }
    }
  }

  /** The device is leaving the plant, and its children with it. */
  void leave(String why) {
    for (Device child : children()) {
      if (child.origin() == Device.Origin.CHILD) {
        plant.inventory().drop(child, why);
      } else {
        child.childDevices().setParent(null);
      }
    }
    Device parent = parent();
    if (parent != null) {
      parent.childDevices().children.remove(device);
    }
  }

  /** Called under the link's monitor. */
  void linkChanged() {
    closeStaleChildren();
    LiveValues now = device.link().present().liveValues();
    boolean isNew;
    synchronized (this) {
      isNew = now != null && now != soughtOver;
    }
    if (isNew && !plant.isGuest()) {
      seek();
    }
  }

  /** Those who ask while the drivers are being asked share the answer. */
  CompletableFuture<?> seek() {
    DeviceLink.Present present = device.link().present();
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    synchronized (this) {
      if (present.liveValues() == null) {
        soughtOver = null;
        return completedFuture(false);
      }
      if (present.liveValues() == soughtOver && !seeking.isDone()) {
        return seeking;
      }
      soughtOver = present.liveValues();
      seeking = done;
    }
    ConnectedDevice parent = present.connected(device.settings());
    CompletableFuture<List<Child>> found = completedFuture(List.of());
    for (Driver driver : Drivers.all()) {
      found =
          found.thenCompose(
              some ->
                  plant
                      .networks()
                      .of(driver.protocol())
                      .childrenOf(parent, plant.seeksChildren())
                      .thenApply(more -> Stream.concat(some.stream(), more.stream()).toList()));
    }
    found
        .thenCompose(
            all ->
                all.isEmpty() && children.isEmpty()
                    ? completedFuture(null)
                    : CompletableFuture.runAsync(
                        () -> adopt(parent.channel(), all), plant.background()))
        .whenComplete(
            (nothing, failure) -> {
              if (failure == null) {
                reportMissing();
                done.complete(true);
              } else {
                done.completeExceptionally(notListed(failure));
              }
            });
    return done;
  }

  /** The children that are connected stay so, and the others must not be waited for. */
  private HostException notListed(Throwable failure) {
    String cause = requireNonNullElse(failure.getCause(), failure).getMessage();
    String why = "the children of " + device.name() + " were not listed: " + cause;
    if (device.channel().isPresent()) {
      reportOnce(why);
      children.stream()
          .filter(child -> child.origin() == Device.Origin.CHILD && !child.link().isOpen())
          .forEach(child -> child.link().close(why));
    }
    return new HostException(Status.Code.NOT_CONNECTED, why);
  }

  /** The entry may be that of another device, whose address was forgotten. */
  private void reportMissing() {
    for (String name : plant.inventory().configuredChildren()) {
      if (name.substring(0, name.lastIndexOf('.')).equals(device.name())
          && plant.device(name) == null) {
        reportOnce("it has no child " + name + ", whose entry has no address of its own");
      }
    }
  }

  private void adopt(DeviceChannel over, List<Child> found) {
    synchronized (plant.inventory()) {
      if (plant.device(device.name()) != device || device.channel().orElse(null) != over) {
        return;
      }
      Set<Device> listed = new HashSet<>();
      SharedChildren shared = new SharedChildren(plant.inventory(), device, found);
      Map<Integer, Child> byNumber = new HashMap<>();
      for (Child child : found) {
        // A slot and a port may have one number, and a name must not stand for both in turn.
        Child first = byNumber.putIfAbsent(child.number(), child);
        if (first != null) {
          reportOnce(
              child.endpoint() + " is not served, since " + first.endpoint() + " has its number");
          continue;
        }
        Device served = serve(child, over, shared);
        if (served != null) {
          served.childDevices().listedAs = child;
          listed.add(served);
        }
      }
      for (Device child : children) {
        if (child.origin() == Device.Origin.CHILD && !listed.contains(child)) {
          child.link().close(device.name() + " does not list it any more");
        }
      }
    }
    // The connection may have ended while the links were opened.
    closeStaleChildren();
  }

  private @Nullable Device serve(Child child, DeviceChannel over, SharedChildren shared) {
    String name = device.name() + "." + child.number();
    String location = child.endpoint().toString();
    if (location.equals(device.location()) || locationsAbove().contains(location)) {
      return null;
    }
    Device known = plant.device(name);
    boolean isOwn = known != null && known.origin() == Device.Origin.CHILD;
    Optional<Device> named = plant.inventory().listedAt(child.endpoint());
    boolean isClaimed =
        named.isPresent()
            || shared.hasOwnAddress(child)
            || plant.inventory().isClaimed(name, child.endpoint());
    if (isClaimed && isOwn) {
      plant.inventory().forget(requireNonNull(known), "it has an entry of its own");
    }
    if (named.isPresent()) {
      named.get().childDevices().setParent(device);
      return named.get();
    }
    if (isClaimed ? known == null || isOwn : known == null && shared.isServedElsewhere(child)) {
      return null;
    }
    if (known == null ? name.length() > DeviceSettings.MAX_NAME : !isOwn || isClaimed) {
      reportOnce(
          location
              + " is not served, since the name "
              + name
              + " is "
              + (known == null ? "too long" : "taken"));
      return null;
    }
    Device served =
        known != null ? known : openChild(name, child.endpoint(), child.sharesSettings());
    DeviceSettings settings = settingsOf(name, child.endpoint(), child.sharesSettings());
    served.childDevices().sharesSettings = child.sharesSettings();
    if (!served.link().isOpenBehind(over) || !served.settings().equals(settings)) {
      String from = served.location();
      served.link().open(settings, new DeviceLink.Parent(device.link(), over));
      plant.locks().moved(served, from);
    }
    return served;
  }

  private Device openChild(String name, Endpoint endpoint, boolean shares) {
    return plant
        .inventory()
        .openChild(
            settingsOf(name, endpoint, shares),
            device,
            child -> {
              child.childDevices().sharesSettings = shares;
              children.add(child);
            });
  }

  private DeviceSettings settingsOf(String name, Endpoint endpoint, boolean shares) {
    return plant.inventory().adjusted(usualSettingsOf(name, endpoint, shares));
  }

  private DeviceSettings usualSettingsOf(String name, Endpoint endpoint, boolean shares) {
    DeviceSettings configured = plant.inventory().configuredChild(name);
    if (configured != null) {
      return ChildSettings.configured(configured.withEndpoint(endpoint), device.settings(), shares);
    }
    if (shares) {
      return device.settings().named(name).withEndpoint(endpoint).withCyclic(null);
    }
    Device served = plant.device(name);
    DeviceRow row = plant.inventory().rows().find(name);
    DeviceSettings earlier =
        served != null
            ? served.settings()
            : row != null ? DeviceRows.settingsOf(row) : DeviceSettings.forEndpoint(name, endpoint);
    return earlier.withEndpoint(endpoint).withLink(device.settings().link());
  }

  private void setParent(@Nullable Device now) {
    Device before = parent();
    if (before == now) {
      return;
    }
    if (before != null) {
      before.childDevices().children.remove(device);
    }
    parentName = now == null ? null : now.name();
    if (now != null) {
      now.childDevices().children.add(device);
    }
    plant.inventory().remember(device);
    plant.tell(listener -> listener.parentChanged(device, before));
  }

  private void closeStaleChildren() {
    for (Device child : children) {
      if (child.origin() == Device.Origin.CHILD) {
        // Under the child's monitor, so that a link that is being opened is not judged by an old
        // state.
        synchronized (child.link()) {
          DeviceChannel channel = device.channel().orElse(null);
          if (channel == null) {
            boolean isTrying = device.binding().problem().equals(DeviceLink.CONNECTING);
            child
                .link()
                .close(isTrying ? DeviceLink.CONNECTING : device.name() + " is not connected");
          } else if (child.link().isOpen() && !child.link().isOpenBehind(channel)) {
            child.link().close(DeviceLink.CONNECTING);
          }
        }
      }
    }
  }

  private void reportOnce(String problem) {
    if (reported.size() < 100 && reported.add(problem)) {
      log.warn("{}: {}", device.name(), SourceText.printable(problem));
    }
  }
}

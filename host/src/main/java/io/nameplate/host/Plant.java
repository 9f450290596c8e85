package io.nameplate.host;

import io.nameplate.packages.Library;
import io.nameplate.transport.cip.Identity;
import io.nameplate.transport.net.Network;
import io.nameplate.transport.net.ScanTarget;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The devices that one server looks after. */
public final class Plant implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Plant.class);

  /** How long a scan waits for an address. */
  public static final Duration SCAN_TIMEOUT = Duration.ofSeconds(2);

  private final Network network = new Network();
  private final Timer timer = Timer.on(network.scheduler());
  private final InstantSource clock = InstantSource.system();
  private final Map<String, Device> devices = new ConcurrentHashMap<>();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final Descriptions descriptions;
  private final Discovery discovery;
  private final Uploads uploads;

  /** For work that reads files or walks all devices, which must stay off the network's threads. */
  private final ScheduledExecutorService chores =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "nameplate-plant");
            thread.setDaemon(true);
            return thread;
          });

  /** Hears of changes to the plant, on the thread that made them. It must not block. */
  public interface Listener {
    default void added(Device device) {}

    /** The device's binding was worked out again, and may differ from {@code before}. */
    default void changed(Device device, Binding before) {}

    default void descriptionsChanged() {}
  }

  /** An empty plant, which contacts nothing. */
  public Plant(Library packages) {
    descriptions = new Descriptions(packages);
    discovery = new Discovery(this);
    uploads = new Uploads(this);
    every(Duration.ofMinutes(1), () -> devices.values().forEach(Device::forgetOldValues));
  }

  public Descriptions descriptions() {
    return descriptions;
  }

  public @Nullable Device device(String name) {
    return devices.get(name);
  }

  /** All devices, by name. */
  public List<Device> devices() {
    return devices.values().stream().sorted(Comparator.comparing(Device::name)).toList();
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  public void removeListener(Listener listener) {
    listeners.remove(listener);
  }

  /** Adds a device and starts to connect, without waiting for it. */
  public Device add(DeviceSettings settings) {
    return add(settings, null, false);
  }

  /** Adds devices, or none if the description that one of them pins is missing. */
  public void addAll(List<DeviceSettings> all) {
    all.forEach(descriptions::require);
    all.forEach(this::add);
  }

  /** Scans, and gives the devices that this added. */
  public CompletableFuture<List<Device>> scan(List<ScanTarget> targets) {
    return network.scan(targets, SCAN_TIMEOUT).thenApplyAsync(discovery::adopt, chores);
  }

  /** Scans now, and again {@code pause} after the end of each scan if a pause is given. */
  public void startScanning(List<ScanTarget> targets, @Nullable Duration pause) {
    scan(targets)
        .whenComplete(
            (added, failure) -> {
              if (!chores.isShutdown()) {
                if (failure != null) {
                  log.warn("the scan failed: {}", failure.getMessage());
                }
                if (pause != null) {
                  chores.schedule(
                      () -> startScanning(targets, pause), pause.toMillis(), TimeUnit.MILLISECONDS);
                }
              }
            });
  }

  @Override
  public void close() {
    chores.shutdownNow();
    listeners.clear();
    devices.values().forEach(device -> device.link().close("the server is stopping"));
    network.close();
  }

  Device add(DeviceSettings settings, @Nullable Recognition known, boolean scanned) {
    descriptions.require(settings);
    Device device = new Device(this, settings, known, scanned);
    if (devices.putIfAbsent(settings.name(), device) != null) {
      throw new HostException("two devices are named " + settings.name());
    }
    listeners.forEach(listener -> listener.added(device));
    device.link().open(settings);
    return device;
  }

  /** The devices that are known to be a unit. */
  Stream<Device> knownAs(Identity unit) {
    return devices.values().stream()
        .filter(
            device -> {
              Recognition known = device.link().known();
              return known != null && Recognition.isSameUnit(known.unit(), unit);
            });
  }

  void changed(Device device, Binding before) {
    listeners.forEach(listener -> listener.changed(device, before));
  }

  void descriptionsChanged() {
    listeners.forEach(Listener::descriptionsChanged);
    devices.values().forEach(device -> device.link().rematch());
  }

  Network network() {
    return network;
  }

  Timer timer() {
    return timer;
  }

  InstantSource clock() {
    return clock;
  }

  Uploads uploads() {
    return uploads;
  }

  ScheduledExecutorService chores() {
    return chores;
  }

  private void every(Duration pause, Runnable chore) {
    Runnable guarded =
        () -> {
          try {
            chore.run();
          } catch (RuntimeException failure) {
            log.error("a periodic task failed", failure); // and would otherwise never run again
          }
        };
    chores.scheduleWithFixedDelay(
        guarded, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
  }
}

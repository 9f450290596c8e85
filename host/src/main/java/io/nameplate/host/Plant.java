package io.nameplate.host;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.DriverNetworks;
import io.nameplate.drivers.Health;
import io.nameplate.host.audit.AuditTrail;
import io.nameplate.host.library.Additions;
import io.nameplate.host.library.Descriptions;
import io.nameplate.host.live.ChangeCounter;
import io.nameplate.host.live.LinkServices;
import io.nameplate.host.schedule.Timer;
import io.nameplate.host.store.Alarm;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.host.store.Store;
import io.nameplate.host.write.Activity;
import io.nameplate.host.write.Locks;
import io.nameplate.host.write.PairRole;
import io.nameplate.host.write.WriteQueues;
import io.nameplate.host.write.WriteRules;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The devices that one server looks after. */
public final class Plant implements AutoCloseable {
  /** How long a scan waits for an address. */
  public static final Duration SCAN_TIMEOUT = Duration.ofSeconds(2);

  private static final Logger log = LoggerFactory.getLogger(Plant.class);

  private final Store store;
  private final boolean guest;
  private final boolean readOnly;
  private final boolean describesOnDemand;
  private final boolean seeksChildren;
  private final @Nullable Duration healthEvery;
  private final DriverNetworks networks;
  private final Timer timer;
  private final InstantSource clock = InstantSource.system();
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final Descriptions descriptions;
  private final AuditTrail audit;
  private final Locks locks;
  private final Inventory inventory;
  private final Scans scans = new Scans(this);
  private final Imports imports;
  private final WriteQueues queues = new WriteQueues();
  private final LinkServices linkServices;
  private final boolean checksDrift;
  private final PlantCare care;
  private final @Nullable PairRole pair;

  /** For work that reads files or walks all devices, which must stay off the network's threads. */
  private final ScheduledExecutorService background =
      Executors.newScheduledThreadPool(2, new DefaultThreadFactory("nameplate-plant", true));

  /** Hears of changes to the plant, on the thread that made them. It must not block. */
  public interface Listener {
    default void added(Device device) {}

    /** {@code parent} is the one that it had. */
    default void removed(Device device, @Nullable Device parent) {}

    /** The device's binding was worked out again, and may differ from {@code before}. */
    default void changed(Device device, Binding before) {}

    /** It has become a child of another device, or has ceased to be one. */
    default void parentChanged(Device device, @Nullable Device before) {}

    default void healthChanged(Device device, Health before, Health now) {}

    default void alarmChanged(Alarm alarm) {}

    /** Its area or remark was set, and so perhaps the area of its children. */
    default void placed(Device device) {}

    default void descriptionsChanged() {}

    /** It has got this far with listing its own parameters. */
    default void describing(Device device, int percent) {}

    /** An entry of the audit trail has its outcome. */
    default void audited(AuditEntry entry) {}
  }

  public static PlantBuilder builder() {
    return new PlantBuilder();
  }

  Plant(PlantBuilder options) {
    Path data = options.data;
    Path imported = data == null ? null : data.resolve("packages");
    guest = options.guest;
    readOnly = options.readOnly;
    seeksChildren = options.seeksChildren;
    healthEvery = guest ? null : options.healthEvery;
    describesOnDemand = guest || options.describesOnDemand;
    descriptions =
        new Descriptions(
            options.packages,
            imported,
            options.signatures,
            new Additions(data == null ? null : data.resolve("described"), !guest));
    store = data == null ? Store.inMemory() : guest ? Store.visit(data) : Store.open(data);
    networks = new DriverNetworks();
    timer = options.timer.apply(Timer.on(networks.scheduler()));
    audit =
        new AuditTrail(
            store,
            clock,
            entry -> tell(listener -> listener.audited(entry)),
            options.auditAge,
            options.auditEntries);
    locks =
        new Locks(
            store,
            audit,
            queues,
            timer,
            clock,
            new Locks.Options(options.lockTimeout, options.requireLock, guest));
    pair = options.pair == null ? null : new PairRole(options.pair, store, audit, clock);
    Map<String, ChangeCounter> changes = new ConcurrentHashMap<>();
    linkServices =
        new LinkServices(
            descriptions,
            networks,
            timer,
            clock,
            background,
            location -> changes.computeIfAbsent(location, key -> new ChangeCounter(timer)),
            guest ? null : audit);
    inventory = new Inventory(this);
    imports = new Imports(this, guest ? null : imported, options.signatures);
    checksDrift = options.driftEvery != null || options.backups != null;
    care = new PlantCare(this, options);
    every(Duration.ofSeconds(1), locks::sweep);
    if (pair != null) {
      every(Duration.ofSeconds(1), pair::follow);
    }
    every(Duration.ofMinutes(1), () -> inventory.all().forEach(Device::forgetOldValues));
    if (!guest) {
      every(Duration.ofSeconds(2), imports::reload);
      every(Duration.ofMinutes(10), audit::prune);
      audit.prune();
      every(
          requireNonNullElse(healthEvery, PlantBuilder.HEALTH_EVERY),
          () -> inventory.all().forEach(Device::seekChildren));
      care.start(options);
    }
  }

  public Descriptions descriptions() {
    return descriptions;
  }

  /** Adds, changes and removes devices. */
  public DeviceEdits edits() {
    return new DeviceEdits(this, inventory);
  }

  /** Serves the devices of a configuration, and of earlier runs. */
  public Inventory inventory() {
    return inventory;
  }

  public Scans scans() {
    return scans;
  }

  public Imports imports() {
    return imports;
  }

  public Locks locks() {
    return locks;
  }

  public PlantCare care() {
    return care;
  }

  public AuditTrail audit() {
    return audit;
  }

  /** Whether the plant refuses all that would change a device. */
  public boolean isReadOnly() {
    return readOnly;
  }

  /** Empty unless the server is one of a redundant pair. */
  public Optional<PairRole> pair() {
    return Optional.ofNullable(pair);
  }

  /** False on the standby of a pair, which neither writes, publishes nor sends notices. */
  public boolean isPrimary() {
    return pair == null || pair.isPrimary();
  }

  public @Nullable Device device(String name) {
    return inventory.find(name);
  }

  /** All devices, by name. */
  public List<Device> devices() {
    return inventory.all().stream().sorted(Comparator.comparing(Device::name)).toList();
  }

  /** Adds a device and starts to connect, without waiting for it. */
  public Device add(DeviceSettings settings) {
    return inventory.configure(List.of(settings)).get(0);
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  public void removeListener(Listener listener) {
    listeners.remove(listener);
  }

  /**
   * Stops what is running and gives abort methods their time. Then it closes the links, and
   * finishes the audit trail.
   */
  @Override
  public synchronized void close() {
    if (queues.isStopping()) {
      return;
    }
    queues.stop();
    queues.awaitIdle(Activity.GRACE.plusSeconds(1));
    background.shutdownNow();
    listeners.clear();
    inventory.all().forEach(device -> device.close(WriteRules.STOPPING.detail()));
    // What was waiting for an answer ends with its link.
    queues.awaitIdle(Duration.ofSeconds(5));
    networks.close();
    care.close();
    audit.close();
    locks.close();
    store.close();
  }

  /** A listener's fault must not break off what it was told of. */
  void tell(Consumer<Listener> news) {
    for (Listener listener : listeners) {
      try {
        news.accept(listener);
      } catch (RuntimeException bug) {
        log.error("a listener failed", bug);
      }
    }
  }

  boolean isGuest() {
    return guest;
  }

  boolean describesOnDemand() {
    return describesOnDemand;
  }

  boolean seeksChildren() {
    return seeksChildren;
  }

  @Nullable Duration healthEvery() {
    return healthEvery;
  }

  Store store() {
    return store;
  }

  boolean checksDrift() {
    return checksDrift;
  }

  WriteQueues queues() {
    return queues;
  }

  LinkServices linkServices() {
    return linkServices;
  }

  DriverNetworks networks() {
    return networks;
  }

  Timer timer() {
    return timer;
  }

  InstantSource clock() {
    return clock;
  }

  ScheduledExecutorService background() {
    return background;
  }

  void every(Duration pause, Runnable task) {
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (RuntimeException failure) {
            if (!background.isShutdown()) {
              log.error("a periodic task failed", failure); // and would otherwise never run again
            }
          }
        };
    background.scheduleWithFixedDelay(
        guarded, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
  }
}

package io.nameplate.host;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.drivers.DriverException;
import io.nameplate.drivers.Drivers;
import io.nameplate.drivers.Health;
import io.nameplate.drivers.NetworkStatus;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.ResolvedVariable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.host.library.WriteEffects;
import io.nameplate.host.live.CyclicConnection;
import io.nameplate.host.live.CyclicStatus;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.HealthCheck;
import io.nameplate.host.live.KnownIdentity;
import io.nameplate.host.live.LiveValues;
import io.nameplate.host.live.Poller;
import io.nameplate.host.method.DeviceMethods;
import io.nameplate.host.settings.DriftCheck;
import io.nameplate.host.settings.OfflineValues;
import io.nameplate.host.settings.Replacements;
import io.nameplate.host.settings.Snapshots;
import io.nameplate.host.settings.Transfers;
import io.nameplate.host.write.ParameterWrites;
import io.nameplate.host.write.RawAccess;
import io.nameplate.host.write.WriteGate;
import io.nameplate.host.write.WriteRules;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Link;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One device of the plant. Safe for any thread, and no method waits for the device. */
public final class Device implements Lockable {
  /** The fastest that a device is polled. */
  public static final Duration MIN_INTERVAL = Duration.ofMillis(10);

  private static final Duration MAX_AGE = Duration.ofMinutes(10);

  private final Plant plant;
  private final Poller poller;
  private final DeviceLink link;
  private final WriteGate gate;
  private final ParameterWrites writes;
  private final DriftCheck drift;
  private final OfflineValues offline;
  private final Transfers transfers;
  private final HealthCheck health;

  private final ChildDevices childDevices;
  private final OwnDescription ownDescription;
  private volatile Origin origin;

  /** How a device came into the plant. The names are stored, and never change. */
  public enum Origin {
    CONFIGURED,
    SCANNED,
    /** Added, renamed, pinned or adopted by a user while the server ran. */
    ADDED,
    /** Found behind another device, with which it comes and goes. */
    CHILD
  }

  Device(
      Plant plant,
      DeviceSettings settings,
      @Nullable KnownIdentity known,
      Origin origin,
      @Nullable String parent) {
    this.plant = plant;
    this.childDevices = new ChildDevices(plant, this, parent);
    this.origin = origin;
    this.ownDescription = new OwnDescription(plant, this);
    long phase = ThreadLocalRandom.current().nextLong(TimeUnit.MINUTES.toNanos(1));
    this.poller =
        new Poller(
            plant.timer(),
            plant.clock(),
            phase,
            Status.of(Status.Code.NOT_CONNECTED, DeviceLink.CONNECTING));
    this.link =
        new DeviceLink(plant.linkServices(), new LinkOwner(plant, this), poller, settings, known);
    this.drift =
        new DriftCheck(
            link,
            plant.queues(),
            plant.audit(),
            plant.clock(),
            plant.checksDrift(),
            found -> plant.care().drifted(this, found));
    this.gate =
        new WriteGate(
            link,
            new WriteRules(
                link, plant.locks(), plant.queues(), plant.isReadOnly(), plant.pair().orElse(null)),
            plant.locks(),
            plant.queues(),
            plant.audit(),
            plant.timer(),
            drift);
    this.writes = new ParameterWrites(link, gate, plant.audit());
    this.offline =
        new OfflineValues(
            link, gate, plant.audit(), plant.store(), plant.clock(), plant.background());
    this.transfers = new Transfers(link, gate, writes, plant.locks(), offline, plant.audit());
    this.health =
        new HealthCheck(
            link,
            plant.timer(),
            plant.healthEvery(),
            (before, now) -> plant.tell(listener -> listener.healthChanged(this, before, now)));
  }

  @Override
  public String name() {
    return link.name();
  }

  @Override
  public String location() {
    return link.location();
  }

  @Override
  public List<String> locationsAbove() {
    return childDevices.locationsAbove();
  }

  @Override
  public List<String> locationsBelow() {
    return childDevices.descendants().map(Device::location).toList();
  }

  /** The device in whose slot or at whose port this one was found. */
  public @Nullable Device parent() {
    return childDevices.parent();
  }

  /** Those that are or were behind it, by name. */
  public List<Device> children() {
    return childDevices.children();
  }

  /**
   * Asks the drivers now, as a server does by itself at each connection and health check. The
   * future never fails.
   */
  public CompletableFuture<List<Device>> seekChildren() {
    return childDevices.seek().thenApply(done -> children());
  }

  public DeviceSettings settings() {
    return link.settings();
  }

  public Origin origin() {
    return origin;
  }

  public Binding binding() {
    return link.present().binding();
  }

  /** As far as is known: the device itself is asked before the first write. */
  public boolean isSafetyDevice() {
    return link.isSafetyDevice();
  }

  public Link.Statistics statistics() {
    return link.statistics();
  }

  /** The time that a poll takes, as a share of its interval; above 1 the device cannot keep up. */
  public double pollLoad() {
    return poller.load();
  }

  public CyclicStatus cyclic() {
    CyclicConnection cyclic = link.cyclic();
    return cyclic == null ? CyclicStatus.OFF : cyclic.status();
  }

  /** Completes when the first attempt to reach the device has ended, in whichever state. */
  public CompletableFuture<Binding> firstContact() {
    return link.firstContact();
  }

  /** How far it has got with listing its own parameters. */
  public SelfDescription selfDescription() {
    return ownDescription.state();
  }

  /**
   * Completes when it has listed its own parameters, has none to list, or has failed to. {@link
   * #firstContact} waits for that only where no file fits.
   */
  public CompletableFuture<SelfDescription> described() {
    return firstContact()
        .thenCompose(first -> ownDescription.ended())
        .thenApply(ended -> selfDescription());
  }

  /** A reading per name, none older than {@code maxAge}; zero always asks the device. */
  public CompletableFuture<List<Reading>> read(List<String> names, Duration maxAge) {
    DeviceLink.Present present = link.present();
    LiveValues liveValues = present.liveValues();
    if (liveValues == null) {
      return completedFuture(
          Collections.nCopies(
              names.size(), Reading.bad(present.binding().unreachable(), plant.clock().instant())));
    }
    return liveValues.read(names, (maxAge.compareTo(MAX_AGE) < 0 ? maxAge : MAX_AGE).toNanos());
  }

  /**
   * Parameters with the attributes that the device's present values give them. The names must be
   * known.
   */
  public CompletableFuture<List<ResolvedVariable>> resolve(List<String> names) {
    DeviceLink.Present present = link.present();
    LiveValues liveValues = present.liveValues();
    return liveValues != null
        ? liveValues.executor().resolve(names)
        : completedFuture(
            names.stream()
                .map(name -> present.binding().parameters().resolve(name, input -> null))
                .toList());
  }

  /** The latest reading that is at hand without asking the device. */
  public Optional<Reading> latest(String name) {
    LiveValues liveValues = link.present().liveValues();
    return Optional.ofNullable(
        liveValues == null ? null : liveValues.cached(name, MAX_AGE.toNanos()));
  }

  /** Samples a live value, across reconnections and changes of description. */
  public Watch watch(String name, Duration interval, Watch.Sink sink) {
    long nanos = Math.max(interval.toNanos(), MIN_INTERVAL.toNanos());
    CyclicConnection cyclic = link.cyclic();
    return cyclic == null ? poller.watch(name, nanos, sink) : cyclic.watch(name, nanos, sink);
  }

  /**
   * Runs a task now, and whenever the sinks have had all that one poll, packet or outage brought.
   * It never runs beside a sink of this device, and must not block.
   */
  public Watch afterEachRound(Runnable task) {
    return poller.afterEachRound(task);
  }

  /**
   * Good, or why a write to a parameter would be refused whoever sent it and whatever its value.
   */
  public Status writability(String name) {
    return gate.rules().ofParameter(binding(), name);
  }

  /** Writes in order, each at most once, and gives a status for each. */
  public CompletableFuture<List<Status>> write(Actor actor, List<Assignment> assignments) {
    return writes.write(actor, null, assignments);
  }

  /** The same, unless the device was replaced or described anew since {@code plannedFor}. */
  public CompletableFuture<List<Status>> writeAsPlanned(
      Actor actor, Binding plannedFor, List<Assignment> assignments) {
    return writes.write(actor, plannedFor, assignments);
  }

  /** The stored values, which reach the device only by a download. */
  public OfflineValues offline() {
    return offline;
  }

  public Transfers transfers() {
    return transfers;
  }

  /**
   * Values of another major revision, taken to suit the device's wherever their location is known
   * to be the same.
   */
  public SettingValues acceptingRevisionOf(SettingValues values) {
    Binding binding = binding();
    WriteEffects then =
        plant.descriptions().ofRevision(binding, values.majorRevision(), settings().connection());
    return values.forRevision(
        binding.majorRevision(),
        name ->
            then == null || then.parameters().find(name) == null
                ? ""
                : then.locations().text(name));
  }

  public Snapshots snapshots() {
    return new Snapshots(
        link,
        transfers,
        drift,
        plant.audit(),
        plant.store(),
        time -> plant.care().backups().backedUp(name(), time));
  }

  public DeviceMethods methods() {
    return new DeviceMethods(link, gate, plant.audit(), plant.timer());
  }

  public RawAccess raw() {
    return new RawAccess(link, gate, plant.audit());
  }

  /** The channel while the device is connected, for its driver's own reads. */
  public Optional<DeviceChannel> channel() {
    return Optional.ofNullable(link.present().liveValues()).map(LiveValues::channel);
  }

  /** Reads its addresses, ports, ring and neighbours now. Fails with a {@link HostException}. */
  public CompletableFuture<NetworkStatus> readNetwork() {
    DeviceChannel channel = channel().orElse(null);
    if (channel == null) {
      return failedFuture(new HostException(Status.Code.NOT_CONNECTED, binding().problem()));
    }
    return Drivers.of(settings().endpoint().protocol())
        .networkOf(channel)
        .exceptionallyCompose(
            failure ->
                failedFuture(
                    requireNonNullElse(failure.getCause(), failure)
                            instanceof DriverException refused
                        ? new HostException(refused.status().code(), refused.status().detail())
                        : failure));
  }

  /** As of the latest check. */
  public Health health() {
    return health.latest();
  }

  /** Checks now. */
  public CompletableFuture<Health> checkHealth() {
    return health.check(DeviceChannel.Priority.USER);
  }

  /** Takes the device that answers now as the right one. */
  public CompletableFuture<Status> acceptPresentDevice(Actor actor) {
    return replacements().accept(actor, null);
  }

  public Replacements replacements() {
    return new Replacements(
        link,
        gate,
        transfers,
        plant.audit(),
        plant.store(),
        plant.clock(),
        () -> plant.care().backups().hasten(this));
  }

  DeviceLink link() {
    return link;
  }

  OwnDescription ownDescription() {
    return ownDescription;
  }

  HealthCheck healthCheck() {
    return health;
  }

  WriteGate gate() {
    return gate;
  }

  DriftCheck drift() {
    return drift;
  }

  ChildDevices childDevices() {
    return childDevices;
  }

  void adopted() {
    origin = Origin.ADDED;
  }

  void open() {
    if (origin != Origin.CHILD) {
      link.open(settings(), null);
    }
    health.start();
  }

  void close(String why) {

    health.stop();
    link.close(why);
  }

  void forgetOldValues() {
    link.expireExchanges();
    LiveValues liveValues = link.present().liveValues();
    if (liveValues != null) {
      liveValues.forgetOlderThan(MAX_AGE.toNanos());
    }
  }
}

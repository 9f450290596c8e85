package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.store.AuditEntry;
import io.nameplate.packages.Description;
import io.nameplate.packages.Match;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.net.EnipLink;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a device's link, and decides at each connect whether the unit that answers is the device.
 */
final class DeviceLink implements Lockable {
  static final String CONNECTING = "not connected yet";
  private static final Logger log = LoggerFactory.getLogger(DeviceLink.class);

  private final Plant plant;
  private final Device device;
  private final Poller poller;
  private final @Nullable Cyclic cyclic;
  private final CompletableFuture<Binding> firstContact = new CompletableFuture<>();
  private volatile DeviceSettings settings;
  private volatile Present present;
  private volatile @Nullable KnownIdentity known;
  private volatile @Nullable EnipLink link;
  private volatile boolean watched;

  /** The connection over which the device has said that it is no safety device. */
  private volatile @Nullable DeviceChannel cleared;

  /** The values of the EDD's LOCAL variables, which outlive a connection but not a unit. */
  private final ConcurrentMap<String, Value> locals = new ConcurrentHashMap<>();

  private EnipLink.@Nullable Listener listener;
  private @Nullable Contact contact;
  private String outage = CONNECTING;

  /** Kept across outages, so that a stranger with a loose cable is audited once. */
  private @Nullable String objected;

  /** {@code online} is there exactly when the state is {@code CONNECTED}. */
  record Present(Binding binding, @Nullable LiveValues liveValues) {}

  /** Whatever answers at the address. */
  private record Contact(CipIdentity identity, DeviceChannel channel) {}

  DeviceLink(
      Plant plant,
      Device device,
      Poller poller,
      DeviceSettings settings,
      @Nullable KnownIdentity known) {
    this.plant = plant;
    this.device = device;
    this.poller = poller;
    this.cyclic = settings.cyclic() == null ? null : new Cyclic(plant, poller, settings.cyclic());
    this.settings = settings;
    this.known = known;
    this.present =
        new Present(bind(plant, settings, known, LinkState.NOT_CONNECTED, CONNECTING), null);
  }

  DeviceSettings settings() {
    return settings;
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public String location() {
    return settings.location();
  }

  /** Null unless the device is set up for cyclic inputs. */
  @Nullable Cyclic cyclic() {
    return cyclic;
  }

  Present present() {
    return present;
  }

  @Nullable KnownIdentity known() {
    return known;
  }

  /** By any description of its product, or by its own word. Once it is one, it stays one. */
  boolean isSafetyDevice() {
    KnownIdentity now = known;
    return present.binding().description().product().safety()
        || (now != null && (now.safety() || plant.descriptions().marksSafety(now.unit())));
  }

  boolean isKnownAsNoSafetyDevice(Present over) {
    LiveValues liveValues = over.liveValues();
    return liveValues != null && liveValues.channel() == cleared;
  }

  /** Asks once for each connection. Good means that it has answered, whichever way. */
  CompletableFuture<Status> askWhetherSafetyDevice(Present over) {
    if (isKnownAsNoSafetyDevice(over)) {
      return completedFuture(Status.GOOD);
    }
    DeviceChannel channel = requireNonNull(over.liveValues()).channel();
    return SafetySupervisor.isIn(channel)
        .thenApply(found -> answered(channel, found))
        .exceptionally(HostException::statusOf);
  }

  private synchronized Status answered(DeviceChannel channel, boolean isSafetyDevice) {
    if (!isSafetyDevice) {
      cleared = channel;
    } else if (contact != null && contact.channel() == channel && known != null) {
      known = known.asSafetyDevice();
      evaluate(false);
    }
    return Status.GOOD;
  }

  CompletableFuture<Binding> firstContact() {
    return firstContact.copy();
  }

  EnipLink.Statistics statistics() {
    EnipLink open = link;
    return open == null ? new EnipLink.Statistics(0, 0, Duration.ZERO, "") : open.statistics();
  }

  /** Connects by these settings, in place of any earlier ones. */
  synchronized void open(DeviceSettings next) {
    close(CONNECTING);
    settings = next;
    EnipLink.Listener events =
        new EnipLink.Listener() {
          @Override
          public void connected(CipIdentity identity, DeviceChannel channel) {
            heard(this, new Contact(identity, channel), "");
          }

          @Override
          public void disconnected(String reason) {
            heard(this, null, reason);
          }
        };
    listener = events;
    link = plant.network().open(next.address(), next.route(), next.link(), events);
  }

  synchronized void close(String why) {
    EnipLink open = link;
    listener = null;
    link = null;
    contact = null;
    outage = why;
    if (open != null) {
      open.close();
    }
    Binding before = present.binding();
    present = new Present(bind(plant, settings, known, LinkState.NOT_CONNECTED, why), null);
    poller.stop(present.binding().unreachable());
    followCyclic();
    if (open != null) {
      device.changed(before);
    }
  }

  synchronized Status accept() {
    Contact unit = contact;
    if (unit == null) {
      return present.binding().unreachable();
    }
    String misfit = misfit(unit.identity());
    if (misfit != null) {
      return Status.of(Status.Code.NOT_SUPPORTED, misfit);
    }
    log.info("{}: accepted {}", settings.name(), KnownIdentity.describe(unit.identity()));
    if (known != null && !KnownIdentity.isSameUnit(known.unit(), unit.identity())) {
      locals.clear();
    }
    known = known == null ? KnownIdentity.of(unit.identity()) : known.accepting(unit.identity());
    evaluate(false);
    return Status.GOOD;
  }

  /**
   * Takes settings that differ only in the pinned description or the exclusions, without a new
   * connection.
   */
  synchronized void repin(DeviceSettings next) {
    settings = next;
    evaluate(false);
  }

  /** The link's latest exchanges. They are recorded only for as long as somebody keeps asking. */
  List<EnipLink.Exchange> exchanges() {
    EnipLink open = link;
    if (open == null) {
      return List.of();
    }
    watched = true;
    open.record(true);
    return open.recent();
  }

  /** Ends the recording, unless it was asked for since the last call. */
  void expireExchanges() {
    EnipLink open = link;
    if (open != null && !watched) {
      open.record(false);
    }
    watched = false;
  }

  /** Looks again for the best description. */
  synchronized void rematch() {
    evaluate(false);
  }

  private synchronized void heard(EnipLink.Listener from, @Nullable Contact now, String reason) {
    if (from != listener) {
      return;
    } // a link that was closed meanwhile
    contact = now;
    outage = reason;
    evaluate(true);
    Binding binding = present.binding();
    if (now != null
        && binding.state() == LinkState.CONNECTED
        && binding.match().kind() == Match.Kind.GENERIC
        && settings.description() == null) {
      plant
          .imports()
          .fetchFrom(device, now.identity(), now.channel())
          .thenRun(() -> firstContact.complete(present.binding()));
    } else {
      firstContact.complete(binding);
    }
  }

  private void evaluate(boolean newChannel) {
    Present before = present;
    Contact unit = contact;
    String problem = unit == null ? outage : objection(unit.identity());
    LiveValues liveValues = null;
    Binding binding;
    if (unit == null || problem != null) {
      binding =
          bind(
              plant,
              settings,
              known,
              unit == null ? LinkState.NOT_CONNECTED : LinkState.WRONG_DEVICE,
              requireNonNull(problem));
    } else {
      recognise(unit.identity());
      binding = bind(plant, settings, known, LinkState.CONNECTED, "");
      liveValues = before.liveValues();
      if (liveValues == null || newChannel || liveValues.parameters() != binding.parameters()) {
        liveValues =
            new LiveValues(
                binding.parameters(),
                new CommandExecutor(
                    binding.parameters(),
                    unit.channel(),
                    settings.trustVendorReads(),
                    plant.clock(),
                    locals),
                unit.channel(),
                plant.timer(),
                plant.changesAt(settings.location()));
      }
    }
    present = new Present(binding, liveValues);
    if (known != null && problem == null && isSafetyDevice()) {
      known = known.asSafetyDevice();
      plant.descriptions().noteSafety(known.unit());
    }
    if (unit != null && problem != null && !problem.equals(objected)) {
      audit(AuditEntry.Action.WRONG_DEVICE, known, unit.identity(), problem);
    }
    objected = unit == null ? objected : problem;
    if (liveValues == null) {
      poller.stop(binding.unreachable());
    } else if (liveValues != before.liveValues()) {
      poller.start(liveValues);
    }
    followCyclic();
    report(before.binding(), binding);
    device.changed(before.binding());
  }

  private void followCyclic() {
    if (cyclic != null) {
      cyclic.follow(settings, link, present);
    }
  }

  /** Why a unit is not this device, or null if it is the device or its replacement. */
  private @Nullable String objection(CipIdentity unit) {
    KnownIdentity expected = known;
    if (expected != null && !KnownIdentity.isSameProduct(expected.unit(), unit)) {
      return "found "
          + KnownIdentity.describe(unit)
          + " in place of "
          + KnownIdentity.describe(expected.unit());
    }
    if (expected != null
        && device.origin() == Device.Origin.SCANNED
        && !KnownIdentity.isSameUnit(expected.unit(), unit)) {
      // Two units that trade addresses have not replaced each other.
      Optional<Device> owner = plant.inventory().knownAs(unit).findFirst();
      if (owner.isPresent()) {
        return "the address now belongs to " + owner.get().name();
      }
    }
    return misfit(unit);
  }

  private @Nullable String misfit(CipIdentity unit) {
    Match match = plant.descriptions().match(settings.description(), unit);
    return match.kind() == Match.Kind.PINNED && !match.description().describes(unit)
        ? match.description().fileName() + " does not describe " + KnownIdentity.describe(unit)
        : null;
  }

  private void recognise(CipIdentity unit) {
    KnownIdentity before = known;
    known = before == null ? KnownIdentity.of(unit) : before.followedBy(unit);
    if (before != null && before.isReplacedBy(unit)) {
      log.warn(
          "{}: {} has replaced {}",
          settings.name(),
          KnownIdentity.describe(unit),
          KnownIdentity.describe(before.unit()));
      audit(AuditEntry.Action.REPLACED, before, unit, "");
      locals.clear();
    }
  }

  private static Binding bind(
      Plant plant,
      DeviceSettings settings,
      @Nullable KnownIdentity known,
      LinkState state,
      String problem) {
    CipIdentity identity = known == null ? null : known.unit();
    Match match = plant.descriptions().match(settings.description(), identity);
    return new Binding(
        state,
        identity,
        match,
        plant.descriptions().effects(match.description(), settings.connection()),
        problem,
        known != null && known.revisionChanged());
  }

  /** One line for a change of state or description, and none for a failed retry. */
  private void report(Binding before, Binding now) {
    boolean first = before.problem().equals(CONNECTING) && !now.problem().equals(CONNECTING);
    if (!first
        && before.state() == now.state()
        && before.description().id().equals(now.description().id())) {
      return;
    }
    if (now.state() != LinkState.CONNECTED) {
      log.warn(
          "{} at {}: {}: {}", settings.name(), settings.location(), now.state(), now.problem());
      return;
    }
    Match match = now.match();
    log.info(
        "{} at {}: {}, {}",
        settings.name(),
        settings.location(),
        now.state(),
        match.kind() == Match.Kind.GENERIC
            ? "no description fits"
            : SourceText.printable(match.description().fileName()) + " (" + match.kind() + ")");
    if (!match.ties().isEmpty()) {
      log.warn(
          "{}: these fit just as well, and 'description' can pin one: {}",
          settings.name(),
          SourceText.printable(
              match.ties().stream().map(Description::fileName).toList().toString()));
    }
    for (String name : settings.exclude()) {
      if (ParameterNames.matching(now.parameters(), name).isEmpty()) {
        log.warn(
            "{}: exclude: its description has no parameter {}, so it cannot be restored",
            settings.name(),
            SourceText.printable(name));
      }
    }
    String connection = settings.connection();
    if (connection != null
        && match.description().model().connections().keySet().stream()
            .noneMatch(connection::equalsIgnoreCase)) {
      log.warn("{}: its description has no connection {}", settings.name(), connection);
    }
  }

  private void audit(
      AuditEntry.Action action, @Nullable KnownIdentity before, CipIdentity now, String detail) {
    if (!plant.isGuest()) {
      plant
          .audit()
          .end(
              plant
                  .audit()
                  .entry(Actor.SERVER, action, settings.name(), "")
                  .values(
                      before == null ? null : KnownIdentity.describe(before.unit()),
                      KnownIdentity.describe(now)),
              Status.of(Status.Code.GOOD, detail));
    }
  }
}

package io.nameplate.host.live;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.ConnectedDevice;
import io.nameplate.drivers.Driver;
import io.nameplate.drivers.Drivers;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Binding;
import io.nameplate.host.DeviceSettings;
import io.nameplate.host.HostException;
import io.nameplate.host.LinkState;
import io.nameplate.host.Lockable;
import io.nameplate.host.library.ParameterNames;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a device's link, and decides at each connect whether what answers is the right device. */
public final class DeviceLink implements Lockable {
  public static final String CONNECTING = "not connected yet";

  private final LinkServices services;
  private final Owner owner;
  private final Poller poller;
  private final ExpectedDevice expected;
  private final ExchangeRecording recording = new ExchangeRecording();
  private final @Nullable CyclicConnection cyclic;
  private final CompletableFuture<Binding> firstContact = new CompletableFuture<>();
  private volatile DeviceSettings settings;
  private volatile Present present;
  private volatile @Nullable Link link;
  private volatile @Nullable Parent parent;
  private volatile @Nullable InetSocketAddress reached;

  /** The connection over which the device has said that it is no safety device. */
  private volatile @Nullable DeviceChannel cleared;

  /** The values of the EDD's LOCAL variables, which outlive a connection but not a replacement. */
  private final ConcurrentMap<String, Value> locals = new ConcurrentHashMap<>();

  private Link.@Nullable Listener listener;
  private @Nullable Contact contact;
  private long events;
  private String outage = CONNECTING;

  /**
   * The device that the link belongs to. It is called under the link's monitor, and must not block.
   */
  public interface Owner {
    /** Of the parent and children with which it shares its settings. */
    Stream<Parameters> sharingParameters();

    List<String> locationsAbove();

    List<String> locationsBelow();

    /** The binding was worked out again. */
    void changed(Binding before);

    /** The location may have become another. */
    void moved(String from);

    /**
     * The name of another device that this identity is known to be, if that counts against it here.
     */
    Optional<String> otherOwnerOf(DeviceIdentity identity);

    /** Makes sure that what is stored still describes the device. The future never fails. */
    CompletableFuture<?> confirmDescription(DeviceIdentity identity, DeviceChannel channel);

    /** Completes when the device has described itself: wholly, or enough to be used. */
    CompletableFuture<?> described(boolean wholly);
  }

  /** {@code liveValues} is there exactly when the state is {@code CONNECTED}. */
  public record Present(Binding binding, @Nullable LiveValues liveValues) {
    /** Only in the state {@code CONNECTED}. */
    public ConnectedDevice connected(DeviceSettings settings) {
      return new ConnectedDevice(
          settings,
          requireNonNull(binding.identity()),
          binding.description(),
          requireNonNull(liveValues).channel());
    }
  }

  /** For a child: its parent's link, and the channel over which it was found there. */
  public record Parent(DeviceLink link, DeviceChannel channel) {}

  /** Whatever answers at the address. */
  private record Contact(DeviceIdentity identity, DeviceChannel channel) {}

  public DeviceLink(
      LinkServices services,
      Owner owner,
      Poller poller,
      DeviceSettings settings,
      @Nullable KnownIdentity known) {
    this.services = services;
    this.owner = owner;
    this.poller = poller;
    this.cyclic = settings.cyclic() == null ? null : new CyclicConnection(services, poller);
    this.settings = settings;
    this.expected = new ExpectedDevice(services, this::settings, owner::otherOwnerOf, known);
    this.present = new Present(expected.bind(LinkState.NOT_CONNECTED, CONNECTING), null);
  }

  public DeviceSettings settings() {
    return settings;
  }

  public Driver driver() {
    return Drivers.of(settings.endpoint().protocol());
  }

  /**
   * Its {@code exclude}, without the entries that are meant for another device with the same
   * settings.
   */
  public List<String> exclusions() {
    Parameters own = present.binding().parameters();
    return settings.exclude().stream()
        .filter(
            entry ->
                !ParameterNames.matching(own, entry).isEmpty()
                    || owner
                        .sharingParameters()
                        .allMatch(other -> ParameterNames.matching(other, entry).isEmpty()))
        .toList();
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public String location() {
    return endpoint().toString();
  }

  /**
   * With the IP address in place of a host name once that is known, so that both share a lock and a
   * queue.
   */
  public Endpoint endpoint() {
    Endpoint given = settings.endpoint();
    InetSocketAddress ip = reached;
    return ip == null || given.address().hostName() == null
        ? given
        : given.withAddress(DeviceAddress.of(ip));
  }

  @Override
  public List<String> locationsAbove() {
    return owner.locationsAbove();
  }

  @Override
  public List<String> locationsBelow() {
    return owner.locationsBelow();
  }

  /** Null unless the device is set up for cyclic inputs. */
  public @Nullable CyclicConnection cyclic() {
    return cyclic;
  }

  public Present present() {
    return present;
  }

  public @Nullable KnownIdentity known() {
    return expected.known();
  }

  /** By any description of its product, or by its own word. Once it is one, it stays one. */
  public boolean isSafetyDevice() {
    KnownIdentity now = known();
    return present.binding().description().product().safety()
        || (now != null && (now.safety() || services.descriptions().marksSafety(now.identity())));
  }

  public boolean isKnownAsNoSafetyDevice(Present over) {
    LiveValues liveValues = over.liveValues();
    return liveValues != null && liveValues.channel() == cleared;
  }

  /**
   * Asks once for each connection, and asks what carries its requests too. Good means that it has
   * answered, whichever way.
   */
  public CompletableFuture<Status> askWhetherSafetyDevice(Present over) {
    if (isKnownAsNoSafetyDevice(over)) {
      return completedFuture(Status.GOOD);
    }
    LiveValues liveValues = over.liveValues();
    if (liveValues == null) {
      return completedFuture(over.binding().unreachable());
    }
    DeviceChannel channel = liveValues.channel();
    DeviceLink carrier = carrier();
    return (carrier == null
            ? completedFuture(Status.GOOD)
            : carrier.askWhetherSafetyDevice(carrier.present()))
        .thenCompose(
            asked -> {
              HostException.require(asked);
              return driver().isSafetyDevice(channel);
            })
        .thenApply(found -> answered(channel, found))
        .exceptionally(HostException::statusOf);
  }

  private synchronized Status answered(DeviceChannel channel, boolean isSafetyDevice) {
    if (!isSafetyDevice) {
      cleared = channel;
    } else if (contact != null && contact.channel() == channel && known() != null) {
      expected.markSafetyDevice();
      evaluate(false);
    }
    return Status.GOOD;
  }

  public CompletableFuture<Binding> firstContact() {
    return firstContact.copy();
  }

  /** Completes when the device has ended listing its own parameters, in whichever way. */
  public CompletableFuture<?> described() {
    return owner.described(true);
  }

  public Link.Statistics statistics() {
    Link open = link;
    return open == null ? Link.Statistics.NONE : open.statistics();
  }

  /** Connects by these settings, in place of any earlier ones. */
  public synchronized void open(DeviceSettings next, @Nullable Parent behind) {
    close(CONNECTING);
    parent = behind;
    settings = next;
    Link.Listener news =
        new Link.Listener() {
          @Override
          public void connected(DeviceIdentity identity, DeviceChannel channel) {
            heard(this, new Contact(identity, channel), "");
          }

          @Override
          public void disconnected(String reason) {
            heard(this, null, reason);
          }
        };
    listener = news;
    link =
        services
            .networks()
            .of(next.endpoint().protocol())
            .open(next, behind == null ? null : behind.channel(), news);
  }

  public synchronized void close(String why) {
    Link open = link;
    listener = null;
    link = null;
    contact = null;
    outage = why;
    if (open != null) {
      open.close();
    }
    Binding before = present.binding();
    present = new Present(expected.bind(LinkState.NOT_CONNECTED, why), null);
    poller.stop(present.binding().unreachable());
    followCyclic();
    if (open != null || !why.equals(before.problem())) {
      owner.changed(before);
    }
    if (!why.equals(CONNECTING)) {
      firstContact.complete(present.binding());
    }
  }

  public boolean isOpen() {
    return link != null;
  }

  /** Whether it is open, as a child's, over this channel of its parent. */
  public boolean isOpenBehind(@Nullable DeviceChannel channel) {
    Parent behind = parent;
    return link != null && behind != null && behind.channel() == channel;
  }

  /** The parent's link, if that carries this device's requests. */
  public @Nullable DeviceLink carrier() {
    Parent behind = parent;
    return behind != null && settings.endpoint().isCarriedByParent() ? behind.link() : null;
  }

  /** Takes what answers as the right device, if {@code wanted} gives Good for it. */
  public synchronized Status accept(Function<DeviceIdentity, Status> wanted) {
    Contact found = contact;
    if (found == null) {
      return present.binding().unreachable();
    }
    Status isWanted = wanted.apply(found.identity());
    if (!isWanted.isGood()) {
      return isWanted;
    }
    String pinMismatch = expected.pinMismatch(found.identity());
    if (pinMismatch != null) {
      return Status.of(Status.Code.NOT_SUPPORTED, pinMismatch);
    }
    if (expected.accept(found.identity())) {
      locals.clear();
    }
    evaluate(false);
    return Status.GOOD;
  }

  /**
   * Takes settings that differ only in the pinned description or the exclusions, without a new
   * connection.
   */
  public synchronized void repin(DeviceSettings next) {
    settings = next;
    evaluate(false);
  }

  /** The link's latest exchanges. They are recorded only for as long as somebody keeps asking. */
  public List<Link.Exchange> exchanges() {
    return recording.recent(link);
  }

  /** Ends the recording, unless it was asked for since the last call. */
  public void expireExchanges() {
    recording.expire(link);
  }

  /** Looks again for the best description. */
  public synchronized void rematch() {
    evaluate(false);
  }

  private synchronized void heard(Link.Listener from, @Nullable Contact now, String reason) {
    if (from == listener) {
      long event = ++events;
      (now == null
              ? completedFuture(null)
              : owner.confirmDescription(now.identity(), now.channel()))
          .thenRun(() -> take(from, event, now, reason))
          .exceptionally(bug -> LinkLog.failed(name(), bug));
    }
  }

  private synchronized void take(
      Link.Listener from, long event, @Nullable Contact now, String reason) {
    if (from != listener || event != events) {
      return; // the link was closed or lost meanwhile
    }
    contact = now;
    outage = reason;
    if (now != null && link != null) {
      String before = location();
      reached = parent == null ? link.reached() : parent.link().reached;
      owner.moved(before);
    }
    evaluate(true);
    owner.described(false).thenRun(() -> firstContact.complete(present.binding()));
  }

  private void evaluate(boolean newChannel) {
    Present before = present;
    Contact found = contact;
    String problem = found == null ? outage : expected.mismatch(found.identity());
    LiveValues liveValues = null;
    Binding binding;
    if (found == null || problem != null) {
      binding =
          found == null
              ? expected.bind(LinkState.NOT_CONNECTED, outage)
              : expected.bindWrong(found.identity(), requireNonNull(problem));
    } else {
      if (expected.recognise(found.identity())) {
        locals.clear();
      }
      binding = expected.bind(LinkState.CONNECTED, "");
      liveValues = before.liveValues();
      if (liveValues == null || newChannel || liveValues.parameters() != binding.parameters()) {
        liveValues =
            new LiveValues(
                binding.parameters(),
                new CommandExecutor(
                    binding.parameters(),
                    found.channel(),
                    settings.trustVendorReads(),
                    services.clock(),
                    locals),
                found.channel(),
                services.timer(),
                services
                    .changesAt()
                    .apply(Endpoint.of(endpoint().address(), settings.route()).toString()));
      }
    }
    present = new Present(binding, liveValues);
    if (problem == null && isSafetyDevice()) {
      services.descriptions().noteSafety(expected.markSafetyDevice());
    }
    if (found != null) {
      expected.report(found.identity(), problem);
    }
    if (liveValues == null) {
      poller.stop(binding.unreachable());
    } else if (liveValues != before.liveValues()) {
      poller.start(liveValues);
    }
    followCyclic();
    LinkLog.report(settings, this::exclusions, before.binding(), binding);
    owner.changed(before.binding());
  }

  private void followCyclic() {
    if (cyclic != null) {
      cyclic.follow(settings, link, present);
    }
  }
}

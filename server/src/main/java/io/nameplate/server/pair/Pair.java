package io.nameplate.server.pair;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.nameplate.host.Plant;
import io.nameplate.host.care.Attention;
import io.nameplate.host.store.Matter;
import io.nameplate.host.write.PairRole;
import io.nameplate.host.write.PeerAnswer;
import io.nameplate.server.config.Redundancy;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One server's view of its pair, kept up to date for clients and the list of what needs attention.
 */
public final class Pair implements MeterBinder {
  private static final Logger log = LoggerFactory.getLogger(Pair.class);

  private final Plant plant;
  private final PairRole role;
  private final Redundancy settings;
  private final String ownUri;
  private volatile String toldUri = "";
  private volatile int serviceLevel;
  private volatile boolean stopping;

  /**
   * The state of the pair, as the API gives it.
   *
   * @param role {@code primary} or {@code standby}
   * @param peerState one of those, {@code unpaired} or {@code silent}
   */
  public record View(
      String role, int serviceLevel, String uri, String peer, String peerUri, String peerState) {}

  /** Waits for the peer's first answer, so that no client is told of a role that has ended. */
  public Pair(Plant plant, Redundancy settings, String ownUri) {
    this.plant = plant;
    this.role = plant.pair().orElseThrow();
    this.settings = settings;
    this.ownUri = ownUri;
    role.check().join();
    log.info(
        "This server is the {} of its pair, with the application URI {}", view().role(), ownUri);
  }

  /** To be called once the plant has its devices, with what repeats a task. */
  public void start(BiConsumer<Duration, Runnable> every) {
    update();
    every.accept(Duration.ofMillis(250), this::update);
  }

  public View view() {
    return new View(
        role.isPrimary() ? "primary" : "standby",
        serviceLevel(),
        ownUri,
        settings.peer().toString(),
        peerUri(),
        role.peer().state().name().toLowerCase(Locale.ROOT));
  }

  void update() {
    serviceLevel = ServiceLevels.of(plant);
    PeerAnswer peer = role.peer();
    if (!peer.uri().isEmpty()) {
      toldUri = peer.uri();
    }
    plant.care().attention().reportServer("pair", finding(peer));
  }

  /** Sends clients to the peer. */
  public void stop() {
    stopping = true;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Gauge.builder("nameplate.pair.primary", () -> role.isPrimary() ? 1 : 0)
        .description("1 on the primary, 0 on the standby")
        .register(registry);
    Gauge.builder(
            "nameplate.pair.peer.answers",
            () -> role.peer().state() == PeerAnswer.State.SILENT ? 0 : 1)
        .description("1 while the other server answers")
        .register(registry);
    Gauge.builder("nameplate.pair.service.level", this::serviceLevel)
        .description("OPC UA's ServiceLevel")
        .register(registry);
  }

  PairRole role() {
    return role;
  }

  int serviceLevel() {
    return stopping ? ServiceLevels.MAINTENANCE : serviceLevel;
  }

  private String peerUri() {
    return requireNonNullElse(settings.peerUri(), toldUri);
  }

  private Attention.@Nullable Finding finding(PeerAnswer peer) {
    String other = "The other server, " + settings.peer() + ", ";
    boolean primary = role.isPrimary();
    if (peer.state() == PeerAnswer.State.SILENT) {
      return primary
          ? warning(
              other + "is silent: " + peer.problem(), "Start it. Until then there is no standby.")
          : failure(
              other + "is silent: " + peer.problem(),
              "Nobody can write. Start it, or make sure that it is off and promote this server.");
    }
    if (peer.state() == PeerAnswer.State.UNPAIRED) {
      return warning(
          other + "is in no pair, and would never step down", "Give it the key 'redundancy'.");
    }
    if (peer.uri().equals(ownUri)) {
      return failure(
          other + "has this server's application URI",
          "Correct 'redundancy.peer', or give each server a certificate of its own.");
    }
    if (primary == (peer.state() == PeerAnswer.State.PRIMARY)) {
      return primary
          ? failure(
              "Both servers of the pair are primaries",
              "Give one the role standby, or force the promotion of the other.")
          : failure(
              "Neither server of the pair is the primary",
              "Nobody can write. Promote one of them.");
    }
    return peer.uri().equals(peerUri())
        ? null
        : warning(
            other + "has the application URI " + peer.uri(),
            "Put that into 'redundancy.peerUri', or clients will not find it.");
  }

  private static Attention.Finding warning(String text, String advice) {
    return new Attention.Finding(Matter.Severity.WARNING, text, advice);
  }

  private static Attention.Finding failure(String text, String advice) {
    return new Attention.Finding(Matter.Severity.FAILURE, text, advice);
  }
}

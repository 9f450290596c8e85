package io.nameplate.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.DeviceFile;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.library.Additions;
import io.nameplate.host.live.DeviceLink;
import io.nameplate.host.live.LiveValues;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has one device describe itself whenever it connects and its kind is not known yet. The monitor of
 * its link guards the state.
 */
final class OwnDescription {
  private static final Logger log = LoggerFactory.getLogger(OwnDescription.class);

  /** A device that hangs up when it is asked must not lose every connection to that. */
  private static final int PROMPT_ATTEMPTS = 3;

  private static final long FIRST_PAUSE = TimeUnit.SECONDS.toNanos(5);
  private static final long LAST_PAUSE = TimeUnit.HOURS.toNanos(6);

  /** The work over one connection. */
  private static final class Attempt {
    final DeviceIdentity identity;
    final DeviceChannel channel;

    /** Completes early for a device that can be used with its file meanwhile. */
    final CompletableFuture<Void> usable = new CompletableFuture<>();

    final CompletableFuture<Void> ended = new CompletableFuture<>();
    boolean started;

    Attempt(DeviceIdentity identity, DeviceChannel channel) {
      this.identity = identity;
      this.channel = channel;
    }

    void end() {
      usable.complete(null);
      ended.complete(null);
    }
  }

  private final Plant plant;
  private final Device device;
  private final Additions additions;
  private volatile @Nullable Attempt attempt;
  private volatile int percent = -1;
  private volatile String failure = "";
  private volatile @Nullable DeviceChannel variantKnownOver;
  private @Nullable DeviceIdentity asked;
  private int failures;
  private long notBefore;

  OwnDescription(Plant plant, Device device) {
    this.plant = plant;
    this.device = device;
    this.additions = plant.descriptions().additions();
  }

  SelfDescription state() {
    int running = percent;
    DeviceIdentity identity = device.binding().identity();
    DeviceFile.Addition file = identity == null ? null : additionOf(identity);
    if (identity == null || file == null) {
      return SelfDescription.NONE;
    }
    if (running >= 0) {
      return new SelfDescription(SelfDescription.State.RUNNING, running, "");
    }
    DeviceFile.Content content = additions.find(additions.nameOf(file, identity)).orElse(null);
    if (content == null) {
      return failure.isEmpty()
          ? SelfDescription.NONE
          : new SelfDescription(SelfDescription.State.FAILED, 0, failure);
    }
    if (!content.isComplete()) {
      return new SelfDescription(SelfDescription.State.INCOMPLETE, 100, content.lacking());
    }
    return content.bytes().isEmpty()
        ? SelfDescription.NONE
        : new SelfDescription(SelfDescription.State.COMPLETE, 100, "");
  }

  /**
   * A unit that keeps its serial number may have been given other option cards, so nothing is
   * served under its stored variant until it has confirmed that. The future never fails.
   */
  CompletableFuture<?> confirm(DeviceIdentity identity, DeviceChannel channel) {
    DeviceFile.Addition file = additionOf(identity);
    if (file == null || !additions.hasVariant(file, identity)) {
      return completedFuture(null);
    }
    return askVariant(file, identity, channel)
        .exceptionallyAsync(
            unknown ->
                HostException.statusOf(unknown).code() != Status.Code.NOT_CONNECTED
                    && additions.setVariant(file, identity, ""),
            plant.background())
        .exceptionally(stopping -> false);
  }

  void linkChanged() {
    DeviceLink.Present present = device.link().present();
    LiveValues liveValues = present.liveValues();
    Attempt before = attempt;
    if (before != null && liveValues != null && before.channel == liveValues.channel()) {
      return;
    }
    percent = -1;
    attempt = null;
    if (liveValues != null) {
      Attempt next =
          new Attempt(requireNonNull(present.binding().identity()), liveValues.channel());
      if (!next.identity.equals(asked)) {
        asked = next.identity;
        failures = 0;
        failure = "";
      }
      attempt = next;
      if (plant.describesOnDemand() && present.binding().match().kind().hasFile()) {
        next.usable.complete(null);
      } else {
        start(next);
      }
    }
    if (before != null) {
      before.end();
    }
  }

  CompletableFuture<?> usable() {
    Attempt now = attempt;
    return now == null ? completedFuture(null) : now.usable;
  }

  /** Completes when the present attempt has ended, in whichever way. */
  CompletableFuture<?> ended() {
    synchronized (device.link()) {
      Attempt now = attempt;
      if (now == null) {
        return completedFuture(null);
      }
      start(now);
      return now.ended;
    }
  }

  /** Starts anew if the list is not complete, or no longer stored, and its pause is over. */
  void resume() {
    synchronized (device.link()) {
      Attempt last = attempt;
      DeviceFile.Addition file =
          last == null || !last.ended.isDone() ? null : additionOf(last.identity);
      if (last != null
          && file != null
          && !additions.isComplete(additions.nameOf(file, last.identity))
          && isDue()) {
        Attempt next = new Attempt(last.identity, last.channel);
        attempt = next;
        next.started = true;
        add(next);
      }
    }
  }

  private boolean isDue() {
    return failures == 0 || plant.timer().nanos() - notBefore >= 0;
  }

  private DeviceFile.@Nullable Addition additionOf(DeviceIdentity identity) {
    return Additions.offeredBy(device.settings(), identity, device.binding().match()).orElse(null);
  }

  private void start(Attempt now) {
    if (now.started) {
      return;
    }
    now.started = true;
    boolean lacksFile =
        !device.binding().match().kind().hasFile() && device.settings().description() == null;
    (lacksFile
            ? plant.imports().fetchFrom(device, now.identity, now.channel)
            : completedFuture(null))
        .thenRun(
            () -> {
              synchronized (device.link()) {
                if (attempt == now && (failures < PROMPT_ATTEMPTS || isDue())) {
                  add(now);
                } else {
                  now.end();
                }
              }
            });
  }

  private void add(Attempt now) {
    DeviceFile.Addition file = additionOf(now.identity);
    if (file == null || additions.isComplete(additions.nameOf(file, now.identity))) {
      now.end();
      return;
    }
    // Counted first, so that the count is there if the device hangs up and connects again.
    failures++;
    (variantKnownOver == now.channel
            ? completedFuture(false)
            : askVariant(file, now.identity, now.channel))
        .thenCompose(
            news -> {
              if (news) {
                plant.imports().rematch(device, now.identity);
              }
              return plant
                  .imports()
                  .fetch(
                      device,
                      now.identity,
                      file,
                      additions.nameOf(file, now.identity),
                      now.channel,
                      share -> progress(now, share));
            })
        .whenComplete((done, fault) -> finish(now, file, fault));
  }

  private CompletableFuture<Boolean> askVariant(
      DeviceFile.Addition file, DeviceIdentity identity, DeviceChannel channel) {
    return file.variant(channel)
        .thenApplyAsync(
            variant -> {
              variantKnownOver = channel;
              return additions.setVariant(file, identity, variant);
            },
            plant.background());
  }

  private void progress(Attempt now, int share) {
    synchronized (device.link()) {
      if (attempt != now || percent == share) {
        return;
      }
      percent = share;
    }
    plant.tell(listener -> listener.describing(device, share));
    if (device.binding().match().kind().hasFile()) {
      now.usable.complete(null);
    }
  }

  private void finish(Attempt now, DeviceFile.Addition file, @Nullable Throwable fault) {
    synchronized (device.link()) {
      if (attempt == now) {
        percent = -1;
      }
      if (now.identity.equals(asked)) {
        failure =
            fault == null
                ? ""
                : String.valueOf(requireNonNullElse(fault.getCause(), fault).getMessage());
        failures =
            additions.isComplete(additions.nameOf(file, now.identity)) ? 0 : Math.max(1, failures);
        notBefore =
            plant.timer().nanos()
                + Math.min(LAST_PAUSE, FIRST_PAUSE << (2 * Math.min(7, Math.max(0, failures - 1))));
      }
      if (fault != null && attempt == now) {
        log.warn(
            "{}: its parameters were not listed: {}", device.name(), SourceText.printable(failure));
      }
    }
    now.end();
  }
}

package io.nameplate.transport.profinet.link;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.profinet.DeviceObject;
import io.nameplate.transport.profinet.IoCall;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A station's device-access AR. A device often has just one, which engineering tools need too, so
 * it is held only while it is in use.
 */
final class DeviceAccessAr {
  /** How long it is kept for a further request. */
  static final Duration KEEP = Duration.ofSeconds(1);

  /** After which the device ends it by itself, should the release be lost. */
  private static final Duration IDLE = Duration.ofSeconds(5);

  private static final DeviceObject INITIATOR = new DeviceObject(0, 0, 1);
  private static final String NAME = "nameplate";

  private final StationCalls calls;
  private @Nullable UUID id;
  private int sessionKey;
  private long lastUse;

  DeviceAccessAr(StationCalls calls) {
    this.calls = calls;
  }

  boolean isOpen() {
    return id != null;
  }

  boolean isIdle() {
    return System.nanoTime() - lastUse >= KEEP.toNanos();
  }

  /** Gives an AR that the device cannot have ended yet, since a write on that would be lost. */
  CompletableFuture<UUID> open() {
    if (id != null && System.nanoTime() - lastUse < IDLE.toNanos() / 2) {
      return completedFuture(id);
    }
    return release().thenCompose(released -> connect());
  }

  /** Notes how a call on it has ended. */
  void used(IoCall.@Nullable Result result) {
    if (result != null && result.status().isUnknownAr()) {
      id = null;
    } else if (result != null) {
      lastUse = System.nanoTime();
    }
  }

  /** The future never fails. */
  CompletableFuture<?> release() {
    UUID open = id;
    id = null;
    return open == null
        ? completedFuture(null)
        : calls
            .send(new IoCall.Release(open, sessionKey), true, calls.timeout().dividedBy(2))
            .handle((result, failure) -> null);
  }

  private CompletableFuture<UUID> connect() {
    UUID fresh = UUID.randomUUID();
    sessionKey = sessionKey % 0xFFFF + 1;
    // Noted at once, so that it is released even if the reply is lost.
    id = fresh;
    lastUse = System.nanoTime() - IDLE.toNanos();
    return calls
        .repeat(
            new IoCall.Connect(fresh, sessionKey, Bytes.zeros(6), INITIATOR, IDLE, NAME),
            false,
            result -> result.status().isOutOfArs())
        .thenApply(
            result -> {
              if (!result.status().isSuccess()) {
                id = null;
                throw CallException.refusal("", result);
              }
              used(result);
              return fresh;
            });
  }
}

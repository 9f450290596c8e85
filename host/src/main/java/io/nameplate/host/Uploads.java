package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.cip.CipChannel;
import io.nameplate.transport.cip.Identity;
import java.util.concurrent.CompletableFuture;

/** Fetches the EDS from a device that nothing describes, and keeps it. */
final class Uploads {
  private final Plant plant;

  Uploads(Plant plant) {
    this.plant = plant;
  }

  CompletableFuture<?> offer(Identity unit, CipChannel channel) {
    return completedFuture(plant);
  }
}

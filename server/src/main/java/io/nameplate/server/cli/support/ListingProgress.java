package io.nameplate.server.cli.support;

import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.host.Binding;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.LinkState;
import io.nameplate.host.Plant;
import io.nameplate.packages.Match;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Prints how far devices have got with listing their own parameters, at each fifth. */
public final class ListingProgress implements Plant.Listener {
  private static final int STEP = 20;

  private final PrintWriter err;
  private final Map<String, Integer> steps = new ConcurrentHashMap<>();

  public ListingProgress(PrintWriter err) {
    this.err = err;
  }

  /** Waits for the list, and says what it lacks. Fails if the device was lost meanwhile. */
  public CompletableFuture<Device> await(Device device) {
    return device
        .described()
        .thenApply(
            listed -> {
              Binding binding = device.binding();
              if (binding.state() != LinkState.CONNECTED) {
                throw new HostException(
                    Status.Code.NOT_CONNECTED, device.location() + ": " + binding.problem());
              }
              if (!listed.problem().isEmpty()) {
                String text = "it has not listed all its parameters; " + listed.problem();
                if (binding.match().kind() == Match.Kind.GENERIC) {
                  throw new HostException(Status.Code.NO_COMMUNICATION, text);
                }
                err.println(SourceText.printable(device.name() + ": " + text));
              }
              return device;
            });
  }

  @Override
  public void describing(Device device, int percent) {
    if (!Objects.equals(steps.put(device.name(), percent / STEP), percent / STEP)) {
      err.println(device.name() + ": listing its parameters, " + percent + "%");
    }
  }
}

package io.nameplate.server.pair.cli;

import static java.util.Objects.requireNonNull;

import io.nameplate.host.Actor;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.store.Store;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.Configuration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "promote",
    description =
        "Makes this server the primary of its redundant pair, whether or not it is running.",
    footer = "%nExample: nameplate promote --config plant.yaml")
public final class PromoteCommand extends Subcommand {
  /** A running server looks for a promotion every second. */
  private static final Duration TAKES_EFFECT = Duration.ofMillis(1500);

  @Option(
      names = "--config",
      paramLabel = "FILE",
      required = true,
      description = "The configuration of the server that is to be the primary.")
  @Nullable Path file;

  @Option(
      names = "--force",
      description =
          "Promotes it even while the other answers as the primary, which then steps down.")
  boolean force;

  @Override
  public Integer call() throws InterruptedException {
    quietPlant();
    Configuration configuration = Configuration.load(requireNonNull(file));
    if (configuration.policy().redundancy() == null) {
      throw new HostException(file + " has no key 'redundancy', so its server is in no pair");
    }
    if (!Files.exists(configuration.data().resolve(Store.FILE))) {
      throw new HostException(
          "no server has used "
              + configuration.data()
              + "; run this on the machine of the server that is to be the primary");
    }
    try (Plant plant =
        PlantSetup.plant(configuration)
            .packages(List.of())
            .data(configuration.data())
            .guest()
            .open()) {
      HostException.require(plant.pair().orElseThrow().promote(Actor.local("cli"), force).join());
    }
    Thread.sleep(TAKES_EFFECT.toMillis());
    out().println("This server is now the primary.");
    return DONE;
  }
}

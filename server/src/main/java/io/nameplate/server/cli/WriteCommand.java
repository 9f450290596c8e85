package io.nameplate.server.cli;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.Validation;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Actor;
import io.nameplate.host.Device;
import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.host.PlantBuilder;
import io.nameplate.host.store.Store;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.TypedParameter;
import io.nameplate.server.config.Configuration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "write",
    description = "Writes parameters to one device, in the order given.",
    footer = "%nExample: nameplate write 192.0.2.7 damping=2.5 --packages ./packages")
final class WriteCommand extends DeviceCommand {
  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "NAME=VALUE",
      description =
          "A parameter's name or label, and a raw value; NAME/Scaled takes one in engineering units.")
  List<String> pairs = new ArrayList<>();

  @Option(
      names = "--write-outputs",
      description = "Allows writes to what a controller normally owns.")
  boolean writeOutputs;

  @Option(
      names = "--data",
      paramLabel = "FOLDER",
      description =
          "The server's data folder, for its locks and audit trail (default: ./data, if a server has used it).")
  @Nullable Path data;

  private boolean hasTrail = true;

  @Override
  PlantBuilder plant() {
    if (file != null && data != null) {
      throw usage("give --config or --data, not both");
    }
    Configuration all = configuration();
    Path folder = requireNonNullElse(data, all.data());
    PlantBuilder options = PlantSetup.plant(all).guest();
    if (file != null || Files.exists(folder.resolve(Store.FILE))) {
      return options.data(folder);
    }
    if (data != null) {
      throw new HostException("no server has used " + data);
    }
    hasTrail = false;
    return options;
  }

  @Override
  boolean writesOutputs() {
    return writeOutputs;
  }

  @Override
  List<String> named() {
    return pairs.stream().map(pair -> pair.split("=", 2)[0]).toList();
  }

  @Override
  int talkTo(Plant plant, Device device) {
    // A mistake anywhere in the line is found before anything is sent.
    List<Assignment> assignments = pairs.stream().map(pair -> assignment(device, pair)).toList();
    Actor actor = Actor.local("cli");
    Supplier<CompletableFuture<List<Status>>> write = () -> device.write(actor, assignments);
    List<Status> statuses =
        (plant.locks().areRequired()
                ? plant.locks().during(device, actor, "write", write)
                : write.get())
            .join();
    for (int i = 0; i < statuses.size(); i++) {
      Status status = statuses.get(i);
      String name = assignments.get(i).name();
      if (status.isGood()) {
        out()
            .println(
                SourceText.printable(
                    name
                        + ": written"
                        + (status.detail().isEmpty() ? "" : "; " + status.detail())));
      } else {
        complain(
            err(),
            name
                + (status.code() == Status.Code.NO_COMMUNICATION
                    ? ": sent, but the outcome is unknown: "
                    : status.code() == Status.Code.DEVICE_ERROR
                        ? ": the device refused: "
                        : ": not written: ")
                + status.detail());
      }
    }
    if (!hasTrail && statuses.stream().anyMatch(Status::isGood)) {
      err()
          .println(
              "No server's data folder is here, so the write is in no audit trail. --config names one.");
    }
    return statuses.stream().allMatch(Status::isGood) ? DONE : FAILED;
  }

  private Assignment assignment(Device device, String pair) {
    String[] parts = pair.split("=", 2);
    if (parts.length < 2) {
      throw usage("'" + pair + "' is not NAME=VALUE");
    }
    Variable variable = TypedParameter.in(device.binding(), parts[0]);
    Status ruling = device.writability(variable.name());
    try {
      if (ruling.isGood()) {
        Value value = ValueText.parse(variable, parts[1]);
        ruling = Validation.check(variable, value);
        if (ruling.isGood()) {
          return new Assignment(variable.name(), value);
        }
      }
    } catch (IllegalArgumentException wrong) {
      ruling = Status.of(Status.Code.TYPE_MISMATCH, String.valueOf(wrong.getMessage()));
    }
    throw new HostException(variable.name() + ": " + ruling.detail() + "; nothing was written");
  }
}

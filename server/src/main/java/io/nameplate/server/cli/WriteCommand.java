package io.nameplate.server.cli;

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
import java.util.ArrayList;
import java.util.List;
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
      description = "A raw value; NAME/Scaled takes one in engineering units.")
  List<String> pairs = new ArrayList<>();

  @Option(
      names = "--write-outputs",
      description = "Allows writes to what a controller normally owns.")
  boolean writeOutputs;

  @Override
  boolean writesOutputs() {
    return writeOutputs;
  }

  @Override
  int talkTo(Device device) {
    // A slip anywhere in the line is found before anything is sent.
    List<Assignment> assignments = pairs.stream().map(pair -> assignment(device, pair)).toList();
    List<Status> statuses = device.write(Actor.local("cli"), assignments).join();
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
        Main.complain(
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
    return statuses.stream().allMatch(Status::isGood) ? DONE : FAILED;
  }

  private Assignment assignment(Device device, String pair) {
    String[] parts = pair.split("=", 2);
    if (parts.length < 2) {
      throw usage("'" + pair + "' is not NAME=VALUE");
    }
    Variable variable = variable(device, parts[0]);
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

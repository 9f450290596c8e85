package io.nameplate.server.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.nameplate.edd.exec.ScaledValue;
import io.nameplate.edd.model.Label;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.host.Device;
import io.nameplate.host.Plant;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.cli.support.TypedParameter;
import io.nameplate.server.format.JsonValues;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "read",
    description = "Reads parameters from one device.",
    footer = "%nExample: nameplate read 192.0.2.7 Param3 Param3/Scaled --packages ./eds")
final class ReadCommand extends DeviceCommand {
  @Parameters(
      index = "1..*",
      paramLabel = "NAME",
      description = "A parameter's name or label; none means all that can be read.")
  List<String> names = new ArrayList<>();

  @Option(names = "--json", description = "Prints JSON.")
  boolean json;

  @Option(
      names = "--network",
      description = "Reads the device's addresses, ports, ring state and neighbours instead.")
  boolean network;

  @Override
  boolean needsDescription() {
    return !network;
  }

  @Override
  List<String> named() {
    return names;
  }

  @Override
  int talkTo(Plant plant, Device device) throws IOException {
    if (network) {
      return readNetwork(device);
    }
    var parameters = device.binding().parameters();
    List<Variable> variables =
        names.isEmpty()
            ? parameters.all().stream()
                .filter(
                    each ->
                        parameters.hasLocation(each)
                            && !each.is(Variable.Trait.SECRET)
                            && isListed(each))
                .toList()
            : names.stream().map(name -> TypedParameter.in(device.binding(), name)).toList();
    List<Reading> readings =
        device.read(variables.stream().map(Variable::name).toList(), Duration.ZERO).join();
    Table table = new Table("NAME", "VALUE", "LABEL", "STATUS");
    ArrayNode rows = JsonNodeFactory.instance.arrayNode();
    for (int i = 0; i < variables.size(); i++) {
      Variable variable = variables.get(i);
      Value value = readings.get(i).value();
      Status status = readings.get(i).status();
      String unit = variable.scaling() == null ? variable.unit() : "";
      String label = variable.label().text();
      table.row(
          variable.name(),
          value == null ? "-" : shown(variable, value, unit),
          label,
          status.isGood() ? "" : JsonValues.quality(status) + ": " + status.detail());
      rows.addObject()
          .put("name", variable.name())
          .put("label", label)
          .put("unit", unit)
          .put("quality", JsonValues.quality(status))
          .put("detail", status.detail())
          .set("value", JsonValues.of(variable.type(), value));
    }
    if (json) {
      printJson(rows);
    } else {
      table.print(out());
    }
    // Few devices have all that their description lists, so a full listing fails only as a whole.
    long bad = readings.stream().filter(reading -> reading.status().isBad()).count();
    return bad == 0 || (names.isEmpty() && bad < readings.size()) ? DONE : FAILED;
  }

  private int readNetwork(Device device) throws IOException {
    if (!names.isEmpty()) {
      throw usage("--network takes no NAME");
    }
    JsonNode status = JsonMapper.builder().build().valueToTree(device.readNetwork().join());
    if (json) {
      printJson(status);
    } else {
      Table table = new Table("NAME", "VALUE");
      addRows(table, "", status);
      table.print(out());
    }
    return DONE;
  }

  /** A row for each value that the device gave, named by its path. Lists count from 1. */
  private static void addRows(Table table, String path, JsonNode node) {
    String prefix = path.isEmpty() ? "" : path + "/";
    if (node.isObject()) {
      node.properties().forEach(each -> addRows(table, prefix + each.getKey(), each.getValue()));
    } else if (node.isArray()) {
      for (int i = 0; i < node.size(); i++) {
        addRows(table, prefix + (i + 1), node.get(i));
      }
    } else if (!node.isNull()) {
      table.row(path, node.asText());
    }
  }

  /** The members of an assembly are left out, since they are parameters as well. */
  private static boolean isListed(Variable variable) {
    String parent = variable.parent();
    return parent == null
        || (!parent.startsWith("Assem") && !variable.name().endsWith("/" + ScaledValue.FACTOR));
  }

  private static String shown(Variable variable, Value value, String unit) {
    List<Label> meanings = ValueText.meanings(variable, value);
    return (ValueText.format(variable.type(), value) + " " + unit).strip()
        + (meanings.isEmpty()
            ? ""
            : meanings.stream().map(Label::text).collect(Collectors.joining(", ", " (", ")")));
  }
}

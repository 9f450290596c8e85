package io.nameplate.server.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.cli.support.Table;
import io.nameplate.server.enip.cli.ConnectionTables;
import io.nameplate.server.iolink.cli.IoddReport;
import io.nameplate.server.profinet.cli.GsdmlReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Shows what files describe, with all their faults and warnings.",
    footer = "%nExample: nameplate inspect meter.fdix drive.eds")
final class InspectCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "An .fdix, .eds, .edd, .ddl, GSDML, IODD or .zip file.")
  List<Path> files = new ArrayList<>();

  @Option(names = "--json", description = "Prints JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    List<LoadResult> loadResults =
        files.stream().flatMap(file -> DescriptionFiles.read(file).stream()).toList();
    ArrayNode reports = JsonNodeFactory.instance.arrayNode();
    for (LoadResult loadResult : loadResults) {
      if (json) {
        report(reports.addObject(), loadResult);
      } else {
        loadResult.descriptions().forEach(each -> print(loadResult, each));
      }
      loadResult.diagnostics().stream()
          .filter(each -> !json || each.isError())
          .forEach(err()::println);
    }
    if (json) {
      printJson(reports);
    }
    return loadResults.stream().allMatch(LoadResult::isAccepted) ? DONE : FAILED;
  }

  private void print(LoadResult loadResult, Description description) {
    if (GsdmlReport.print(loadResult.file(), description, out())) {
      return;
    }
    Description.Product product = description.product();
    List<Variable> parameters = description.model().parameters();
    out()
        .println(
            SourceText.printable(
                "%s: %s, vendor %d, product %d, revision %d.%d, %d parameters"
                    .formatted(
                        loadResult.file(),
                        product.productName(),
                        product.vendorId(),
                        product.productCode(),
                        product.majorRevision(),
                        product.minorRevision(),
                        parameters.size())));
    var index = new io.nameplate.edd.exec.Parameters(description.model(), null);
    Table table = new Table("NAME", "LABEL", "TYPE", "UNIT", "ACCESS", "PLACE");
    for (Variable each : parameters) {
      String access =
          each.is(Variable.Trait.SECRET)
              ? "write-only"
              : !each.is(Variable.Trait.WRITABLE)
                  ? "read"
                  : each.is(Variable.Trait.OUTPUT) ? "output" : "read, write";
      table.row(
          each.name(),
          each.label(),
          ValueText.type(each),
          each.unit(),
          access,
          index.hasLocation(each) || each.is(Variable.Trait.SECRET)
              ? IoddReport.placeOf(description, each)
                  .orElse(requireNonNullElse(each.semanticId(), ""))
              : "none");
    }
    table.print(out());
    out().println();
    ConnectionTables.print(description, out());
  }

  private static void report(ObjectNode report, LoadResult loadResult) {
    report.put("file", loadResult.file());
    List<Description> descriptions = loadResult.descriptions();
    if (!descriptions.isEmpty()) {
      report(report, descriptions.get(0));
    }
    descriptions.stream()
        .skip(1)
        .forEach(other -> report(report.withArrayProperty("otherDeviceTypes").addObject(), other));
    ArrayNode warnings = report.putArray("warnings");
    ArrayNode errors = report.putArray("errors");
    loadResult
        .diagnostics()
        .forEach(each -> (each.isError() ? errors : warnings).add(each.summary()));
  }

  private static void report(ObjectNode report, Description description) {
    Description.Product product = description.product();
    report
        .put("vendorId", product.vendorId())
        .put("deviceType", product.deviceType())
        .put("productCode", product.productCode())
        .put("majorRevision", product.majorRevision())
        .put("minorRevision", product.minorRevision())
        .put("productName", product.productName());
    ArrayNode parameters = report.putArray("parameters");
    for (Variable each : description.model().parameters()) {
      parameters
          .addObject()
          .put("name", each.name())
          .put("label", each.label().text())
          .put("type", ValueText.type(each))
          .put("unit", each.unit())
          .put("writable", each.is(Variable.Trait.WRITABLE))
          .put("semanticId", each.semanticId());
    }
    ConnectionTables.addTo(report, description);
    GsdmlReport.addTo(report, description);
    IoddReport.addTo(report, description);
  }
}

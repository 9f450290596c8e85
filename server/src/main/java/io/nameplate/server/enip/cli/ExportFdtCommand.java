package io.nameplate.server.enip.cli;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.host.HostException;
import io.nameplate.packages.Description;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.packages.eds.Eds;
import io.nameplate.packages.fdt.FdtView;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.enip.fdt.FdtExport;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fdt",
    description =
        "Writes the connections and channels of an EDS as the XML of FDT (IEC TR 62453-502).",
    footer = "%nExample: nameplate export fdt drive.eds --channels")
public final class ExportFdtCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "An .eds file, or an .fdix that has one.")
  Path file;

  @Option(
      names = "--channels",
      description = "Writes the FDTChannel documents in place of the CIPNode.")
  boolean channels;

  @Option(
      names = "--node",
      paramLabel = "ID",
      description = "The device's IP address, or its node or slot number.")
  String node = "";

  @Option(
      names = "--connection",
      paramLabel = "KEYWORD",
      description = "The connection in use, such as Connection2.")
  @Nullable String connection;

  @Override
  public Integer call() {
    List<LoadResult> loadResults = DescriptionFiles.read(file);
    loadResults.stream()
        .flatMap(each -> each.diagnostics().stream())
        .filter(Diagnostic::isError)
        .forEach(err()::println);
    if (!loadResults.stream().allMatch(LoadResult::isAccepted)) {
      return FAILED;
    }
    List<Description> found =
        loadResults.stream()
            .flatMap(each -> each.descriptions().stream())
            .filter(each -> Eds.of(each).isPresent())
            .toList();
    if (found.size() != 1) {
      throw new HostException(
          file
              + (found.isEmpty()
                  ? " has no EDS, which is what describes connections"
                  : " has " + found.size() + " EDS files; give one of them"));
    }
    Description description = found.get(0);
    if (connection != null
        && FdtView.of(description).communication().connections().stream()
            .noneMatch(each -> FdtExport.names(connection, each))) {
      throw usage(file + " has no " + connection + "; inspect lists its connections");
    }
    out()
        .print(
            channels
                ? FdtExport.channels(description)
                : FdtExport.node(description, node, connection));
    return DONE;
  }
}

package io.nameplate.server.cli;

import io.nameplate.edd.source.Diagnostic;
import io.nameplate.host.HostException;
import io.nameplate.packages.DescriptionFiles;
import io.nameplate.packages.LoadResult;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.enip.fdt.CipProfile;
import io.nameplate.server.fdt.FdtProfile;
import io.nameplate.server.profinet.fdt.ProfinetProfile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fdt",
    description =
        "Writes what an EDS or a GSDML file says of communication as the XML of FDT (IEC 62453).",
    footer = "%nExample: nameplate export fdt drive.eds --channels")
final class ExportFdtCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description = "An .eds file, an .fdix that has one, or a GSDML file.")
  Path file;

  @Option(
      names = "--channels",
      description = "Writes the FDTChannel documents in place of the node.")
  boolean channels;

  @Option(
      names = "--node",
      paramLabel = "ID",
      description = "The device's IP address, or its node or slot number, or its station name.")
  String node = "";

  @Option(
      names = "--connection",
      paramLabel = "KEYWORD",
      description = "The connection in use, such as Connection2.")
  @Nullable String connection;

  @Option(
      names = "--head",
      paramLabel = "ID",
      description = "Which head of a GSDML file, if not the first.")
  @Nullable String head;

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
    List<Supplier<String>> found = new ArrayList<>();
    for (LoadResult result : loadResults) {
      FdtProfile.Export wanted =
          new FdtProfile.Export(result.file(), channels, node, connection, head);
      for (FdtProfile profile : List.of(new CipProfile(), new ProfinetProfile(List::of))) {
        result.descriptions().stream()
            .filter(profile::exports)
            .forEach(each -> found.add(() -> profile.export(each, wanted)));
      }
    }
    if (found.size() != 1) {
      throw new HostException(
          file
              + (found.isEmpty()
                  ? " has no EDS or GSDML, which is what describes connections"
                  : " has " + found.size() + " EDS or GSDML files; give one of them"));
    }
    try {
      out().print(found.get(0).get());
    } catch (IllegalArgumentException unfit) {
      throw usage(String.valueOf(unfit.getMessage()));
    }
    return DONE;
  }
}

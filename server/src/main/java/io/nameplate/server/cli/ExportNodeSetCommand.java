package io.nameplate.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.host.HostException;
import io.nameplate.host.Plant;
import io.nameplate.packages.Library;
import io.nameplate.packages.LoadResult;
import io.nameplate.server.PlantSetup;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.OutputFiles;
import io.nameplate.server.opcua.export.NodeSetExport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "nodeset",
    description =
        "Writes the OPC UA type of a description as NodeSet2 XML, for engineering a DCS offline.",
    footer = "%nExample: nameplate export nodeset meter.fdix drive.eds -o plant.NodeSet2.xml")
final class ExportNodeSetCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description =
          "An .fdix, .eds, .edd, .ddl, IODD or .zip file. The types of several go into one document.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT.xml",
      description = "The file to write, in place of standard output.")
  @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    quietPlant();
    for (Path file : PlantSetup.existing(files)) {
      if (output != null && Files.exists(output) && Files.isSameFile(file, output)) {
        throw usage("the output would replace " + file);
      }
    }
    try (Plant plant = Plant.builder().packages(files).guest().open()) {
      Library library = plant.descriptions().packages();
      reportRefused(library);
      if (!library.loadResults().stream().allMatch(LoadResult::isAccepted)) {
        return FAILED;
      }
      if (library.descriptions().isEmpty()) {
        throw new HostException("there is no description in " + files.get(0));
      }
      String xml = NodeSetExport.of(plant, library.descriptions());
      if (output == null) {
        out().print(xml);
      } else {
        OutputFiles.replace(output, xml.getBytes(UTF_8));
      }
    }
    return DONE;
  }
}

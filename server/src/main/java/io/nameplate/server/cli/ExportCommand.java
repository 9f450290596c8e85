package io.nameplate.server.cli;

import picocli.CommandLine.Command;

@Command(
    name = "export",
    description = "Writes a description in a form that other tools read.",
    footer = "%nExample: nameplate export nodeset meter.fdix -o meter.NodeSet2.xml",
    subcommands = {ExportNodeSetCommand.class, ExportFdtCommand.class})
final class ExportCommand {}

package io.nameplate.server.enip.cli;

import static java.util.Objects.requireNonNullElse;

import io.nameplate.edd.source.SourceText;
import io.nameplate.packages.cip.PackageWriter;
import io.nameplate.packages.fdix.SigningKey;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.OutputFiles;
import java.io.Console;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "pack",
    description = "Builds an FDI Device Package from an EDS.",
    footer = "%nExample: nameplate pack drive.eds -o drive.fdix")
public final class PackCommand extends Subcommand {
  static final String PASSWORD = "NAMEPLATE_KEY_PASSWORD";

  @Parameters(
      paramLabel = "EDS",
      description = "The device's EDS, which is attached to the package.")
  Path eds;

  @Option(
      names = "--edd",
      paramLabel = "FILE",
      description =
          "EDDL source. Without it, the file of the same base name beside the EDS, else EDDL generated from the EDS.")
  @Nullable Path edd;

  @Option(
      names = "--sign",
      paramLabel = "KEY.p12",
      description =
          "Signs with the key of a PKCS#12 file, whose password is asked for or taken from "
              + PASSWORD
              + ".")
  @Nullable Path key;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT.fdix",
      description = "The package to write.")
  Path output = Path.of("");

  @Override
  public Integer call() {
    if (!output.toString().toLowerCase(Locale.ROOT).endsWith(".fdix")) {
      throw usage("a package's name ends in .fdix, unlike " + output);
    }
    SigningKey signer = key == null ? null : SigningKey.load(key, password(key));
    PackageWriter.Packed packed;
    try {
      packed = PackageWriter.write(eds, edd, signer);
    } catch (RefusedException refused) {
      refused.diagnostics(eds.toString()).forEach(err()::println);
      return FAILED;
    }
    packed.warnings().forEach(warning -> err().println(warning.summary()));
    OutputFiles.replace(output, packed.content().toArray());
    out()
        .println(
            SourceText.printable(
                output
                    + ": "
                    + packed.content().size()
                    + " bytes, "
                    + (key == null ? "unsigned" : "signed")));
    return DONE;
  }

  private static char[] password(Path key) {
    String given = System.getenv(PASSWORD);
    Console console = terminal();
    return given != null || console == null
        ? requireNonNullElse(given, "").toCharArray()
        : requireNonNullElse(console.readPassword("Password of %s: ", key), new char[0]);
  }
}

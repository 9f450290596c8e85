package io.nameplate.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.nameplate.drivers.Drivers;
import io.nameplate.host.HostException;
import io.nameplate.host.store.StoreException;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.server.cli.support.Subcommand;
import io.nameplate.server.config.ConfigurationException;
import io.nameplate.server.config.Durations;
import io.nameplate.server.config.PathText;
import io.nameplate.server.enip.cli.PackCommand;
import io.nameplate.server.pair.cli.PromoteCommand;
import io.nameplate.transport.cip.Route;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.ScanTarget;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code nameplate} command. */
@Command(
    name = "nameplate",
    description =
        "Serves EtherNet/IP and PROFINET devices over OPC UA, in the DI and FDI information models.",
    footer = {
      "%nExamples:",
      "  nameplate demo",
      "  nameplate scan 192.0.2.0/24 --packages ./eds",
      "  nameplate serve --config plant.yaml",
      "%nEach command has --help. Exit status: 0 done, 1 failed, 2 wrong usage."
    },
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    usageHelpAutoWidth = true,
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      CheckCommand.class,
      StatusCommand.class,
      ScanCommand.class,
      InspectCommand.class,
      ReadCommand.class,
      WriteCommand.class,
      PackCommand.class,
      SimulateCommand.class,
      BackupCommand.class,
      DiffCommand.class,
      RestoreCommand.class,
      UserCommand.class,
      TrustCommand.class,
      PromoteCommand.class,
      ExportCommand.class,
      CopyDataCommand.class,
      CompletionCommand.class
    })
public final class Main {
  private static final Logger log = LoggerFactory.getLogger(Main.class);

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            arguments));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Endpoint.class, converter(Drivers::parseEndpointOrChild))
        .registerConverter(ScanTarget.class, converter(Drivers::parseTarget))
        .registerConverter(
            Path.class, converter(text -> Path.of(PathText.check(text, Path.of("")))))
        .registerConverter(Route.class, converter(Route::parse))
        .registerConverter(Duration.class, converter(Durations::parse));
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        commandLine()
            .setOut(out)
            .setErr(err)
            .setExecutionStrategy(Main::execute)
            .setParameterExceptionHandler(
                (wrong, all) -> {
                  CommandLine command = wrong.getCommandLine();
                  if (all.length == 0) {
                    command.usage(err);
                  } else {
                    Subcommand.complain(
                        err,
                        UsageErrors.causeOf(wrong, List.of(all))
                            + " (see '"
                            + command.getCommandSpec().qualifiedName()
                            + " --help')");
                  }
                  return CommandLine.ExitCode.USAGE;
                })
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  Throwable cause =
                      failure instanceof CompletionException && failure.getCause() != null
                          ? failure.getCause()
                          : failure;
                  log.debug("the command failed", cause);
                  List<String> faults =
                      cause instanceof ConfigurationException wrong
                          ? wrong.faults()
                          : List.of(explain(cause));
                  for (String fault : faults) {
                    if (command.getCommand() instanceof ServeCommand serve && serve.logJson) {
                      log.error("{}", fault);
                    } else {
                      Subcommand.complain(err, fault);
                    }
                  }
                  return CommandLine.ExitCode.SOFTWARE;
                });
    int status = line.execute(arguments);
    out.flush();
    return status;
  }

  private static int execute(CommandLine.ParseResult parsed) {
    Integer helped = CommandLine.executeHelpRequest(parsed);
    if (helped != null) {
      return helped;
    }
    UsageErrors.check(parsed);
    return new CommandLine.RunLast().execute(parsed);
  }

  private static String explain(Throwable failure) {
    if (failure instanceof UncheckedIOException unchecked
        && unchecked.getCause() instanceof FileSystemException cause) {
      return explain(cause);
    }
    if (failure instanceof NoSuchFileException missing) {
      return missing.getFile() + " does not exist";
    }
    if (failure instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    boolean expected =
        failure instanceof HostException
            || failure instanceof StoreException
            || failure instanceof RefusedException
            || failure instanceof IllegalArgumentException
            || failure instanceof IOException
            || failure instanceof UncheckedIOException;
    return expected && failure.getMessage() != null
        ? failure.getMessage()
        : "internal error: " + failure + " (JAVA_OPTS=-Dnameplate.log=debug shows where)";
  }

  private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parse) {
    return text -> {
      try {
        return parse.apply(text);
      } catch (IllegalArgumentException wrong) {
        throw new CommandLine.TypeConversionException(wrong.getMessage());
      }
    };
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "nameplate "
            + requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}

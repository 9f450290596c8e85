package io.nameplate.server.cli;

import static java.util.stream.Collectors.joining;

import io.nameplate.drivers.Drivers;
import io.nameplate.server.cli.Arguments.Word;
import io.nameplate.server.config.KeyAdvice;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;

/** Says what to change in a wrong command line, where picocli says only what it did not match. */
final class UsageErrors {
  private static final String DESCRIPTION = "(?i).+\\.(eds|fdix|edd|ddl|zip)";
  private static final String LIST = "(?i).+\\.(csv|tsv|xlsx?)";
  private static final String CONFIGURATION = "(?i).+\\.(ya?ml|json)";
  private static final String ADDRESS = "\\d+\\.\\d+\\.\\d+\\.\\d+.*";

  /**
   * The form of an argument, and an option that takes such. The first that a command has counts.
   */
  private static final List<Map.Entry<String, String>> FORMS =
      List.of(
          Map.entry(CONFIGURATION, "--config"),
          Map.entry(LIST, "--devices"),
          Map.entry(DESCRIPTION, "--packages"),
          Map.entry("(?i).+\\.(edd|ddl)", "--edd"),
          Map.entry("(?i).+\\.(p12|pfx)", "--sign"),
          Map.entry("(?i).+\\.(fdix|xml)", "--output"),
          Map.entry(".+=" + ADDRESS, "--device"),
          Map.entry(ADDRESS, "--scan"),
          Map.entry("\\d{1,5}", "--port"));

  private final CommandSpec command;
  private final Arguments arguments;

  private UsageErrors(CommandSpec command, List<String> all) {
    this.command = command;
    this.arguments = Arguments.of(command, all);
  }

  static String causeOf(ParameterException wrong, List<String> all) {
    return new UsageErrors(wrong.getCommandLine().getCommandSpec(), all).explain(wrong);
  }

  /**
   * Refuses a line that parses only because a file is taken for a name, as when the shell makes
   * several of {@code --packages *.eds}.
   */
  static void check(CommandLine.ParseResult parsed) {
    List<CommandLine> commands = parsed.asCommandLineList();
    CommandLine last = commands.get(commands.size() - 1);
    Optional<String> cause =
        new UsageErrors(last.getCommandSpec(), parsed.originalArgs()).fileAsName();
    if (cause.isPresent()) {
      throw new ParameterException(last, cause.get());
    }
  }

  private String explain(ParameterException wrong) {
    String message = String.valueOf(wrong.getMessage());
    if (!command.subcommands().isEmpty()) {
      return noCommand();
    }
    boolean commandsOwn =
        wrong.getClass() == ParameterException.class && wrong.getArgSpec() == null;
    // A command that collects its surplus arguments must not repeat them: one may be a password.
    if (commandsOwn || !command.unmatchedArgsBindings().isEmpty()) {
      return message;
    }
    if (!arguments.unknownOptions().isEmpty()) {
      return unknownOption(arguments.unknownOptions().get(0));
    }
    if (wrong instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      Word word = word(unmatched.getUnmatched().get(0));
      return misplaced(word).or(() -> notATarget(word)).orElseGet(() -> surplus(word));
    }
    if (wrong.getArgSpec() instanceof PositionalParamSpec positional && wrong.getValue() != null) {
      return fileAsName()
          .orElse(
              message.replaceFirst(
                  "^Invalid value for positional .*?\\): ", positional.paramLabel() + ": "));
    }
    return fileAsName().orElse(message);
  }

  private String noCommand() {
    String commands = "the commands are " + String.join(", ", command.subcommands().keySet());
    if (!arguments.unknownOptions().isEmpty()) {
      return "put the command before '%s' and any other option; %s"
          .formatted(arguments.unknownOptions().get(0), commands);
    }
    return arguments.words().isEmpty()
        ? "a command is missing; " + commands
        : "there is no command '" + arguments.words().get(0).text() + "'; " + commands;
  }

  private String unknownOption(String typed) {
    List<String> options =
        command.options().stream()
            .filter(option -> !option.usageHelp() && !option.versionHelp())
            .map(OptionSpec::longestName)
            .toList();
    String nearest = KeyAdvice.nearest(typed, command.optionsMap().keySet());
    String advice;
    if (typed.length() > 3 && (KeyAdvice.isNear(typed, nearest) || nearest.startsWith(typed))) {
      advice = "write " + nearest + " if that is meant";
    } else {
      advice =
          options.isEmpty() ? "there are none" : "the options are " + String.join(", ", options);
    }
    return "Unknown option: '" + typed + "'; " + advice;
  }

  /** Only what exists counts, since a device may have a name such as {@code a.eds}. */
  private Optional<String> fileAsName() {
    if (!(command.userObject() instanceof DeviceCommand
        || command.userObject() instanceof PlantCommand)) {
      return Optional.empty();
    }
    boolean backupFirst =
        command.positionalParameters().stream().anyMatch(each -> each.paramLabel().equals("FILE"));
    List<Word> words = arguments.words();
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      File file = new File(word.text());
      boolean isInput =
          word.text().matches(DESCRIPTION)
              || word.text().matches(LIST)
              || (word.text().matches(CONFIGURATION) && !(backupFirst && i == 0));
      boolean isSibling =
          file.getParent() != null && file.getParent().equals(new File(word.value()).getParent());
      if (file.isDirectory() ? isSibling : isInput && file.exists()) {
        return misplaced(word).or(() -> Optional.of("'" + word.text() + "' is a file, not a name"));
      }
    }
    return Optional.empty();
  }

  /** For a word that an option should have, or that is an option itself. */
  private Optional<String> misplaced(Word word) {
    String text = word.text();
    OptionSpec before = word.after();
    OptionSpec spelt = command.optionsMap().get(text.replaceFirst("^[–—−-]*", "--"));
    if (spelt != null) {
      return Optional.of("write '%s' as %s, with two dashes".formatted(text, spelt.longestName()));
    }
    if (before != null
        && before.arity().max() == 0
        && text.matches("(?i)true|false|yes|no|on|off")) {
      return Optional.of(
          "%s takes no value such as '%s'; give it alone, or leave it out"
              .formatted(before.longestName(), text));
    }
    Optional<OptionSpec> taker = optionFor(text);
    if (before != null
        && taker.map(before::equals).orElse(before.isMultiValue() && new File(text).exists())) {
      return Optional.of(secondValue(before, text));
    }
    return taker.map(
        option ->
            "'%s' needs an option before it: write %s %1$s".formatted(text, option.longestName()));
  }

  private Optional<OptionSpec> optionFor(String text) {
    Stream<String> names =
        new File(text).isDirectory()
            ? Stream.of("--packages", "--data")
            : FORMS.stream().filter(form -> text.matches(form.getKey())).map(Map.Entry::getValue);
    return names.filter(command.optionsMap()::containsKey).findFirst().map(command::findOption);
  }

  private static String secondValue(OptionSpec option, String text) {
    String name = option.longestName();
    return "%s takes one %s, and '%s' is a further one; %s%s"
        .formatted(
            name,
            option.paramLabel(),
            text,
            option.isMultiValue() ? "repeat " + name + " before each" : "give only one",
            name.equals("--packages") ? ", or name their folder" : "");
  }

  /** picocli drops the converter's message when a value of a repeatable positional is refused. */
  private Optional<String> notATarget(Word word) {
    try {
      if (command.userObject() instanceof ScanCommand) {
        Drivers.parseTarget(word.text());
      }
      return Optional.empty();
    } catch (IllegalArgumentException wrong) {
      return Optional.ofNullable(wrong.getMessage());
    }
  }

  private String surplus(Word word) {
    String takes =
        command.positionalParameters().stream()
            .map(each -> "one " + each.paramLabel())
            .collect(joining(" and "));
    return "'%s' is a word too many: %s takes %s; put quotes round a value that holds a blank"
        .formatted(word.text(), command.name(), takes.isEmpty() ? "only options" : takes);
  }

  private Word word(String text) {
    return arguments.words().stream()
        .filter(word -> word.text().equals(text))
        .findFirst()
        .orElse(new Word(text, null, ""));
  }
}

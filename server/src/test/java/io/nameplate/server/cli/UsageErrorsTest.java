package io.nameplate.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** In the command lines, @ stands for a folder that has a few files. */
class UsageErrorsTest {
  @TempDir Path folder;

  @BeforeEach
  void makeFiles() throws IOException {
    for (String name : List.of("a.eds", "b.eds", "a.csv", "b.csv", "a.yaml", "b.yaml", "c.txt")) {
      Files.createFile(folder.resolve(name));
    }
    Files.createDirectory(folder.resolve("x"));
    Files.createDirectory(folder.resolve("y"));
  }

  private String[] words(String line) {
    return Stream.of(line.split(" +"))
        .map(word -> word.replace("@", folder.toString()))
        .toArray(String[]::new);
  }

  private Run run(String line) {
    return Run.of((Object[]) words(line));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      scan 127.0.0                                   | "127.0.0" is not a scan target
      scan 127.0.0.1 127.0.0.0/8 127.0.0.2           | "127.0.0.0/8" is not a scan target
      read 127.0.0                                   | ADDRESS: "127.0.0" is not a device address
      serve plant.yaml                               | write --config plant.yaml
      serve --packages @ plant.json                  | write --config plant.json
      check hall.csv                                 | write --devices hall.csv
      scan 127.0.0.1 @/x                             | write --packages @/x
      serve A=127.0.0.1                              | write --device A=127.0.0.1
      serve 127.0.0.0/30                             | write --scan 127.0.0.0/30
      demo 4841                                      | write --port 4841
      user list plant.yaml                           | write --config plant.yaml
      pack a.eds a.edd -o a.fdix                     | write --edd a.edd
      read 127.0.0.1 @/a.eds                         | write --packages @/a.eds
      backup @/a.yaml                                | write --config @/a.yaml
      serve --packages a.eds b.eds c.eds             | --packages takes one PATH, and 'b.eds' is a further one; repeat --packages before each, or name their folder
      scan --packages a.eds b.eds 127.0.0.1          | 'b.eds' is a further one
      check --packages=@/a.eds @/c.txt               | '@/c.txt' is a further one
      check --devices a.csv b.csv                    | repeat --devices
      check --config a.yaml b.yaml                   | give only one
      read 127.0.0.1 --packages @/a.eds @/b.eds      | '@/b.eds' is a further one
      read --packages @/a.eds @/b.eds 127.0.0.1      | '@/b.eds' is a further one
      read 127.0.0.1 --packages @/x @/y              | '@/y' is a further one
      write 127.0.0.1 --packages @/a.eds @/b.eds a=1 | '@/b.eds' is a further one
      backup --packages @/a.eds @/b.eds              | '@/b.eds' is a further one
      restore --packages @/a.eds @/b.eds @/a.yaml    | '@/b.eds' is a further one
      diff @/a.yaml --devices @/a.csv @/b.csv        | '@/b.csv' is a further one
      serve --confg a.yaml                           | '--confg'; write --config
      serve -config a.yaml                           | '-config'; write --config
      read --pack x 127.0.0.1                        | '--pack'; write --packages
      inspect --verbose                              | '--verbose'; the options are --json
      check config a.yaml                            | write 'config' as --config
      check –packages x                              | as --packages, with two dashes
      inspect a.eds --json --output=x                | Unknown option: '--output'
      scan 127.0.0.1 --json true                     | --json takes no value
      --config a.yaml check                          | put the command before '--config'
      user                                           | a command is missing; the commands are add,
      export fdt a.eds b.eds                         | 'b.eds' is a word too many: fdt takes one FILE
      user list --data=~/plant                       | '~' is not expanded
      """)
  void aWrongLineGetsOneLineThatSaysWhatToChange(String line, String advice) {
    Run run = run(line);
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .contains(advice.replace("@", folder.toString()));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "read 127.0.0.1 --packages @/a.eds speed/Scaled, speed/Scaled",
    "write 127.0.0.1 --packages @ file=b.eds, file=b.eds",
    "backup --packages @/a.eds pump.eds, pump.eds",
    "backup --packages @/a.eds -- @/b.eds, b.eds",
    "restore --packages @/a.eds @/a.yaml, a.yaml",
    "diff --config @/a.yaml @/b.yaml, b.yaml",
    "inspect @/a.eds @/b.eds, a.eds"
  })
  void aPositionalAfterAnOptionKeepsItsMeaning(String line, String positional) {
    CommandLine.ParseResult parsed = Main.commandLine().parseArgs(words(line));
    UsageErrors.check(parsed);
    assertThat(
            parsed.subcommand().matchedPositionals().stream()
                .flatMap(each -> each.stringValues().stream()))
        .anyMatch(value -> value.endsWith(positional));
  }

  @Test
  void whatMayBeAPasswordIsNotRepeated() {
    assertThat(run("user add anna -secret").err()).contains("--role").doesNotContain("secret");
  }

  @Test
  void eachBadRowOfAListGetsItsOwnLine() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "name,address\nA,127.0.0\nB,\n");
    Run run = run("check --devices @/a.csv");
    assertThat(run.err().lines()).hasSize(2).allMatch(line -> line.startsWith("nameplate: "));
    assertThat(run.status()).isOne();
  }
}

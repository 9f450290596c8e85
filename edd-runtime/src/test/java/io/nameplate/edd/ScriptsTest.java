package io.nameplate.edd;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.eddl.Eddl;
import io.nameplate.edd.method.Builtin;
import io.nameplate.edd.source.Diagnostic;
import io.nameplate.edd.source.SourceText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each EDDL script against the requests, values and messages that it says it gives. */
class ScriptsTest {
  private static final Pattern STEP = Pattern.compile("(?m)^//> (.*(?:\n//   .*)*)");
  private static final Pattern FAULT =
      Pattern.compile("//! (error|warning) (\\d+): (.*?)(?= //!|$)");

  static Stream<Named<SourceText>> scripts() {
    return Scripts.all().stream()
        .filter(file -> file.name().endsWith(".edd"))
        .map(file -> Named.of(file.name(), file));
  }

  @ParameterizedTest
  @MethodSource("scripts")
  void aScriptDoesWhatItSays(SourceText script) {
    Edd edd = Eddl.compile(script, Scripts.LIBRARY);
    List<String> expected = new ArrayList<>();
    List<String> lines = script.text().lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      for (Matcher fault = FAULT.matcher(lines.get(i)); fault.find(); ) {
        expected.add(
            "%s:%d:%s: %s: %s"
                .formatted(script.name(), i + 1, fault.group(2), fault.group(1), fault.group(3)));
      }
    }
    List<String> found = edd.diagnostics().stream().map(Diagnostic::summary).toList();
    List<String> wrong = new ArrayList<>();
    found.stream()
        .filter(each -> expected.stream().noneMatch(pattern -> matches(pattern, each)))
        .forEach(each -> wrong.add("unexpected " + each));
    expected.stream()
        .filter(pattern -> found.stream().noneMatch(each -> matches(pattern, each)))
        .forEach(each -> wrong.add("missing " + each));

    int checks = expected.size();
    ScriptPlayer player = edd.hasErrors() ? null : new ScriptPlayer(edd.description());
    for (Matcher step = STEP.matcher(script.text()); player != null && step.find(); checks++) {
      String[] sides = step.group(1).replaceAll("\n// +", " ").split(" => ", 2);
      List<String> wanted = sides.length == 1 ? List.of() : List.of(sides[1].split(" \\| ", -1));
      List<String> events = player.play(sides[0]);
      if (events.size() != wanted.size()
          || !IntStream.range(0, events.size())
              .allMatch(i -> matches(wanted.get(i), events.get(i)))) {
        wrong.add(script.place(step.start()) + " gave " + String.join(" | ", events));
      }
    }

    assertThat(wrong).withFailMessage(() -> String.join("\n", wrong)).isEmpty();
    assertThat(checks).isPositive();
  }

  @Test
  void eachBuiltinIsCalledByAScriptAndNamedInTheManual() throws IOException {
    String manual = Files.readString(Path.of("../docs/eddl.md"));
    String code = running();

    assertThat(Builtin.names())
        .allSatisfy(
            name -> {
              assertThat(Pattern.compile("\\b" + name + "\\(").matcher(code).find())
                  .as("a script calls %s", name)
                  .isTrue();
              assertThat(manual.contains("`" + name + "`"))
                  .as("the manual names %s", name)
                  .isTrue();
            });
  }

  @Test
  void eachKeywordThatTheManualSupportsIsInAScript() throws IOException {
    String manual = Files.readString(Path.of("../docs/eddl.md"));
    String supported =
        manual.substring(manual.indexOf("## Source files"), manual.indexOf("## Limits"));
    Set<String> used =
        Pattern.compile("#?\\w+")
            .matcher(running())
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toSet());

    assertThat(
            Pattern.compile("`(#[a-z]+|[A-Z_]{2,})`")
                .matcher(supported)
                .results()
                .map(found -> found.group(1))
                .filter(word -> !used.contains(word)))
        .isEmpty();
  }

  /** The code of the scripts that compile and have steps, and of what they include. */
  private static String running() {
    return Stream.concat(
            scripts().map(Named::getPayload).filter(file -> !file.text().contains("//! error")),
            Scripts.LIBRARY.names().stream().flatMap(name -> Scripts.LIBRARY.find(name).stream()))
        .map(file -> file.text().replaceAll("//.*", ""))
        .collect(Collectors.joining("\n"));
  }

  /** {@code ...} stands for any text, and a status code alone for that code with any cause. */
  private static boolean matches(String pattern, String event) {
    return event.matches(
        Arrays.stream(pattern.split("\\.\\.\\.", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*"))
            + (pattern.matches("(?!GOOD)[A-Z_]+") ? "(: .*)?" : ""));
  }
}

package io.nameplate.edd.eddl;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.Scripts;
import io.nameplate.edd.eddl.syntax.ExpressionParser;
import io.nameplate.edd.eddl.syntax.Lexer;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.ValueText;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Value;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever loops or multiplies is refused with a message, not with an exhausted stack or heap. */
class LimitsTest {
  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private static Arguments refused(String name, String source, String message) {
    return Arguments.of(Named.of(name, source), message);
  }

  static Stream<Arguments> sources() {
    return Stream.of(
        refused("include loop", "#include \"lib/loop.h\"", "include each other in a loop"),
        refused(
            "macro explosion",
            lines(40, i -> "#define M%d M%d M%d".formatted(i, i + 1, i + 1)) + "M0",
            "expands to more than"),
        refused(
            "argument explosion",
            "#define D(x) x x\n" + "D(".repeat(40) + "1" + ")".repeat(40),
            "expands to more than"),
        refused(
            "pasting explosion",
            "#define P(x) x##x\n#define D(x) P(x)\n" + "D(".repeat(40) + "a" + ")".repeat(40),
            "limited to"),
        refused(
            "deep macros",
            lines(5000, i -> "#define M%d M%d".formatted(i, i + 1)) + "M0",
            "macros nest"),
        refused(
            "deep parentheses", "VARIABLE x { LABEL " + "(".repeat(50_000), "nesting is limited"),
        refused(
            "deep conditions", "VARIABLE x { " + "IF (1) { ".repeat(50_000), "nesting is limited"),
        refused("deep blocks", "METHOD m { DEFINITION " + "{".repeat(50_000), "nesting is limited"),
        refused("long expression", "VARIABLE x { LABEL " + "1 + ".repeat(50_000), "400 operands"),
        refused("LIKE loop", "a LIKE VARIABLE b { } b LIKE VARIABLE a { }", "LIKE itself"),
        refused(
            "enumerator loop",
            "VARIABLE a { LABEL a(1); TYPE ENUMERATED { { 1, a(1) } } }",
            "refers to itself"),
        refused("collection loop", "COLLECTION c { MEMBERS { A, c; } }", "contain themselves"),
        refused(
            "reference loop", "ARRAY OF VARIABLE r { ELEMENTS { 0, r[0]; } }", "refers to itself"),
        refused(
            "length loop",
            "VARIABLE e { TYPE FLOAT; } ARRAY a { TYPE e; NUMBER_OF_ELEMENTS a[0]; }",
            "refers to itself"),
        refused(
            "menu explosion",
            lines(30, i -> "MENU m%d { ITEMS { m%d, m%d } }".formatted(i, i + 1, i + 1))
                + "MENU m30 { }",
            "expands to more than"),
        refused(
            "import loop",
            "MANUFACTURER 1, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1 IMPORT MANUFACTURER 1, DEVICE_TYPE 1, DEVICE_REVISION 1, DD_REVISION 1 { EVERYTHING; }",
            "import each other"),
        refused(
            "response code loop",
            "RESPONSE_CODES r { r } VARIABLE x { TYPE FLOAT; RESPONSE_CODES r; }",
            "refers to itself"),
        refused("endless faults", lines(1000, i -> "#error " + i), "giving up after 500 errors"),
        refused("huge file", " ".repeat(Lexer.MAX_CHARACTERS + 1), "a file is limited"),
        refused("empty file", "", "no items"));
  }

  @ParameterizedTest
  @MethodSource("sources")
  void aSourcePastALimitIsRefused(String source, String message) {
    Edd edd = Eddl.compile(new SourceText("a.edd", source), Scripts.LIBRARY);

    assertThat(edd.diagnostics())
        .anyMatch(each -> each.isError() && each.message().contains(message));
  }

  @Test
  void theLongestExpressionIsCompiledAndEvaluated() {
    String sum = "a + ".repeat(ExpressionParser.MAX_OPERANDS - 1) + "a";
    Parameters parameters =
        new Parameters(
            Scripts.compile(
                "BYTE_VARIABLE(a) VARIABLE x { TYPE INTEGER(2) { MAX_VALUE " + sum + "; } }"),
            null);

    assertThat(ValueText.ranges(parameters.resolve("x", name -> Value.of(1)).variable()))
        .isEqualTo("..400");
  }
}

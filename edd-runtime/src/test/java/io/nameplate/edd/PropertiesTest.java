package io.nameplate.edd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.nameplate.edd.eddl.Edd;
import io.nameplate.edd.eddl.Eddl;
import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.OfflineRules;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.exec.Sender;
import io.nameplate.edd.method.Dialog;
import io.nameplate.edd.source.SourceText;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded, so that a failure comes again. */
class PropertiesTest {
  private static final Pattern WORD = Pattern.compile("\"(?:[^\"\\\\\n]|\\\\.)*\"|\\w+|\\s+|.");

  private final MockDevice device = new MockDevice(request -> {});
  private final Random random = new Random(62769);

  @Test
  void aDamagedScriptGivesDiagnosticsOrAUsableDescription() {
    EddlFuzzTarget.seeds()
        .forEach(
            seed -> {
              List<String> words =
                  WORD.matcher(new String(seed, UTF_8)).results().map(MatchResult::group).toList();
              List<String> solid = words.stream().filter(word -> !word.isBlank()).toList();
              for (int i = 0; i < Integer.getInteger("mutants", 12); i++) {
                List<String> damaged = new ArrayList<>(words);
                for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
                  damaged.set(
                      random.nextInt(damaged.size()),
                      random.nextInt(4) == 0 ? " " : solid.get(random.nextInt(solid.size())));
                }
                String text = String.join("", damaged);
                assertThatCode(() -> EddlFuzzTarget.check(new SourceText("a.edd", text)))
                    .as(text)
                    .doesNotThrowAnyException();
              }
            });
  }

  @Test
  void aMaskedWriteChangesJustItsOwnBits() {
    for (int i = 0; i < 200; i++) {
      int shift = 1 + random.nextInt(30);
      int width = 1 + random.nextInt(32 - shift);
      long mask = ((1L << width) - 1) << shift;
      long before = random.nextLong() & 0xFFFF_FFFFL;
      long value = random.nextLong(1L << width);
      CommandExecutor executor =
          Scripts.executor(
              """
          VARIABLE x { TYPE UNSIGNED_INTEGER(4); } BYTE_VARIABLE(last)
          #define ITEMS { x <%d>, last <1> }
          COMMAND get { OPERATION READ; HEADER PATH(0E, 1) "DataTypeMappingReply=\\"0:DWORD\\""; TRANSACTION { REPLY ITEMS } }
          COMMAND set { OPERATION WRITE; HEADER PATH(10, 1) "DataTypeMappingRequest=\\"0:DWORD\\""; TRANSACTION { REQUEST ITEMS } }
          """
                  .formatted(mask),
              device);
      device.set("64/1/1", "%08X".formatted(Integer.reverseBytes((int) before)));

      assertThat(executor.read(List.of("x")).join().get(0).value())
          .isEqualTo(Value.of((before & mask) >> shift));
      executor.write(List.of(new Assignment("x", Value.of(value))), device.sender()).join();
      assertThat(device.get("64/1/1").toString().replace(" ", ""))
          .isEqualTo("%08X", Integer.reverseBytes((int) ((before & ~mask) | (value << shift))));
    }
  }

  @Test
  void scalingAValueAndWritingItBackGivesTheSameRawValue() {
    for (int i = 0; i < 200; i++) {
      double factor =
          (random.nextBoolean() ? 1 : -1)
              * (1 + random.nextInt(9999))
              / Math.pow(10, random.nextInt(8));
      Value raw = Value.of(random.nextInt());
      Parameters parameters =
          new Parameters(
              Scripts.compile(
                  "VARIABLE x { TYPE INTEGER(4) { SCALING_FACTOR %s; } } BOTH(1, x)"
                      .formatted(factor)),
              null);
      OfflineRules offline = new OfflineRules(parameters, name -> raw);

      Value shown = offline.read("x/Scaled", Instant.EPOCH).value();

      assertThat(offline.check(new Assignment("x/Scaled", shown)).raw())
          .isEqualTo(new Assignment("x", raw));
    }
  }

  /** Java's operators on longs have C's precedence and meaning, so they are the reference. */
  @Test
  void integerExpressionsHaveTheValuesThatCGivesThem() {
    CommandExecutor executor =
        Scripts.executor(
            """
        METHOD f(int a, int b, int c) { TYPE long long; DEFINITION {
          short s = a; unsigned char u = b;
          return (a - b * 3 % c + a / c << 2 ^ ~b & c | s >> 1) + (a < b == b <= c ? u : -u);
        } }""",
            device);
    for (int i = 0; i < 300; i++) {
      long a = random.nextInt();
      long b = random.nextInt();
      long c = random.nextLong(-1000, 1000) | 1;
      long expected =
          ((((a - (b * 3) % c + a / c) << 2) ^ (~b & c)) | ((short) a >> 1))
              + ((a < b) == (b <= c) ? b & 0xFF : -(b & 0xFF));

      assertThat(
              executor
                  .run(
                      "f",
                      List.of(Value.of(a), Value.of(b), Value.of(c)),
                      Dialog.NONE,
                      Sender.READ_ONLY)
                  .result()
                  .join()
                  .value())
          .isEqualTo(Value.of(expected));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void encodingLineEndsAndTrailingBlanksChangeNothing(String charset) {
    String clean =
        "#define UNIT \\\n\"°C\"\nVARIABLE x { CLASS LOCAL; CONSTANT_UNIT UNIT; TYPE FLOAT; } // Größe\n";
    for (String end : List.of("\n", "\r\n", "\r", " \t\r\n")) {
      Edd edd =
          Eddl.compile(
              SourceText.decode(
                  "a.edd", clean.replace("\n", end).getBytes(Charset.forName(charset))));

      assertThat(edd.diagnostics()).isEmpty();
      assertThat(edd.description().variables().get(0).unit()).isEqualTo("°C");
    }
  }

  @Test
  void aStrayByteLeavesTheRestOfUtf8AsItIs() {
    assertThat(SourceText.decode("a", Bytes.hex("C2B0 43 20 C3B6 20 E9").toArray()).text())
        .isEqualTo("°C ö é");
    assertThat(SourceText.decode("a", Bytes.hex("B0 43 20 D6B0 20 E9").toArray()).text())
        .isEqualTo("°C Ö° é");
  }
}

package io.nameplate.packages;

import static io.nameplate.packages.GsdmlSamples.gsdml;
import static io.nameplate.packages.GsdmlSamples.inputs;
import static io.nameplate.packages.GsdmlSamples.item;
import static io.nameplate.packages.GsdmlSamples.module;
import static io.nameplate.packages.GsdmlSamples.parsed;
import static io.nameplate.packages.GsdmlSamples.read;
import static io.nameplate.packages.GsdmlSamples.record;
import static io.nameplate.packages.GsdmlSamples.ref;
import static io.nameplate.packages.GsdmlSamples.slot;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.profinet.ProfinetTarget;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From a GSDML text and a module's bytes to its values. */
class GsdmlValuesTest {
  /** A module whose inputs and whose record are the same bytes. */
  private static final class Holder implements DeviceChannel {
    private final CommandExecutor executor;
    private Bytes data;

    Holder(String content, String hex) {
      this(slot(gsdml(module(content))), hex);
    }

    Holder(Description description, String hex) {
      data = Bytes.hex(hex);
      executor =
          new CommandExecutor(
              new Parameters(description.model(), null), this, true, InstantSource.system());
    }

    String show(String name) {
      return FakeDevice.show(executor.read(List.of(name)).join().get(0));
    }

    Status.Code write(String name, Value value) {
      return executor
          .write(
              List.of(new Assignment(name, value)),
              write -> write(write.request()).thenApply(write::answered))
          .join()
          .get(0)
          .code();
    }

    @Override
    public CompletableFuture<Outcome> write(Request request) {
      data = ((Request.To) request).data();
      return completedFuture(new Outcome.Answered(Reply.success(Bytes.EMPTY)));
    }

    @Override
    public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
      Bytes block =
          Bytes.hex(
              "0015 %04X 0100 0180 0180 %04X %s".formatted(data.size() + 8, data.size(), data));
      return completedFuture(
          reads.stream()
              .<Outcome>map(
                  read ->
                      new Outcome.Answered(
                          ProfinetTarget.of(read.request()) instanceof ProfinetTarget.Inputs own
                              ? own.replyIn(block)
                              : Reply.success(data)))
              .toList());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Integer8, -2, FE",
    "Integer16, -1000, FC18",
    "Integer32, -2, FFFFFFFE",
    "Integer64, -2, FFFFFFFFFFFFFFFE",
    "Unsigned8, 254, FE",
    "Unsigned16, 500, 01F4",
    "Unsigned32, 4294967294, FFFFFFFE",
    "Unsigned64, 18446744073709551614, FFFFFFFFFFFFFFFE",
    "Float32, 12.5, 41480000",
    "Float64, -0.5, BFE0000000000000",
    "VisibleString, Pump, 50756D70"
  })
  void eachTypeIsBigEndianInRecordsInputsAndDefaults(String type, String value, String hex) {
    int length = hex.length() / 2;
    String content =
        record(length, ref(type, 0, "Length='" + length + "' DefaultValue='" + value + "'"))
            + inputs("<DataItem DataType='" + type + "' Length='" + length + "' TextId='A'/>");
    Holder device = new Holder(content, hex);
    assertThat(List.of(device.show("Record1_128_0_0"), device.show("Input1_0")))
        .containsOnly(value);
    assertThat(defaults(content)).isEqualTo(Bytes.hex(hex));
  }

  private static Bytes defaults(String content) {
    return parsed(gsdml(module(content))).submodules().get(0).records().get(0).defaults();
  }

  @Test
  void defaultsLieOverConstantsHoweverTheyAreSpelt() {
    assertThat(
            defaults(
                record(
                    8,
                    "<Const Data='0xFF, 0x2 0x03,'/>",
                    ref("Bit", 0, "BitOffset='1' DefaultValue='0' Visible='false'"),
                    ref("OctetString", 2, "Length='2' DefaultValue='0x1,0x2'"),
                    ref("Float32", 4, "DefaultValue='.5'"))))
        .isEqualTo(Bytes.hex("FD 02 01 02 3F000000"));
  }

  @ParameterizedTest
  @CsvSource({
    "N2, 2",
    "C4, 4",
    "Unipolar2.16, 2",
    "Integer16_S, 2",
    "Date, 7",
    "TimeOfDay with date indication, 6",
    "NetworkTime, 8",
    "TimeStamp, 12",
    "Unsigned8+Unsigned8, 2",
    "OctetString2+Unsigned8, 3",
    "Float64+Status8, 9",
    "F_MessageTrailer5Byte, 5"
  })
  void anItemFollowsOneOfAProfilesType(String type, int bytes) {
    assertThat(
            new Holder(inputs(item(type, "A"), item("Unsigned8", "B")), "00".repeat(bytes) + "2A")
                .show("Input1_" + bytes))
        .isEqualTo("42");
  }

  @Test
  void nothingIsPlacedAfterAnItemOfUnknownLength() {
    String text =
        gsdml(module(inputs(item("Unsigned8", "A"), item("Boolean", "A"), item("Unsigned8", "B"))));
    assertThat(slot(text).model().variables())
        .extracting(Variable::name)
        .containsExactly("Input1_0");
    assertThat(Samples.messages(read(text))).contains("\"Boolean\" is not known");
  }

  @Test
  void bitsCountFromTheLowestOfTheValue() {
    Holder device =
        new Holder(
            inputs(
                "<DataItem DataType='Unsigned16' TextId='A'><BitDataItem BitOffset='9' TextId='B'/><BitDataItem BitOffset='1' TextId='B'/></DataItem>"),
            "0200");
    assertThat(
            List.of(device.show("Input1_0_1"), device.show("Input1_1_1"), device.show("Input1_0")))
        .containsExactly("true", "false", "512");
  }

  @Test
  void aWriteChangesOnlyItsBitsAndOnlyToWhatIsAllowed() {
    Holder device =
        new Holder(
            record(
                3,
                ref("BitArea", 0, "BitOffset='2' BitLength='3' AllowedValues='0 2 ..5'"),
                ref("Bit", 0, "BitOffset='7' AllowedValues='1'"),
                ref("Unsigned8", 1, "Changeable='false'"),
                ref("Unsigned8", 2, "AllowedValues='low'")),
            "FF 01 02");
    assertThat(device.write("Record1_128_0_2", Value.of(1))).isEqualTo(Status.Code.OUT_OF_RANGE);
    assertThat(device.write("Record1_128_0_7", new Value.Bool(false)))
        .isEqualTo(Status.Code.OUT_OF_RANGE);
    assertThat(device.write("Record1_128_1_0", Value.of(0))).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(device.write("Record1_128_2_0", Value.of(0))).isEqualTo(Status.Code.NOT_WRITABLE);
    assertThat(device.write("Record1_128_0_7", new Value.Bool(true))).isEqualTo(Status.Code.GOOD);
    assertThat(device.write("Record1_128_0_2", Value.of(2))).isEqualTo(Status.Code.GOOD);
    assertThat(device.data).isEqualTo(Bytes.hex("EB 01 02"));
  }

  @ParameterizedTest
  @CsvSource({
    "0, Float32+Unsigned8, '', 41480000, true",
    "0, Float32, S, 41480000, true",
    "38656, Float32, B, 41480000, true",
    "38656, Unsigned8, S, 01, true",
    "0, Unsigned8+Unsigned8, '', 01, true",
    "0, Float32, B, 41480000, false",
    "0, Unsigned8, S, 01, false"
  })
  void aProcessValueIsGoodOnlyWithItsStatus(
      int api, String type, String next, String hex, boolean hasStatus) {
    Description module =
        slot(
            gsdml(
                module(
                    "M",
                    "API='" + api + "'",
                    inputs(item(type, "A"), next.isEmpty() ? "" : item("Unsigned8", next)))));
    String value = hex.equals("01") ? "1" : "12.5";
    assertThat(new Holder(module, hex + "80").show("Input1_0")).isEqualTo(value);
    for (String status : List.of("7F", "24")) {
      assertThat(new Holder(module, hex + status).show("Input1_0"))
          .isEqualTo(hasStatus ? "DOUBTFUL " + value : value);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"01", "010203"})
  void dataOfAnotherLengthIsNoValue(String hex) {
    Holder device =
        new Holder(
            record(2, ref("Unsigned8", 0, "DefaultValue='7'")) + inputs(item("Unsigned16", "A")),
            hex);
    assertThat(List.of(device.show("Record1_128_0_0"), device.show("Input1_0")))
        .allMatch(text -> text.matches("[A-Z_]+"));
  }
}

package io.nameplate.packages;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.nameplate.edd.model.Variable;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Vendors' EDS files, against places that a separate, model-written reader worked out. */
class RealFilesTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("nameplate.shared", "missing"), "eds");
  private static final Map<String, Description> FILES = new TreeMap<>();
  private static JsonNode expected;

  @BeforeAll
  static void load() throws IOException {
    assumeTrue(
        Files.exists(FOLDER.resolve("expected.json")), "the vendors' EDS files are not here");
    expected = new ObjectMapper().readTree(FOLDER.resolve("expected.json").toFile());
    Library library = Library.load(List.of(FOLDER));
    assertThat(library.loadResults()).filteredOn(loadResult -> !loadResult.isAccepted()).isEmpty();
    library.descriptions().forEach(each -> FILES.put(each.fileName(), each));
    assertThat(FILES).isNotEmpty().hasSize(expected.size());
  }

  @AfterAll
  static void release() {
    FILES.clear();
  }

  @Test
  void eachFileGivesItsIdentityAndEveryParamInAGroup() {
    FILES.forEach(
        (name, description) -> {
          JsonNode identity = expected.get(name).get("identity");
          Description.Product product = description.product();
          assertThat(
                  List.of(
                          product.vendorId(),
                          product.deviceType(),
                          product.productCode(),
                          product.majorRevision(),
                          product.minorRevision(),
                          product.productName())
                      .toString())
              .as(name)
              .isEqualTo(identity.valueStream().map(JsonNode::asText).toList().toString());
          Set<String> params =
              expected
                  .get(name)
                  .get("params")
                  .valueStream()
                  .map(number -> "Param" + number)
                  .collect(Collectors.toSet());
          Set<String> served =
              description.model().parameters().stream()
                  .map(Variable::name)
                  .collect(Collectors.toSet());
          Set<String> grouped =
              description.model().groups().stream()
                  .flatMap(group -> group.variables().stream())
                  .collect(Collectors.toSet());
          assertThat(served.containsAll(params) && grouped.equals(served)).as(name).isTrue();
        });
  }

  @Test
  void theSafetyDevicesAreThoseThatTheirFilesClassSo() throws IOException {
    Pattern safety = Pattern.compile("(?im)^\\s*(Class\\d+\\s*=\\s*|\\[)Safety");
    for (Description each : FILES.values()) {
      String text = Files.readString(FOLDER.resolve(each.fileName()), ISO_8859_1);
      assertThat(each.product().safety())
          .as(each.fileName())
          .isEqualTo(safety.matcher(text).find());
    }
    assertThat(FILES.values())
        .anyMatch(each -> each.product().safety() && each.fileName().startsWith("murr-55514"));
  }

  @Test
  void everyLocatedParamReadsTheBitsThatTheDeviceHolds() {
    Set<String> wrong = new TreeSet<>();
    Random random = new Random(1);
    int total = 0;
    for (Map.Entry<String, Description> file : FILES.entrySet()) {
      JsonNode located = expected.get(file.getKey()).get("located");
      List<String> names = located.propertyStream().map(Map.Entry::getKey).toList();
      FakeDevice device = new FakeDevice(file.getValue().model());
      total += names.size();
      for (int round = 0; round < 3; round++) {
        expected
            .get(file.getKey())
            .get("blocks")
            .forEachEntry(
                (key, size) ->
                    device.attributes.put(
                        FakeDevice.path(key), Samples.random(random, size.asInt())));
        List<Reading> readings = device.readAll(names);
        for (int i = 0; i < names.size(); i++) {
          JsonNode param = located.get(names.get(i));
          Reading reading = readings.get(i);
          boolean sure =
              reading.status().isGood() || reading.status().code() == Status.Code.BEYOND_RANGE;
          if (!sure
              || param
                  .get("places")
                  .valueStream()
                  .noneMatch(
                      place ->
                          valueAt(device, param.get("type").asText(), place)
                              .equals(reading.value()))) {
            wrong.add(file.getKey() + " " + names.get(i));
          }
        }
      }
    }
    assertThat(total).isPositive();
    assertThat(wrong).isEmpty();
  }

  @Test
  void generatedEddlAloneGivesTheSameValuesAndNoMoreRights() {
    Random random = new Random(2);
    Map<Boolean, Long> compared =
        FILES.values().stream()
            .flatMap(each -> RoundTrip.check(each, random).stream())
            .collect(
                Collectors.partitioningBy(name -> name.startsWith("Param"), Collectors.counting()));
    assertThat(compared.get(true)).as("Params").isGreaterThanOrEqualTo(11_114);
    assertThat(compared.get(false)).as("whole blocks").isGreaterThanOrEqualTo(1_153);
  }

  private static Value valueAt(FakeDevice device, String type, JsonNode place) {
    int bits = place.get(2).asInt();
    BigInteger raw = BigInteger.ZERO;
    Bytes block = device.attributes.get(FakeDevice.path(place.get(0).asText()));
    for (int bit = 0, at = place.get(1).asInt(); bit < bits; bit++, at++) {
      raw = (block.get(at / 8) >> at % 8 & 1) == 0 ? raw : raw.setBit(bit);
    }
    return switch (type) {
      case "BOOL" -> new Value.Bool(raw.signum() != 0);
      case "REAL" -> new Value.Real(Float.intBitsToFloat(raw.intValue()));
      default ->
          new Value.Int(
              type.startsWith("U") || !raw.testBit(bits - 1)
                  ? raw
                  : raw.subtract(BigInteger.ONE.shiftLeft(bits)));
    };
  }
}

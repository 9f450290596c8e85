package io.nameplate.packages.iodd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.nameplate.packages.input.XmlElement;
import io.nameplate.packages.input.XmlFile;
import io.nameplate.packages.input.XmlTexts;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds our own tables to the IO-Link Community's files, which may not be redistributed. */
class StandardDefinitionsTest {
  private static XmlFile standard(String name) throws IOException {
    Path path =
        Path.of(
            System.getProperty("nameplate.shared", "missing"),
            "iodd",
            "standard",
            "IODD-Standard" + name + ".xml");
    assumeTrue(Files.exists(path), "the standard definitions are not at " + path);
    return new XmlFile(name, Bytes.copyOf(Files.readAllBytes(path)));
  }

  @Test
  void everyVariableHasTheStandardsPlaceTypeAccessAndValues() throws IOException {
    for (String version : List.of("1.0.1", "1.1")) {
      XmlFile file = standard("Definitions" + version);
      XmlTexts texts =
          new XmlTexts(
              file, new XmlTexts.Keys("textId", "id", "value"), XmlElement.NONE, List.of());
      DatatypeReader types =
          new DatatypeReader(file, texts, file.root().first("DatatypeCollection"));
      List<XmlElement> variables = file.root().all("VariableCollection", "Variable");
      assertThat(variables).hasSizeGreaterThan(15);
      for (XmlElement each : variables) {
        int index = Integer.parseInt(each.text("index"));
        if (StandardIndices.processData(each.text("id")).equals(Optional.of(index))) {
          continue;
        }
        IoddVariable ours = StandardIndices.variable(each.text("id")).orElseThrow();
        IoddVariable theirs = ours.declared(types.typeOf(each), each);
        assertThat(
                List.of(
                    ours.index(),
                    ours.bytes(),
                    ours.access(),
                    ours.dynamic(),
                    ours.writesItems(),
                    layoutOf(ours)))
            .as(ours.id())
            .isEqualTo(
                List.of(
                    index,
                    theirs.bytes(),
                    AccessRights.of(each, "accessRights").and(AccessRights.ofIndex(index)),
                    each.flag("dynamic", false),
                    theirs.writesItems(),
                    layoutOf(theirs)));
      }
    }
  }

  /** Without the last byte of index 0, which takes commands. */
  private static List<String> layoutOf(IoddVariable variable) {
    return variable.items().stream()
        .filter(item -> variable.index() != 0 || item.subindex() != 16)
        .map(
            item ->
                List.of(
                        item.subindex(),
                        item.bitOffset(),
                        item.type().bits(),
                        item.element().served(),
                        item.element().allowed().ranges(),
                        item.element().allowed().singles().stream()
                            .map(each -> each.value().toString())
                            .sorted()
                            .toList())
                    .toString())
        .toList();
  }

  @Test
  void everyEventHasAText() throws IOException {
    assertThat(StandardEvents.ALL.keySet())
        .containsExactlyInAnyOrderElementsOf(
            standard("Definitions1.1").root().all("EventCollection", "Event").stream()
                .map(each -> Integer.valueOf(each.text("code")))
                .toList());
  }

  @Test
  void ourUnitsAreTheStandards() throws IOException {
    Map<Integer, String> theirs = new HashMap<>();
    standard("UnitDefinitions1.1")
        .root()
        .all("UnitCollection", "Unit")
        .forEach(each -> theirs.put(Integer.valueOf(each.text("code")), plain(each.text("abbr"))));
    Map<Integer, String> ours = new HashMap<>();
    IntStream.range(0, 0x10000)
        .forEach(code -> UnitCodes.symbol(code).ifPresent(symbol -> ours.put(code, plain(symbol))));
    assertThat(ours)
        .hasSizeGreaterThan(350)
        .allSatisfy(
            (code, symbol) -> assertThat(symbol).as("%d", code).isEqualTo(theirs.get(code)));
  }

  /** The standard has one character for "rad". */
  private static String plain(String symbol) {
    return Normalizer.normalize(symbol, Normalizer.Form.NFKC);
  }
}

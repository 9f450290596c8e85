package io.nameplate.packages;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import io.nameplate.packages.input.Archive;
import io.nameplate.packages.input.RefusedException;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Jazzer's targets, which docs/packages.md shows how to run. {@link #main} writes their seeds. */
public final class FuzzTargets {
  private static final String PART = "\n@@";

  private FuzzTargets() {}

  /** Whatever is accepted can also be read from a device and be packed. */
  public static final class EdsTarget {
    private EdsTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
      Sheet sheet;
      try {
        sheet = Sheet.read("a.eds", Bytes.copyOf(input));
      } catch (RefusedException refusal) {
        return;
      }
      if (sheet.model().variables().size() < 500) {
        RoundTrip.check(Samples.only(Samples.verdict("a.eds", input)), new Random(input.length));
      }
    }
  }

  /**
   * An input is a ZIP, or its files end to end as text, so that a mutation survives the checksums.
   */
  public static final class PackageTarget {
    private PackageTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
      Map<String, byte[]> files = new TreeMap<>();
      for (String part : new String(input, ISO_8859_1).split(PART, -1)) {
        String[] nameAndContent = part.split("\n", 2);
        if (nameAndContent.length == 2 && nameAndContent[0].length() < 200) {
          files.put(nameAndContent[0], nameAndContent[1].getBytes(ISO_8859_1));
        }
      }
      String messages =
          Samples.messages(
              Samples.verdict("a.fdix", Archive.isZip(input) ? input : Samples.zip(files)));
      if (messages.contains(Verdict.INTERNAL_FAULT)) {
        throw new AssertionError(messages);
      }
    }
  }

  static List<byte[]> edsSeeds() {
    return List.of(Samples.bytes(Samples.VALVE), Samples.bytes(Samples.EVERY_ROUTE));
  }

  static List<byte[]> packageSeeds() {
    byte[] edd = Samples.bytes(Samples.eddl("limit", "TYPE FLOAT;", 100, 1, 1));
    byte[] plain = PackageWriter.write("valve.eds", Samples.bytes(Samples.VALVE), edd);
    return List.of(plain, asText(plain), asText(Signer.selfSigned("Maker").sign(plain)));
  }

  public static void main(String[] arguments) throws IOException {
    for (Map.Entry<String, List<byte[]>> seeds :
        Map.of("eds", edsSeeds(), "package", packageSeeds()).entrySet()) {
      Path folder = Files.createDirectories(Path.of(arguments[0], seeds.getKey()));
      for (int i = 0; i < seeds.getValue().size(); i++) {
        Files.write(folder.resolve("seed" + i), seeds.getValue().get(i));
      }
    }
  }

  private static byte[] asText(byte[] zip) {
    return Samples.unzip(zip).entrySet().stream()
        .map(file -> file.getKey() + "\n" + new String(file.getValue(), ISO_8859_1))
        .collect(joining(PART))
        .getBytes(ISO_8859_1);
  }
}

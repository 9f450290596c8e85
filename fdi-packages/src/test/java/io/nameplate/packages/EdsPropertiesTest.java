package io.nameplate.packages;

import static io.nameplate.packages.Samples.device;
import static io.nameplate.packages.Samples.eds;
import static io.nameplate.packages.Samples.only;
import static io.nameplate.packages.Samples.param;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.nameplate.edd.value.Status.Code;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EdsPropertiesTest {
  /** Members of random widths, some of them nested, against bit arithmetic on the whole block. */
  @Property(seed = "1", tries = 150)
  void aMemberReadsAndWritesJustItsOwnBits(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder params = new StringBuilder();
    StringBuilder members = new StringBuilder();
    StringBuilder nested = new StringBuilder();
    List<int[]> places = new ArrayList<>();
    int at = 0;
    for (int n = 1, count = 1 + random.nextInt(12); n <= count; n++) {
      int padding = random.nextInt(3) * random.nextInt(9);
      int scale = random.nextInt(4);
      int bits = random.nextBoolean() ? 8 << scale : 1 + random.nextInt(8 << scale);
      boolean signed = random.nextBoolean();
      boolean inner = random.nextBoolean();
      params.append(param(n, "", 0, (signed ? 0xC2 : 0xC6) + scale));
      members.append(",%d,,%d,%s%d".formatted(padding, bits, inner ? "Assem" : "Param", n));
      nested.append(inner ? "Assem%d = ,,,,,,%d,Param%1$d;".formatted(n, bits) : "");
      places.add(new int[] {at + padding, bits, signed ? 1 : 0});
      at += padding + bits;
    }
    LoadResult loadResult =
        eds(
            params
                + "[Assembly] Assem99 = ,\"20 64 24 01 30 01\",%d,,,%s;"
                    .formatted((at + 7) / 8, members)
                + nested);
    FakeDevice device =
        device(loadResult).holds("100/1/1", Samples.random(random, (at + 7) / 8).toString());
    for (int n = 1; n <= places.size(); n++) {
      int[] place = places.get(n - 1);
      BigInteger before = block(device);
      BigInteger mask = BigInteger.ONE.shiftLeft(place[1]).subtract(BigInteger.ONE);
      BigInteger raw = before.shiftRight(place[0]).and(mask);
      boolean negative = place[2] == 1 && raw.testBit(place[1] - 1);
      assertThat(device.show("Param" + n))
          .isEqualTo((negative ? raw.or(mask.not()) : raw).toString());
      assertThat(device.write("Param" + n, 0)).isEqualTo(Code.GOOD);
      assertThat(block(device)).isEqualTo(before.andNot(mask.shiftLeft(place[0])));
    }
    RoundTrip.check(only(loadResult), random);
  }

  @Property(seed = "2", tries = 400)
  void aDamagedEdsIsRefusedOrIsUsable(@ForAll long seed) {
    byte[] input = damage(FuzzTargets.edsSeeds(), new Random(seed));
    assertThatCode(() -> FuzzTargets.checkEds(input)).doesNotThrowAnyException();
  }

  @Example
  void aDamagedPackageIsRefusedWithACauseOrIsUsable() {
    List<byte[]> seeds = FuzzTargets.packageSeeds();
    Random random = new Random(3);
    for (int i = 0; i < 200; i++) {
      byte[] input = damage(seeds, random);
      assertThatCode(() -> FuzzTargets.checkPackage(input)).doesNotThrowAnyException();
    }
  }

  /** Copies a few short runs of a file over other places in it. */
  private static byte[] damage(List<byte[]> seeds, Random random) {
    byte[] bytes = seeds.get(random.nextInt(seeds.size())).clone();
    for (int i = random.nextInt(3); i >= 0; i--) {
      System.arraycopy(
          bytes,
          random.nextInt(bytes.length - 8),
          bytes,
          random.nextInt(bytes.length - 8),
          1 + random.nextInt(8));
    }
    return bytes;
  }

  private static BigInteger block(FakeDevice device) {
    List<String> pairs = Arrays.asList(device.hex("100/1/1").split(" ", -1));
    Collections.reverse(pairs);
    return new BigInteger(String.join("", pairs), 16);
  }
}

package io.nameplate.packages.gsdml;

import io.nameplate.packages.input.XmlElement;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The physical layers of IEC 62453-303-2, Table 2, in its order, by their MAU types. */
public enum PhysicalLayer {
  T10(5, "10BASET"),
  TX10_HALF(10, "10BASETXHD"),
  TX10_FULL(11, "10BASETXFD"),
  TX100_HALF(15, "100BASETXHD"),
  TX100_FULL(16, "100BASETXFD"),
  FX100_HALF(17, "100BASEFXHD"),
  FX100_FULL(18, "100BASEFXFD"),
  X1000_HALF(21, "1000BASEXHD"),
  X1000_FULL(22, "1000BASEXFD"),
  LX1000_HALF(23, "1000BASELXHD"),
  LX1000_FULL(24, "1000BASELXFD"),
  SX1000_HALF(25, "1000BASESXHD"),
  SX1000_FULL(26, "1000BASESXFD"),
  T1000_HALF(29, "1000BASETHD"),
  T1000_FULL(30, "1000BASETFD"),
  FX10000(31, "10GigBASEFX");

  private final int mauType;
  private final String word;

  PhysicalLayer(int mauType, String word) {
    this.mauType = mauType;
    this.word = word;
  }

  public String word() {
    return word;
  }

  /** The table counts them up. */
  public String id() {
    return "%X-E59A-11DA-9023-0002B3ECDCBE"
        .formatted(0x99C36176L + List.of(values()).indexOf(this));
  }

  /** Those that ports name: by a word in old files, and by numbers in newer ones. */
  static List<PhysicalLayer> of(List<XmlElement> ports) {
    Set<String> named = new HashSet<>();
    for (XmlElement port : ports) {
      named.addAll(List.of((port.text("MAUType") + " " + port.text("MAUTypes")).split("\\s+", -1)));
      port.all("MAUTypeList", "MAUTypeItem").forEach(each -> named.add(each.text("Value")));
    }
    return Stream.of(values())
        .filter(each -> named.contains(each.word) || named.contains(String.valueOf(each.mauType)))
        .toList();
  }
}

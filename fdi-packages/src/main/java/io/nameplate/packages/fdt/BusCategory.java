package io.nameplate.packages.fdt;

import io.nameplate.packages.eds.EdsFile;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;

/** The networks of the CIP family (IEC 62453-302, Table 1). */
public enum BusCategory {
  DEVICENET("CIP DeviceNet", "19B91472-EDB9-4e8c-BB61-516EEC79C1C0"),
  ETHERNET_IP("CIP EthernetIP", "6CD80F51-019D-4e60-AEAC-B10144943B4B"),
  CONTROLNET("CIP ControlNet", "C290CE23-62EA-478c-97F2-97EFEC602E05"),
  COMPONET("CIP CompoNet", "089BB2BC-B75A-11DB-8314-0800200C9A66");

  private final String protocolName;
  private final String protocolId;

  BusCategory(String protocolName, String protocolId) {
    this.protocolName = protocolName;
    this.protocolId = protocolId;
  }

  public String protocolName() {
    return protocolName;
  }

  public UUID protocolId() {
    return UUID.fromString(protocolId);
  }

  /** Those that the file's classification names. DeviceNet files are older than that section. */
  static List<BusCategory> of(EdsFile file) {
    List<BusCategory> named =
        file.entries("Device Classification").stream()
            .map(entry -> entry.field(1).text().strip().toUpperCase(Locale.ROOT))
            .flatMap(
                word ->
                    Stream.of(values())
                        .filter(each -> word.startsWith(each.name().replace("_", ""))))
            .distinct()
            .toList();
    return named.isEmpty()
        ? List.of(file.entries("IO_Info").isEmpty() ? ETHERNET_IP : DEVICENET)
        : named;
  }
}

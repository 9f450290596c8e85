package io.nameplate.packages;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.packages.fdt.BusCategory;
import io.nameplate.packages.fdt.FdtView;
import java.util.UUID;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusCategoryTest {
  /** The ids are those of IEC 62453-302, Table 1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [Device Classification] Class1 = DeviceNet;            | 19B91472-EDB9-4e8c-BB61-516EEC79C1C0
      [Device Classification] Class1 = EtherNetIP;           | 6CD80F51-019D-4e60-AEAC-B10144943B4B
      [Device Classification] Class1 = controlnet, Adapter;  | C290CE23-62EA-478c-97F2-97EFEC602E05
      [Device Classification] Class1 = CompoNet;             | 089BB2BC-B75A-11DB-8314-0800200C9A66
      [IO_Info] Default = 0x0001;                            | 19B91472-EDB9-4e8c-BB61-516EEC79C1C0
      [Params]                                               | 6CD80F51-019D-4e60-AEAC-B10144943B4B
      """)
  void aFileHasTheProtocolIdOfItsNetwork(String section, UUID id) {
    assertThat(FdtView.of(Samples.only(Samples.eds(section))).communication().busCategories())
        .extracting(BusCategory::protocolId)
        .containsExactly(id);
  }
}

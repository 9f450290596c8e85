package io.nameplate.transport.iolink.dialect;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.iolink.Isdu;
import io.nameplate.transport.iolink.IsduResult;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The replies and identities are those of the makers' manuals. */
class MasterDialectTest {
  private static final Isdu READ = new Isdu(583, 0, false, Isdu.Form.EXACT, 2);

  @ParameterizedTest
  @CsvSource({
    "ifm, CB 00 1E 00 8011, REFUSED, NOT_FOUND",
    "ifm, CB 00 1E 00 8020, REFUSED, INVALID_STATE",
    "ifm, CB 00 1E 00 1F00, NO_SENSOR, COMMUNICATION",
    "ifm, CB 00 1E 00 0300, BUSY, NO_RESOURCES",
    "ifm, CB 00 0F 00, REFUSED, DENIED",
    "ifm, CB 00 1E 00 0000, REFUSED, OTHER",
    "turck, CB 00 1E 00 0000 2380, REFUSED, NOT_READABLE",
    "turck, CB 00 1E 00 0270 0000, BUSY, NO_RESOURCES",
    "turck, CB 00 1E 00 0080 0000, UNANSWERED, COMMUNICATION",
    "murr, CB 00 1E 00 0000 8031, REFUSED, OUT_OF_RANGE",
    "murr, CB 00 1E 00 0000 1100, UNANSWERED, COMMUNICATION",
    "murr, CB 00 1E 00 0100 0000, REFUSED, OTHER",
    "comtrol, CB 00 00 00 3001 4702 0000 0000, REFUSED, OTHER",
    "comtrol, CB 00 00 00 4001 4702 0000 0000, UNANSWERED, COMMUNICATION"
  })
  void anErrorIsNeverData(
      String dialect, String reply, IsduResult.Kind kind, DeviceStatus.Cause cause) {
    IsduResult result =
        MasterDialects.named(dialect).orElseThrow().result(READ, CipReply.decode(Bytes.hex(reply)));
    assertThat(result.kind()).isEqualTo(kind);
    assertThat(result.status().cause()).isEqualTo(cause);
    assertThat(result.status().isSuccess()).isFalse();
    assertThat(result.data()).isEqualTo(Bytes.EMPTY);
  }

  @ParameterizedTest
  @CsvSource({
    "322, 12, 1122, IO-Link Master SL EIP 8P IP67, ifm",
    "322, 43, 151, VSE151,",
    "367, 0, 4501, DL-EP1,",
    "808, 12, 1, SIG350-0006AP100, murr",
    "808, 12, 1, IOLG2EI-03208R01,",
    "640, 12, 54611, MVK Pro,",
    "1, 7, 1, 1734-4IOL/A, rockwell",
    "909, 12, 1, IO-Link Master,"
  })
  void onlyACertainIdentityGivesADialect(
      int vendor, int type, int product, String name, String dialect) {
    assertThat(
            MasterDialects.of(new CipIdentity(vendor, type, product, 1, 1, 1, name))
                .map(MasterDialect::name))
        .isEqualTo(Optional.ofNullable(dialect));
  }
}

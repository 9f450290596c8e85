package io.nameplate.transport.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
  @Test
  void addresses() {
    assertThat(DeviceAddress.parse("192.0.2.1")).hasToString("192.0.2.1:44818");
    assertThat(DeviceAddress.parse(" 192.000.002.010:2222 ")).hasToString("192.0.2.10:2222");
    assertThat(DeviceAddress.parse("192.0.2.1:7").socketAddress().getAddress().getAddress())
        .containsExactly(192, 0, 2, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "1.2.3.x, IPv4",
    "192.168.1.1O, IPv4",
    "2130706433, IPv4",
    "0x7f000001, IPv4",
    "plc..example, IPv4",
    "two words, IPv4",
    "::1, IPv4",
    "1.2.3, IPv4",
    "1.2.3.256, 256 is more than 255",
    "1.2.3.4:0, port 0",
    "1.2.3.4:70000, port 70000",
    "1.2.3.4:x, port",
    "0.0.0.0, one device",
    "239.1.1.1, one device"
  })
  void aBadAddressNamesItsFault(String text, String fault) {
    assertThatThrownBy(() -> DeviceAddress.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(text)
        .hasMessageContaining(fault);
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.5, 192.0.2.5:44818, 1",
    "192.0.2.5-9:7, 192.0.2.5-192.0.2.9:7, 5",
    "10.0.0.255 - 10.0.1.0, 10.0.0.255-10.0.1.0:44818, 2",
    "192.0.2.77/24, 192.0.2.1-192.0.2.254:44818, 254",
    "192.0.2.4/31:7, 192.0.2.4-192.0.2.5:7, 2",
    "192.0.2.4/32, 192.0.2.4:44818, 1",
    "10.1.0.0/16, 10.1.0.1-10.1.255.254:44818, 65534",
    "127.0.0.1-2:7-9, 127.0.0.1-127.0.0.2:7-9, 6"
  })
  void targets(String text, String range, int size) {
    ScanTarget target = ScanTarget.parse(text);
    assertThat(target).hasToString(range);
    assertThat(target.addresses()).hasSize(size).startsWith(target.first()).endsWith(target.last());
  }

  @ParameterizedTest
  @CsvSource({
    "10.0.0.0/8, at most 65536",
    "10.0.0.0/33, /16 to /32",
    "10.0.0.0-11.0.0.0, at most 65536",
    "10.0.0.9-3, ends before",
    "10.0.0.0/16:1-9, at most 65536",
    "plant, expected",
    "224.0.0.0/24, one device"
  })
  void aBadTargetNamesItsFault(String text, String fault) {
    assertThatThrownBy(() -> ScanTarget.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(text)
        .hasMessageContaining(fault);
  }

  @Test
  void aHostNameIsKeptAndNotLookedUp() {
    assertThat(DeviceAddress.parse("Drive-7.Plant.example"))
        .hasToString("drive-7.plant.example:44818");
    assertThat(DeviceAddress.parse("drive:7")).isEqualTo(DeviceAddress.parse("DRIVE:7"));
  }
}

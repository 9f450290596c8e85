package io.nameplate.host;

import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import java.util.stream.Stream;

/** Small EDS files of one invented product, and devices to go with them. */
final class EdsText {
  private EdsText() {}

  /** Each Param is {@code label@class/instance/attribute} and a UINT; they are numbered from 1. */
  static String of(int major, String more, String... params) {
    StringBuilder text =
        new StringBuilder(
            """
        [File] DescText = "Mixer"; Revision = 1.0;
        [Device] VendCode = 60000; VendName = "Test"; ProdType = 43; ProdCode = 30; MajRev = %d; MinRev = 1; ProdName = "Mixer";
        [Params]
        """
                .formatted(major));
    for (int i = 0; i < params.length; i++) {
      String[] parts = params[i].split("@", -1);
      text.append(
          "Param%d = 0, %s, 0x0000, 0xC7, 2, \"%s\", \"\", \"\", ,,0, ,,,, ,,,, ;%n"
              .formatted(
                  i + 1, parts.length == 1 ? "," : "6,\"" + path(parts[1]) + "\"", parts[0]));
    }
    return text + more;
  }

  static CipPath path(String numbers) {
    int[] each = Stream.of(numbers.split("/", -1)).mapToInt(Integer::parseInt).toArray();
    return CipPath.of(each[0], each[1], each[2]);
  }

  /** Each attribute is {@code class/instance/attribute=hex}. */
  static AttributeDevice mixer(int major, String... attributes) {
    AttributeDevice device =
        new AttributeDevice(new CipIdentity(60000, 43, 30, major, 1, 1, "Mixer"));
    Stream.of(attributes)
        .map(each -> each.split("=", -1))
        .forEach(parts -> device.put(path(parts[0]), Bytes.hex(parts[1])));
    return device;
  }
}

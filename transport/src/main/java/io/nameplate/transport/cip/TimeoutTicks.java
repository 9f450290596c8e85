package io.nameplate.transport.cip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import java.time.Duration;

/** The time-out that starts a Connection Manager request: up to 255 ticks of 2^n ms. */
final class TimeoutTicks {
  private TimeoutTicks() {}

  static ByteWriter encode(Duration timeout) {
    long millis = Math.max(1, timeout.toMillis());
    int exponent = 0;
    while (exponent < 15 && (millis >> exponent) > 0xFF) {
      exponent++;
    }
    return new ByteWriter().u8(exponent).u8((int) Math.min(0xFF, millis >> exponent));
  }

  static Duration decode(ByteReader in) {
    int exponent = in.u8() & 0x0F;
    return Duration.ofMillis((long) in.u8() << exponent);
  }
}

package io.nameplate.simulator;

import io.nameplate.simulator.adapter.AttributeDevice;
import io.nameplate.simulator.adapter.CipDevice;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/** The demo's device that no file describes. All that moves in it are its traffic counters. */
final class DemoScanner implements CipDevice {
  private static final CipPath INTERFACE_COUNTERS = CipPath.of(CipClass.ETHERNET_LINK, 1, 4);
  private static final CipPath MEDIA_COUNTERS = CipPath.of(CipClass.ETHERNET_LINK, 1, 5);

  private final AttributeDevice attributes =
      new AttributeDevice(
              new CipIdentity(65500, 0x2B, 77, 1, 1, 0x0077_0042, "Barcode Scanner BR7"))
          .putReadOnly(MEDIA_COUNTERS, Bytes.zeros(12 * 4));
  private final InstantSource clock;
  private final Instant start;

  DemoScanner(InstantSource clock) {
    this.clock = clock;
    start = clock.instant();
  }

  @Override
  public CipIdentity identity() {
    return attributes.identity();
  }

  @Override
  public CipReply execute(CipRequest request) {
    // A packet each way every 20 ms, and a broadcast now and then.
    long packets = Math.max(0, Duration.between(start, clock.instant()).toMillis()) / 20;
    ByteWriter counters =
        new ByteWriter()
            .u32(86 * packets)
            .u32(packets)
            .u32(packets / 100)
            .bytes(Bytes.zeros(3 * 4))
            .u32(142 * packets)
            .u32(packets)
            .u32(packets / 500)
            .bytes(Bytes.zeros(2 * 4));
    return attributes.putReadOnly(INTERFACE_COUNTERS, counters.toBytes()).execute(request);
  }
}

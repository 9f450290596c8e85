package io.nameplate.transport.channel;

import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The reads that a device has left unanswered. Each further silence would hold up all its other
 * values for a time-out, so such a read is set aside for longer and longer.
 */
public final class SilentReads {
  private static final long FIRST_PAUSE = TimeUnit.SECONDS.toNanos(15);
  private static final long LAST_PAUSE = TimeUnit.MINUTES.toNanos(10);
  private static final int MAX_READS = 4096;
  private static final int MAX_NAMED = 20;

  private static final class Silences {
    int inPackets;
    int alone;

    /** Whether the device went on to answer another request after the latest. */
    boolean ignored;

    long pause;
    long until;
  }

  private final Map<Request, Silences> reads = new LinkedHashMap<>();
  private final LongSupplier nanos;

  public SilentReads(LongSupplier nanos) {
    this.nanos = nanos;
  }

  public boolean isEmpty() {
    return reads.isEmpty();
  }

  /** Returns whether it had been set aside. */
  public boolean answered(Request read) {
    Silences known = reads.isEmpty() ? null : reads.remove(read);
    return known != null && known.pause > 0;
  }

  public void packetUnanswered(Request member) {
    of(member).inPackets++;
  }

  /** One silence may be a pulled cable, so it takes two with no answer in between. */
  public void unanswered(Request read, boolean othersAnswered) {
    Silences known = of(read);
    known.ignored = othersAnswered;
    if (++known.alone > 1 || known.inPackets > 0) {
      known.pause = known.pause == 0 ? FIRST_PAUSE : Math.min(LAST_PAUSE, 4 * known.pause);
      known.until = nanos.getAsLong() + known.pause;
    }
  }

  /** Whether it must share no packet, until the device has answered it. */
  public boolean goesAlone(Request read) {
    Silences known = reads.get(read);
    return known != null && (known.alone > 0 || known.inPackets > 1);
  }

  /** What it gives without being sent; null unless it is set aside now. */
  public Outcome.@Nullable Failed whileSetAside(Request read) {
    Silences known = reads.get(read);
    if (known == null || known.pause == 0 || nanos.getAsLong() - known.until >= 0) {
      return null;
    }
    return new Outcome.Failed(
        known.ignored ? Failure.IGNORED : Failure.NO_ANSWER,
        "the device does not answer this request, which is sent only every "
            + TimeUnit.NANOSECONDS.toSeconds(known.pause)
            + " s");
  }

  /** The first of those that have been set aside and not answered since. */
  public List<String> names() {
    return reads.entrySet().stream()
        .filter(each -> each.getValue().pause > 0)
        .limit(MAX_NAMED)
        .map(each -> each.getKey().operation() + ", " + each.getKey().subject())
        .toList();
  }

  private Silences of(Request read) {
    return reads.size() < MAX_READS || reads.containsKey(read)
        ? reads.computeIfAbsent(read, key -> new Silences())
        : new Silences();
  }
}

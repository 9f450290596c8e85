package io.nameplate.transport.cip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The request for a cyclic class 1 connection. It has no place for configuration data.
 *
 * @param inputId the connection id that the target's packets are to carry, unless it chooses one
 * @param timeout how long routers wait for the target to answer this request
 * @param multiplier a side that is silent for {@code 4 << multiplier} intervals has timed out
 * @param output from originator to target (O to T)
 * @param input from target to originator (T to O)
 * @param server the direction bit of the transport class
 * @param path the application path, of logical segments alone
 */
public record IoForwardOpen(
    ForwardOpen.Triad triad,
    long inputId,
    Route route,
    Duration timeout,
    int multiplier,
    Direction output,
    Direction input,
    boolean server,
    @Nullable Key key,
    CipPath path) {
  private static final int CLASS_1_CYCLIC = 0x01;
  private static final int SERVER = 0x80;
  private static final int TRANSPORT_AT = 34;
  private static final int LARGE_TRANSPORT_AT = 38;

  /** A connection's priority, in the order of the codes. */
  public enum Priority {
    LOW,
    HIGH,
    SCHEDULED,
    URGENT
  }

  /**
   * The terms of one direction.
   *
   * @param rpi the requested packet interval, in microseconds
   * @param size in bytes, counting the sequence count and any run/idle header
   */
  @SuppressWarnings("EnumOrdinal") // the priorities are in the order of their codes
  public record Direction(
      long rpi, int size, boolean multicast, Priority priority, boolean variable) {
    private static final int MULTICAST = 1;
    private static final int POINT_TO_POINT = 2;

    private static Direction decode(ByteReader in, boolean large) {
      long rpi = in.u32();
      int first = in.u16();
      int flags = large ? in.u16() : first;
      return new Direction(
          rpi,
          large ? first : first & ForwardOpen.MAX_SIZE,
          (flags >> 13 & 3) == MULTICAST,
          Priority.values()[flags >> 10 & 3],
          (flags >> 9 & 1) != 0);
    }

    private void encode(ByteWriter out, boolean large) {
      int flags =
          (multicast ? MULTICAST : POINT_TO_POINT) << 13
              | priority.ordinal() << 10
              | (variable ? 1 << 9 : 0);
      out.u32(rpi);
      if (large) {
        out.u16(size).u16(flags);
      } else {
        out.u16(flags | size);
      }
    }
  }

  /** The electronic key: the product and revision that the target must be. */
  public record Key(
      int vendorId, int deviceType, int productCode, int majorRevision, int minorRevision) {
    private static final int SEGMENT = 0x34;
    private static final int FORMAT = 4;

    public static Key of(CipIdentity unit) {
      return new Key(
          unit.vendorId(),
          unit.deviceType(),
          unit.productCode(),
          unit.majorRevision(),
          unit.minorRevision());
    }
  }

  /**
   * The data of a successful reply: the ids that each side's packets carry, and the actual packet
   * intervals in microseconds.
   */
  public record Accepted(
      long outputId,
      long inputId,
      ForwardOpen.Triad triad,
      long outputInterval,
      long inputInterval) {
    public static Accepted decode(Bytes data) {
      ByteReader in = data.reader();
      return new Accepted(in.u32(), in.u32(), ForwardOpen.Triad.decode(in), in.u32(), in.u32());
    }

    public Bytes encode() {
      return triad
          .encode(new ByteWriter().u32(outputId).u32(inputId))
          .u32(outputInterval)
          .u32(inputInterval)
          .u16(0)
          .toBytes();
    }
  }

  /** Throws {@link MalformedException} for a path that holds data. */
  public IoForwardOpen {
    path = CipPath.of(path.segments());
  }

  /** Whether a Forward_Open of either form asks for a cyclic class 1 connection. */
  public static boolean isOne(CipRequest request) {
    int at = request.service() == CipService.LARGE_FORWARD_OPEN ? LARGE_TRANSPORT_AT : TRANSPORT_AT;
    return request.data().size() > at && (request.data().get(at) & ~SERVER) == CLASS_1_CYCLIC;
  }

  /** Decodes a request for which {@link #isOne} holds. */
  public static IoForwardOpen decode(CipRequest request) {
    boolean large = request.service() == CipService.LARGE_FORWARD_OPEN;
    ByteReader in = request.data().reader();
    Duration timeout = TimeoutTicks.decode(in);
    in.skip(4);
    long inputId = in.u32();
    ForwardOpen.Triad triad = ForwardOpen.Triad.decode(in);
    int multiplier = (int) in.u32() & 7;
    Direction output = Direction.decode(in, large);
    Direction input = Direction.decode(in, large);
    boolean server = (in.u8() & SERVER) != 0;
    Bytes whole = in.bytes(2 * in.u8());
    Route route = Route.decode(whole);
    ByteReader rest = whole.reader();
    rest.skip(route.encode().size());
    Key key = null;
    if (rest.remaining() > 0 && whole.get(rest.position()) == Key.SEGMENT) {
      rest.skip(2);
      key = new Key(rest.u16(), rest.u16(), rest.u16(), rest.u8(), rest.u8());
    }
    return new IoForwardOpen(
        triad,
        inputId,
        route,
        timeout,
        multiplier,
        output,
        input,
        server,
        key,
        new CipPath(rest.rest()));
  }

  public CipRequest encode() {
    boolean large = Math.max(output.size, input.size) > ForwardOpen.MAX_SIZE;
    ByteWriter out = triad.encode(TimeoutTicks.encode(timeout).u32(0).u32(inputId)).u32(multiplier);
    output.encode(out, large);
    input.encode(out, large);
    ByteWriter whole = new ByteWriter().bytes(route.encode());
    if (key != null) {
      whole
          .u8(Key.SEGMENT)
          .u8(Key.FORMAT)
          .u16(key.vendorId)
          .u16(key.deviceType)
          .u16(key.productCode);
      whole.u8(key.majorRevision).u8(key.minorRevision);
    }
    whole.bytes(path.bytes());
    out.u8(CLASS_1_CYCLIC | (server ? SERVER : 0)).u8(whole.size() / 2).bytes(whole.toBytes());
    return new CipRequest(
        large ? CipService.LARGE_FORWARD_OPEN : CipService.FORWARD_OPEN,
        UnconnectedSend.PATH,
        out.toBytes());
  }

  /** The Forward_Close that ends this connection. */
  public CipRequest encodeClose() {
    Bytes whole = new ByteWriter().bytes(route.encode()).bytes(path.bytes()).toBytes();
    ByteWriter out =
        triad.encode(TimeoutTicks.encode(timeout)).u8(whole.size() / 2).u8(0).bytes(whole);
    return new CipRequest(CipService.FORWARD_CLOSE, UnconnectedSend.PATH, out.toBytes());
  }

  /** How long a side that sends at this interval may be silent. */
  public long silenceNanos(long intervalMicros) {
    return TimeUnit.MICROSECONDS.toNanos(intervalMicros) * (4 << multiplier);
  }
}

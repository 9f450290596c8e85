package io.nameplate.transport.cip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.time.Duration;

/**
 * The request for an explicit (class 3) connection to a Message Router.
 *
 * @param replyId the connection id that replies are to carry (T to O)
 * @param size the most bytes in a message, counting its sequence number; over {@link #MAX_SIZE} it
 *     takes the large form
 * @param timeout how long routers wait for the target to answer this request
 */
public record ForwardOpen(Triad triad, long replyId, int size, Route route, Duration timeout) {
  public static final int MAX_SIZE = 0x1FF;

  /** The target drops a connection that is unused for 16 times this interval. */
  private static final long INTERVAL_MICROS = 2_000_000;

  private static final int TIMES_16 = 2;
  private static final int POINT_TO_POINT_VARIABLE = 0x4200;
  private static final int CLASS_3_SERVER = 0xA3;

  /** What tells one connection from all others. */
  public record Triad(int connectionSerial, int vendorId, long originatorSerial) {
    static Triad decode(ByteReader in) {
      return new Triad(in.u16(), in.u16(), in.u32());
    }

    ByteWriter encode(ByteWriter out) {
      return out.u16(connectionSerial).u16(vendorId).u32(originatorSerial);
    }
  }

  /** The data of a successful reply: the ids that requests and replies carry. */
  public record Accepted(long requestId, long replyId, Triad triad) {
    public static Accepted decode(Bytes data) {
      ByteReader in = data.reader();
      return new Accepted(in.u32(), in.u32(), Triad.decode(in));
    }

    public Bytes encode() {
      return triad
          .encode(new ByteWriter().u32(requestId).u32(replyId))
          .u32(INTERVAL_MICROS)
          .u32(INTERVAL_MICROS)
          .u16(0)
          .toBytes();
    }
  }

  /** Decodes either form; any transport but class 3 is malformed. */
  public static ForwardOpen decode(CipRequest request) {
    boolean large = request.service() == CipService.LARGE_FORWARD_OPEN;
    ByteReader in = request.data().reader();
    Duration timeout = TimeoutTicks.decode(in);
    in.skip(4);
    long replyId = in.u32();
    Triad triad = Triad.decode(in);
    in.skip(8);
    int size = large ? (int) (in.u32() & 0xFFFF) : in.u16() & MAX_SIZE;
    in.skip(large ? 8 : 6);
    if (in.u8() != CLASS_3_SERVER) {
      throw new MalformedException("not a class 3 connection");
    }
    return new ForwardOpen(triad, replyId, size, Route.decode(in.bytes(2 * in.u8())), timeout);
  }

  /** The connection that a Forward_Close names. */
  public static Triad decodeClose(CipRequest request) {
    ByteReader in = request.data().reader();
    in.skip(2);
    return Triad.decode(in);
  }

  /** The data of a reply to Forward_Close, and of a refusal of either service. */
  public static Bytes closeReply(Triad triad) {
    return triad.encode(new ByteWriter()).u16(0).toBytes();
  }

  public CipRequest encode() {
    boolean large = size > MAX_SIZE;
    ByteWriter out = triad.encode(TimeoutTicks.encode(timeout).u32(0).u32(replyId)).u32(TIMES_16);
    for (int direction = 0; direction < 2; direction++) {
      out.u32(INTERVAL_MICROS);
      if (large) {
        out.u16(size).u16(POINT_TO_POINT_VARIABLE);
      } else {
        out.u16(POINT_TO_POINT_VARIABLE | size);
      }
    }
    Bytes path = path();
    out.u8(CLASS_3_SERVER).u8(path.size() / 2).bytes(path);
    return new CipRequest(
        large ? CipService.LARGE_FORWARD_OPEN : CipService.FORWARD_OPEN,
        UnconnectedSend.PATH,
        out.toBytes());
  }

  /** The Forward_Close that ends this connection. */
  public CipRequest encodeClose() {
    Bytes path = path();
    ByteWriter out =
        triad.encode(TimeoutTicks.encode(timeout)).u8(path.size() / 2).u8(0).bytes(path);
    return new CipRequest(CipService.FORWARD_CLOSE, UnconnectedSend.PATH, out.toBytes());
  }

  private Bytes path() {
    return new ByteWriter()
        .bytes(route.encode())
        .bytes(MultipleServicePacket.PATH.bytes())
        .toBytes();
  }
}

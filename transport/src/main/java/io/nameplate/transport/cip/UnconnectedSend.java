package io.nameplate.transport.cip;

import io.nameplate.transport.ByteReader;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import java.time.Duration;

/**
 * A request that the Connection Manager forwards along a route.
 *
 * @param timeout how long the routers wait for the target
 */
public record UnconnectedSend(CipRequest request, Route route, Duration timeout) {
  /** The Connection Manager's instance, which also takes Forward_Open and Forward_Close. */
  public static final CipPath PATH = CipPath.of(CipClass.CONNECTION_MANAGER, 1);

  /** The most bytes that wrapping adds to a request. */
  public static int overhead(Route route) {
    return route.isDirect() ? 0 : 13 + route.encode().size();
  }

  public static UnconnectedSend decode(CipRequest wrapper) {
    ByteReader in = wrapper.data().reader();
    Duration timeout = TimeoutTicks.decode(in);
    int size = in.u16();
    CipRequest request = CipRequest.decode(in.bytes(size));
    in.skip(size % 2);
    int words = in.u8();
    in.skip(1);
    if (in.remaining() != 2 * words) {
      throw new MalformedException(
          "a route of %d words has %d bytes".formatted(words, in.remaining()));
    }
    return new UnconnectedSend(request, Route.decode(in.rest()), timeout);
  }

  public CipRequest encode() {
    Bytes inner = request.encode();
    Bytes path = route.encode();
    ByteWriter out = TimeoutTicks.encode(timeout).u16(inner.size()).bytes(inner);
    out.growTo(out.size() + inner.size() % 2).u8(path.size() / 2).u8(0).bytes(path);
    return new CipRequest(CipService.UNCONNECTED_SEND, PATH, out.toBytes());
  }
}

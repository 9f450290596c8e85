package io.nameplate.benchmarks;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.SendData;
import java.io.IOException;
import java.net.Socket;

/** The least that a client can do for a CIP round trip: prepared bytes on a blocking socket. */
final class RawSession implements AutoCloseable {
  private final Socket socket = new Socket();
  private final byte[] request;

  RawSession(GatewayTag tag) throws IOException {
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(10_000);
    socket.connect(tag.address().socketAddress());
    long handle =
        exchange(new Frame(Frame.REGISTER_SESSION, 0, 0, 0, Frame.VERSION_1).encode().toArray())
            .session();
    request =
        new Frame(
                Frame.SEND_RR_DATA,
                handle,
                0,
                0,
                new SendData.Unconnected(CipRequest.get(tag.path()).encode()).encode())
            .encode()
            .toArray();
  }

  void read() throws IOException {
    exchange(request);
  }

  private Frame exchange(byte[] frame) throws IOException {
    socket.getOutputStream().write(frame);
    byte[] reply = new byte[Frame.MAX_UNCONNECTED];
    // On loopback a small frame comes whole; a part of one would fail to decode.
    Frame answer =
        Frame.decode(Bytes.copyOf(reply, 0, Math.max(0, socket.getInputStream().read(reply))));
    if (answer.status() != 0) {
      throw new IOException(answer.statusText());
    }
    return answer;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

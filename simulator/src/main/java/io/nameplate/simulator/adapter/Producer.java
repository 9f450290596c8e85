package io.nameplate.simulator.adapter;

import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.enip.IoPacket;
import io.nameplate.transport.enip.session.FrameCodec;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/**
 * One class 1 connection of an adapter: it sends the inputs at its interval for as long as
 * heartbeats come.
 */
final class Producer {
  /** The first heartbeat may take this long, whatever the interval. */
  private static final long FIRST_WAIT_NANOS = TimeUnit.SECONDS.toNanos(10);

  final IoForwardOpen request;
  final InputPoint point;
  final CipDevice device;
  private final InetSocketAddress consumer;
  private final long inputId;
  private final Faults faults;

  /** Counted in intervals that were served, so that a pause of the whole process costs nothing. */
  private long patience = FIRST_WAIT_NANOS;

  private long sequence;
  private int count;
  private Bytes previous = Bytes.EMPTY;

  Producer(
      IoForwardOpen request,
      InputPoint point,
      CipDevice device,
      InetSocketAddress consumer,
      long inputId,
      Faults faults) {
    this.request = request;
    this.point = point;
    this.device = device;
    this.consumer = consumer;
    this.inputId = inputId;
    this.faults = faults;
  }

  void heard(IoPacket packet) {
    if (packet.data().isEmpty()) {
      patience = request.silenceNanos(request.output().rpi());
    }
  }

  boolean hasTimedOut() {
    return patience < 0;
  }

  void produce(Channel socket) {
    Bytes data = point.data(device);
    sequence++;
    patience -= TimeUnit.MICROSECONDS.toNanos(request.input().rpi());
    if (data == null
        || faults.has(Fault.SILENT)
        || faults.has(Fault.NO_CYCLIC_PACKETS)
        || (faults.has(Fault.LOSES_CYCLIC_PACKETS) && sequence % 2 == 0)) {
      return;
    }
    Bytes whole =
        point.header()
            ? new ByteWriter().u32(faults.has(Fault.IDLE) ? 0 : 1).bytes(data).toBytes()
            : data;
    count += whole.equals(previous) ? 0 : 1;
    previous = whole;
    socket.writeAndFlush(
        new DatagramPacket(
            FrameCodec.buffer(new IoPacket(inputId, sequence, count, whole).encode()), consumer));
  }
}

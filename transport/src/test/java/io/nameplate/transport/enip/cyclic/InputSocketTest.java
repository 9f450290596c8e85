package io.nameplate.transport.enip.cyclic;

import static org.assertj.core.api.Assertions.assertThat;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.channel.InputListener;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.ForwardOpen;
import io.nameplate.transport.cip.IoForwardOpen;
import io.nameplate.transport.enip.IoPacket;
import io.nameplate.transport.net.DeviceAddress;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The receiving side of a class 1 connection, over loopback sockets. */
class InputSocketTest implements InputListener {
  private static final long ID = 0x1234;
  private static final InetAddress LOCAL =
      DeviceAddress.parse("127.0.0.1").socketAddress().getAddress();

  private final EventLoopGroup group = new NioEventLoopGroup(1);
  private final InputPorts ports = new InputPorts(group.next());
  private final InputCounters counters = new InputCounters();
  private final BlockingQueue<Bytes> taken = new LinkedBlockingQueue<>();
  private final CompletableFuture<String> silence = new CompletableFuture<>();
  private DatagramSocket device;
  private InetSocketAddress host;

  @BeforeEach
  void bind() throws IOException {
    device = new DatagramSocket(0, LOCAL);
  }

  @AfterEach
  void close() {
    device.close();
    group.shutdownGracefully(0, 0, TimeUnit.SECONDS);
  }

  @Override
  public void opened(Duration interval) {}

  @Override
  public void received(Bytes data, boolean run) {
    taken.add(data);
  }

  @Override
  public void ended(String reason) {
    silence.complete(reason);
  }

  private void start(Duration allowed) throws Exception {
    InputRequest.Terms terms =
        new InputRequest.Terms(Duration.ofSeconds(1), IoForwardOpen.Priority.LOW, false);
    InputRequest request =
        new InputRequest(
            CipPath.parse("20 04 24 01 2C C6 2C 64"),
            2,
            InputRequest.Format.MODELESS,
            false,
            false,
            terms,
            terms);
    InputReceiver receiver =
        new InputReceiver(ports, new InputFilter(request, counters), this, this::ended);
    InputReceiver.Grant grant =
        new InputReceiver.Grant(
            new IoForwardOpen.Accepted(1, ID, new ForwardOpen.Triad(1, 1, 1), 1_000_000, 1_000_000),
            new InetSocketAddress(LOCAL, device.getLocalPort()),
            null,
            TimeUnit.MINUTES.toNanos(5),
            allowed.toNanos());
    host =
        ports
            .loop
            .submit(
                () -> {
                  int port = receiver.prepare(LOCAL);
                  receiver.start(LOCAL, grant);
                  return new InetSocketAddress(LOCAL, port);
                })
            .get();
  }

  private void send(DatagramSocket from, Bytes datagram) throws IOException {
    from.send(new DatagramPacket(datagram.toArray(), datagram.size(), host));
  }

  private static Bytes packet(long id, long sequence, String data) {
    return new IoPacket(id, sequence, 1, Bytes.hex(data)).encode();
  }

  private static DatagramSocket stranger() {
    try {
      return new DatagramSocket(0, DeviceAddress.parse("127.0.0.2").socketAddress().getAddress());
    } catch (SocketException e) {
      return Assumptions.abort("this system has only one loopback address");
    }
  }

  @Test
  void strayPacketsAreNotDataAndDoNotDisturbTheOthers() throws Exception {
    start(Duration.ofMinutes(5));
    send(device, packet(ID, 5, "0100"));
    assertThat(taken.poll(1, TimeUnit.MINUTES)).isEqualTo(Bytes.hex("0100"));
    try (DatagramSocket stranger = stranger()) {
      send(stranger, packet(ID, 900, "EEEE"));
    }
    send(device, packet(ID, 901, "EE"));
    send(device, packet(ID, 902, "EEEEEE"));
    send(device, packet(ID, 5, "EEEE"));
    send(device, packet(ID, 4, "EEEE"));
    send(device, packet(ID + 1, 903, "EEEE"));
    send(device, packet(ID, 904, "EEEE").slice(0, 21));
    send(device, packet(ID, 6, "0200"));
    assertThat(taken.poll(1, TimeUnit.MINUTES)).isEqualTo(Bytes.hex("0200"));
    assertThat(List.of(counters.packets(), counters.lost(), counters.rejected()))
        .containsExactly(2L, 0L, 5L);
  }

  @Test
  void packetsOfAWrongSizeDoNotKeepTheConnectionAlive() throws Exception {
    start(Duration.ofMillis(100));
    send(device, packet(ID, 1, "0100"));
    for (int sequence = 2; sequence < 6000 && !silence.isDone(); sequence++) {
      send(device, packet(ID, sequence, "EE"));
      Thread.sleep(10);
    }
    assertThat(silence.getNow("still alive")).startsWith("no cyclic data for 100 ms");
    assertThat(taken).containsExactly(Bytes.hex("0100"));
  }
}

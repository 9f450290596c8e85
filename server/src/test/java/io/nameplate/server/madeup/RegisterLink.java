package io.nameplate.server.madeup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceIdentity;
import io.nameplate.transport.channel.Link;
import io.nameplate.transport.net.EventLoops;
import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Identifies a hub or a sensor, and again whenever the station's power changes. */
final class RegisterLink implements Link {
  private final Station station;
  private final Runnable attempt;
  private volatile boolean closed;

  RegisterLink(
      EventLoop loop, Station station, Supplier<DeviceChannel> connect, Listener listener) {
    this.station = station;
    attempt = () -> EventLoops.tryExecute(loop, () -> identify(connect.get(), listener));
    station.onChange.add(attempt);
    attempt.run();
  }

  static DeviceIdentity identityIn(Bytes data) {
    ByteBuffer numbers = ByteBuffer.wrap(data.toArray());
    int major = data.get(5);
    return new DeviceIdentity(
        RegisterDriver.PROTOCOL,
        numbers.getShort(0),
        null,
        numbers.getInt(2) >>> 8,
        major,
        0,
        "V" + major,
        new String(data.slice(6, data.size()).toArray(), UTF_8),
        "Made up",
        Map.of("SoftwareRevision", "V" + major + ".0.0"));
  }

  private void identify(DeviceChannel channel, Listener listener) {
    if (!closed) {
      RegisterChannel.get(channel, Register.IDENTITY)
          .join()
          .ifPresentOrElse(
              data -> listener.connected(identityIn(data), channel),
              () -> listener.disconnected("no answer"));
    }
  }

  @Override
  public Statistics statistics() {
    return Statistics.NONE;
  }

  @Override
  public void record(boolean on) {}

  @Override
  public List<Exchange> recent() {
    return List.of();
  }

  @Override
  public void close() {
    closed = true;
    station.onChange.remove(attempt);
  }
}

package io.nameplate.server.madeup;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.net.DeviceAddress;
import io.nameplate.transport.net.Endpoint;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A hub of the made-up bus with its sensors. Their registers are written out in hex. */
final class Station implements AutoCloseable {
  static final Map<DeviceAddress, Station> ALL = new ConcurrentHashMap<>();
  private static final AtomicInteger PORTS = new AtomicInteger(1000);
  private static final DeviceStatus ABSENT =
      new DeviceStatus(7, "REG_07", "no such register", DeviceStatus.Cause.NOT_FOUND);

  /** No socket is opened. */
  final DeviceAddress address = DeviceAddress.parse("127.0.0.1:" + PORTS.incrementAndGet());

  /** Each write, such as {@code 2/10=01 02} for register 10 at port 2. */
  final List<String> writes = new CopyOnWriteArrayList<>();

  /** By port, the children that are reached by themselves, as the modules of a rack are. */
  final Map<Integer, Endpoint> elsewhere = new ConcurrentHashMap<>();

  final Set<Runnable> onChange = ConcurrentHashMap.newKeySet();
  private final Map<String, Bytes> registers = new ConcurrentHashMap<>();
  private volatile boolean powered = true;
  private volatile int boots;

  Station() {
    ALL.put(address, this);
  }

  Station set(int port, int register, String hex) {
    registers.put(port + "/" + register, Bytes.hex(hex));
    return this;
  }

  void remove(int port, int register) {
    registers.remove(port + "/" + register);
  }

  synchronized void power(boolean on) {
    boots = boots + 1;
    powered = on;
    onChange.forEach(Runnable::run);
  }

  /** It ends with the power. */
  RegisterChannel connect() {
    int boot = boots;
    return request -> {
      if (!powered || boot != boots) {
        return completedFuture(
            new DeviceChannel.Outcome.Failed(DeviceChannel.Failure.NOT_CONNECTED, "no power"));
      }
      Register register = Register.of(request);
      String key = register.port() + "/" + register.number();
      Bytes data = registers.get(key);
      if (data != null && register.sets()) {
        writes.add(key + "=" + request.data());
        registers.put(key, request.data());
      }
      return completedFuture(
          new DeviceChannel.Outcome.Answered(
              data == null
                  ? new Reply.Plain(ABSENT, Bytes.EMPTY)
                  : Reply.success(register.sets() ? Bytes.EMPTY : data)));
    };
  }

  @Override
  public void close() {
    ALL.remove(address);
  }
}

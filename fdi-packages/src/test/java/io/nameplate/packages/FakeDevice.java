package io.nameplate.packages;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.model.DeviceDescription;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A channel to attributes held in a map, keyed {@code class/instance/attribute} in decimal. */
final class FakeDevice implements DeviceChannel {
  final Map<CipPath, Bytes> attributes = new HashMap<>();
  final List<CipRequest> writes = new ArrayList<>();
  private final CommandExecutor executor;

  FakeDevice(DeviceDescription model) {
    this(model, null);
  }

  FakeDevice(DeviceDescription model, String connection) {
    executor =
        new CommandExecutor(new Parameters(model, connection), this, false, InstantSource.system());
  }

  static CipPath path(String key) {
    String[] numbers = key.split("/", 3);
    return CipPath.of(
        Integer.parseInt(numbers[0]), Long.parseLong(numbers[1]), Integer.parseInt(numbers[2]));
  }

  FakeDevice holds(String key, String hex) {
    attributes.put(path(key), Bytes.hex(hex));
    return this;
  }

  String hex(String key) {
    return attributes.get(path(key)).toString();
  }

  List<Reading> readAll(List<String> names) {
    return executor.read(names).join();
  }

  /** The value as text, after the status if that is not Good. */
  String show(String name) {
    return show(readAll(List.of(name)).get(0));
  }

  static String show(Reading reading) {
    return ((reading.status().isGood() ? "" : reading.status().code() + " ")
            + (reading.value() == null ? "" : text(reading.value())))
        .strip();
  }

  List<String> showAll(String... names) {
    return Stream.of(names).map(this::show).toList();
  }

  Status.Code write(String name, Value value) {
    return executor
        .write(
            List.of(new Assignment(name, value)),
            write -> write(write.request()).thenApply(write::answered))
        .join()
        .get(0)
        .code();
  }

  Status.Code write(String name, long value) {
    return write(name, Value.of(value));
  }

  static String text(Value value) {
    if (value instanceof Value.Array array) {
      return array.elements().stream().map(FakeDevice::text).toList().toString();
    }
    return value.toString().replaceAll("^\\w+\\[value=|]$", "");
  }

  @Override
  public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
    return completedFuture(
        reads.stream().map(read -> answer(CipRequest.of(read.request()))).toList());
  }

  @Override
  public CompletableFuture<Outcome> write(Request sent) {
    CipRequest request = CipRequest.of(sent);
    writes.add(request);
    attributes.put(request.path(), request.data());
    return completedFuture(
        new Outcome.Answered(new CipReply(request.service(), CipStatus.SUCCESS, Bytes.EMPTY)));
  }

  private Outcome answer(CipRequest request) {
    Bytes data = attributes.get(request.path());
    return new Outcome.Answered(
        new CipReply(
            request.service(),
            CipStatus.of(data == null ? 0x05 : 0),
            data == null ? Bytes.EMPTY : data));
  }
}

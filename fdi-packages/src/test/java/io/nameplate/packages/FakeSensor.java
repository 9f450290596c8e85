package io.nameplate.packages;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.exec.Assignment;
import io.nameplate.edd.exec.CommandExecutor;
import io.nameplate.edd.exec.Parameters;
import io.nameplate.edd.value.Reading;
import io.nameplate.edd.value.Status;
import io.nameplate.edd.value.Value;
import io.nameplate.transport.ByteWriter;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceStatus;
import io.nameplate.transport.channel.Reply;
import io.nameplate.transport.channel.Request;
import io.nameplate.transport.iolink.Isdu;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * A channel to indices held in a map. Any other index is answered with the maker's error 0x8105.
 */
final class FakeSensor implements DeviceChannel {
  final List<String> requests = new ArrayList<>();
  private final Map<Integer, Bytes> indices = new HashMap<>();
  private final CommandExecutor executor;

  FakeSensor(Description description) {
    executor =
        new CommandExecutor(
            new Parameters(description.model(), null), this, false, InstantSource.system());
  }

  FakeSensor(String iodd) {
    this(Samples.only(IoddSamples.read(iodd)));
  }

  FakeSensor holds(int index, String hex) {
    indices.put(index, Bytes.hex(hex));
    return this;
  }

  List<Reading> readings(String... names) {
    return executor.read(List.of(names)).join();
  }

  List<String> show(String... names) {
    return readings(names).stream().map(FakeDevice::show).toList();
  }

  /** The request that was sent, or why there was none. */
  String write(String name, Value value) {
    Status status =
        executor
            .write(
                List.of(new Assignment(name, value)),
                write -> write(write.request()).thenApply(write::answered))
            .join()
            .get(0);
    return status.isGood() ? requests.get(requests.size() - 1) : status.code().name();
  }

  @Override
  public CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
    return completedFuture(
        reads.stream().map(read -> answer((Isdu) ((Request.To) read.request()).target())).toList());
  }

  @Override
  public CompletableFuture<Outcome> write(Request request) {
    Isdu isdu = (Isdu) ((Request.To) request).target();
    requests.add(isdu.index() + "." + isdu.subindex() + " " + isdu.form() + " " + request.data());
    return completedFuture(new Outcome.Answered(Reply.success(Bytes.EMPTY)));
  }

  private Outcome answer(Isdu isdu) {
    requests.add("read " + isdu.index());
    Bytes data = indices.get(isdu.index());
    if (data == null) {
      return new Outcome.Answered(
          new Reply.Plain(
              new DeviceStatus(0x8105, "", "0x8105", DeviceStatus.Cause.OTHER), Bytes.EMPTY));
    }
    return new Outcome.Answered(
        Reply.success(
            new ByteWriter()
                .bytes(data)
                .growTo(isdu.form() == Isdu.Form.SHORTER ? isdu.bytes() : 0)
                .toBytes()));
  }
}

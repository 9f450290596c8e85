package io.nameplate.drivers.enip.network;

import io.nameplate.drivers.DriverException;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.ByteReader;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Reads that go to a device together, of which any may be refused. */
final class AttributeBatch {
  private final List<DeviceChannel.Read> reads = new ArrayList<>();
  private final Map<CipRequest, Bytes> answers = new HashMap<>();

  /** {@code bytes} is the most that one of them is expected to hold. */
  AttributeBatch add(int classId, int instance, int bytes, int... attributes) {
    for (int attribute : attributes) {
      add(CipRequest.get(CipPath.of(classId, instance, attribute)), bytes);
    }
    return this;
  }

  AttributeBatch add(CipRequest request, int bytes) {
    reads.add(new DeviceChannel.Read(request, bytes));
    return this;
  }

  /** Fails if a read could not be sent, so that a lost link does not look like a missing object. */
  CompletableFuture<AttributeBatch> send(DeviceChannel channel) {
    return channel
        .read(reads, DeviceChannel.Priority.USER)
        .thenApply(
            outcomes -> {
              for (int i = 0; i < outcomes.size(); i++) {
                Outcome outcome = outcomes.get(i);
                if (outcome instanceof Outcome.Failed failed
                    && failed.failure() != DeviceChannel.Failure.IGNORED
                    && failed.failure() != DeviceChannel.Failure.NO_ANSWER) {
                  throw new DriverException(Status.of(outcome).code(), failed.reason());
                }
                if (outcome instanceof Outcome.Answered answered
                    && answered.reply().deviceStatus().isSuccess()) {
                  answers.put(CipRequest.of(reads.get(i).request()), answered.reply().data());
                }
              }
              return this;
            });
  }

  <T> Optional<T> get(int classId, int instance, int attribute, Function<ByteReader, T> decoder) {
    return get(CipRequest.get(CipPath.of(classId, instance, attribute)), decoder);
  }

  /** Empty if the device refused it, or gave too few bytes. */
  <T> Optional<T> get(CipRequest request, Function<ByteReader, T> decoder) {
    try {
      return Optional.ofNullable(answers.get(request)).map(Bytes::reader).map(decoder);
    } catch (MalformedException tooShort) {
      return Optional.empty();
    }
  }
}

package io.nameplate.server.madeup;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.edd.value.Status;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The made-up bus packs nothing, so a read is sent as a write is. */
interface RegisterChannel extends DeviceChannel {
  /** A sensor's channel, which wraps its hub's. */
  static RegisterChannel through(DeviceChannel hub, int port) {
    return request -> {
      Register own = Register.of(request);
      return hub.write(new Register(port, own.number(), own.sets()).request(request.data()));
    };
  }

  static CompletableFuture<Optional<Bytes>> get(DeviceChannel channel, Register register) {
    return channel
        .write(register.request(Bytes.EMPTY))
        .thenApply(
            outcome ->
                Optional.of(outcome)
                    .filter(each -> Status.of(each).isGood())
                    .map(each -> ((Outcome.Answered) each).reply().data()));
  }

  @Override
  default CompletableFuture<List<Outcome>> read(List<Read> reads, Priority priority) {
    return completedFuture(reads.stream().map(read -> write(read.request()).join()).toList());
  }
}

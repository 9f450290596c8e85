package io.nameplate.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reads attribute 5 of the Identity object. Without an answer the result is empty. */
public final class StatusWord {
  private static final int ATTRIBUTE = 5;
  private static final int OFFSET_IN_ALL = 8;

  private StatusWord() {}

  public static CompletableFuture<Optional<Integer>> of(Device device) {
    LiveValues liveValues = device.link().present().liveValues();
    return liveValues == null ? completedFuture(Optional.empty()) : of(liveValues.channel());
  }

  /** Some devices offer the Identity object only as a whole. */
  public static CompletableFuture<Optional<Integer>> of(DeviceChannel channel) {
    return word(
            channel, CipRequest.get(CipIdentity.PATH.then(CipPath.Logical.ATTRIBUTE, ATTRIBUTE)), 0)
        .thenCompose(
            word ->
                word.isPresent()
                    ? completedFuture(word)
                    : word(
                        channel,
                        new CipRequest(
                            CipService.GET_ATTRIBUTES_ALL, CipIdentity.PATH, Bytes.EMPTY),
                        OFFSET_IN_ALL));
  }

  private static CompletableFuture<Optional<Integer>> word(
      DeviceChannel channel, CipRequest request, int offset) {
    return channel
        .send(request)
        .thenApply(
            outcome ->
                outcome instanceof DeviceChannel.Outcome.Answered answered
                        && answered.reply().status().isSuccess()
                        && answered.reply().data().size() >= offset + 2
                    ? Optional.of((int) answered.reply().data().bits(8 * offset, 16))
                    : Optional.empty());
  }
}

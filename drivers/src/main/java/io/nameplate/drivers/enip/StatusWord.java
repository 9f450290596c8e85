package io.nameplate.drivers.enip;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.Health;
import io.nameplate.edd.value.Status;
import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipService;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reads attribute 5 of the Identity object. Without an answer the result is empty. */
public final class StatusWord {
  private static final int ATTRIBUTE = 5;
  private static final int OFFSET_IN_ALL = 8;
  private static final CipRequest GET =
      CipRequest.get(CipIdentity.PATH.then(CipPath.Logical.ATTRIBUTE, ATTRIBUTE));
  private static final List<DeviceChannel.Read> READ = List.of(new DeviceChannel.Read(GET, 2));

  private StatusWord() {}

  static CompletableFuture<Optional<Health>> healthOf(
      DeviceChannel channel, DeviceChannel.Priority priority) {
    return channel
        .read(READ, priority)
        .thenApply(
            outcomes ->
                outcomes.get(0) instanceof DeviceChannel.Outcome.Answered answered
                        && answered.reply().deviceStatus().isSuccess()
                        && answered.reply().data().size() >= 2
                    ? Optional.of(healthOf(answered.reply().data().reader().u16()))
                    : Health.unknown("the status word", Status.of(outcomes.get(0))));
  }

  /** The worst finding decides. */
  static Health healthOf(int word) {
    int extended = (word >> 4) & 0xF;
    Map<String, Health.State> findings = new LinkedHashMap<>();
    if ((word & 0x0800) != 0) {
      findings.put("major unrecoverable fault", Health.State.FAILURE);
    }
    if ((word & 0x0400) != 0) {
      findings.put("major recoverable fault", Health.State.FAILURE);
    }
    if (extended == 5 && findings.isEmpty()) {
      findings.put("major fault", Health.State.FAILURE);
    }
    if (extended == 4) {
      findings.put("the stored configuration is bad", Health.State.FAILURE);
    }
    if (extended == 1) {
      findings.put("a firmware update is in progress", Health.State.CHECK_FUNCTION);
    }
    if (extended == 2) {
      findings.put("an I/O connection has faulted", Health.State.OFF_SPEC);
    }
    if ((word & 0x0200) != 0) {
      findings.put("minor unrecoverable fault", Health.State.MAINTENANCE_REQUIRED);
    }
    if ((word & 0x0100) != 0) {
      findings.put("minor recoverable fault", Health.State.MAINTENANCE_REQUIRED);
    }
    return new Health(
        findings.values().stream().findFirst().orElse(Health.State.NORMAL),
        List.copyOf(findings.keySet()));
  }

  /** Some devices offer the Identity object only as a whole. */
  public static CompletableFuture<Optional<Integer>> of(DeviceChannel channel) {
    return word(channel, GET, 0)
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
        .write(request)
        .thenApply(
            outcome ->
                outcome instanceof DeviceChannel.Outcome.Answered answered
                        && answered.reply().deviceStatus().isSuccess()
                        && answered.reply().data().size() >= offset + 2
                    ? Optional.of((int) answered.reply().data().bits(8 * offset, 16))
                    : Optional.empty());
  }
}

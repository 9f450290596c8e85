package io.nameplate.drivers.enip;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipRequest;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a CIP Safety device tells of itself in its Safety Supervisor object. Null is what it does
 * not tell.
 *
 * @param configuration the Safety Configuration Identifier
 * @param node the Target Unique Node Identifier
 */
public record SafetyIds(@Nullable Bytes configuration, @Nullable Bytes node) {
  public static final SafetyIds NONE = new SafetyIds(null, null);

  private static final int SCID = 26;
  private static final int TUNID = 27;

  public static CompletableFuture<SafetyIds> of(DeviceChannel channel) {
    return get(channel, SCID)
        .thenCombine(
            get(channel, TUNID), (scid, tunid) -> new SafetyIds(dataOf(scid), dataOf(tunid)));
  }

  private static CompletableFuture<DeviceChannel.Outcome> get(
      DeviceChannel channel, int attribute) {
    return channel.write(CipRequest.get(CipPath.of(SafetySupervisor.CLASS, 1, attribute)));
  }

  private static @Nullable Bytes dataOf(DeviceChannel.Outcome outcome) {
    return outcome instanceof DeviceChannel.Outcome.Answered answered
            && answered.reply().deviceStatus().isSuccess()
        ? answered.reply().data()
        : null;
  }
}

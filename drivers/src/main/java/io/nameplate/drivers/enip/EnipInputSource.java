package io.nameplate.drivers.enip;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.nameplate.drivers.InputSource;
import io.nameplate.packages.eds.ByteSize;
import io.nameplate.packages.eds.InputOffer;
import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.channel.InputListener;
import io.nameplate.transport.channel.Target;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.enip.link.EnipLink;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;

/** A class 1 connection that an EDS offers, over one channel. */
record EnipInputSource(CyclicChoice choice, EnipLink link, DeviceChannel channel, Duration rpi)
    implements InputSource {
  @Override
  public String name() {
    return choice.offer().keyword().toString();
  }

  @Override
  public String label() {
    return choice.label();
  }

  @Override
  public Target data() {
    return choice.offer().at();
  }

  /**
   * Where the EDS leaves a choice the device's present size is taken, since asking for another may
   * reconfigure it. A variable connection gets at least its usual size, into which the data may
   * grow.
   */
  @Override
  public CompletableFuture<OptionalInt> size() {
    InputOffer offer = choice.offer();
    ByteSize size = offer.size();
    if (size.min() == size.max()) {
      return completedFuture(admitted(size.min()));
    }
    DeviceChannel.Read read =
        new DeviceChannel.Read(CipRequest.get(offer.at().path()), DeviceChannel.Read.UNKNOWN);
    return channel
        .read(List.of(read), DeviceChannel.Priority.POLL)
        .thenApply(
            outcomes ->
                admitted(
                    outcomes.get(0) instanceof DeviceChannel.Outcome.Answered answered
                            && answered.reply().deviceStatus().isSuccess()
                            && offer.admits(answered.reply().data().size())
                        ? Math.max(
                            answered.reply().data().size(),
                            offer.input().variable() ? size.usual() : 0)
                        : size.usual()));
  }

  @Override
  public Runnable open(int bytes, InputCounters counters, InputListener listener) {
    return link.openInput(
            channel, choice.offer().request(rpi, bytes, choice.multicast()), counters, listener)
        ::close;
  }

  private OptionalInt admitted(int bytes) {
    return choice.offer().admits(bytes) ? OptionalInt.of(bytes) : OptionalInt.empty();
  }
}

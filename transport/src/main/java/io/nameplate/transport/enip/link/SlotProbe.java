package io.nameplate.transport.enip.link;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.nameplate.transport.channel.DeviceChannel.Failure;
import io.nameplate.transport.channel.DeviceChannel.Outcome;
import io.nameplate.transport.cip.CipClass;
import io.nameplate.transport.cip.CipPath;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.UnconnectedSend;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.enip.session.SessionRequest;
import io.nameplate.transport.net.Endpoint;
import io.nameplate.transport.net.EventLoops;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Asks with one small request whether a module is at the end of a route. It uses the session that a
 * link to the router holds, beside that session's other requests and not before them.
 */
public final class SlotProbe {
  private static final CipRequest SERIAL = CipRequest.get(CipPath.of(CipClass.IDENTITY, 1, 6));

  /** What came back. */
  public sealed interface Finding {
    /** The serial number is null if the module does not give it alone. */
    record Answered(@Nullable Long serialNumber) implements Finding {}

    /** The router says that nothing is there. */
    record Empty() implements Finding {}

    /** The router was busy, or said nothing. */
    record Unknown() implements Finding {}
  }

  private SlotProbe() {}

  /**
   * Fails with an {@link IOException} if the session is down.
   *
   * @param moduleWait how long the router waits for the module
   * @param wait how long we wait for the router's report
   * @param timeout the router's own, so that a short wait cannot end its session
   */
  public static CompletableFuture<Finding> ask(
      EnipNetwork network, Endpoint slot, Duration moduleWait, Duration wait, Duration timeout) {
    SessionRequest call =
        new SessionRequest(
            new SendData.Unconnected(
                new UnconnectedSend(SERIAL, slot.route(), moduleWait).encode().encode()),
            SessionRequest.Target.DOUBTFUL,
            wait);
    call.routerWait = timeout;
    Outcome down = new Outcome.Failed(Failure.NOT_CONNECTED, "the link is down");
    EventLoop loop = network.loop(slot.address());
    Runnable send =
        () -> {
          if (network.hasSession(slot.address())) {
            network.session(slot.address()).submit(call);
          } else {
            call.outcome.complete(down);
          }
        };
    if (!EventLoops.tryExecute(loop, send)) {
      call.outcome.complete(down);
    }
    return call.outcome.thenCompose(
        outcome ->
            outcome instanceof Outcome.Failed failed && failed.failure() == Failure.NOT_CONNECTED
                ? failedFuture(new IOException(failed.reason()))
                : completedFuture(findingOf(outcome)));
  }

  private static Finding findingOf(Outcome outcome) {
    if (!(outcome instanceof Outcome.Answered answered)
        || RouterStatus.lacksBuffers(CipReply.of(answered))) {
      return new Finding.Unknown();
    }
    CipReply reply = CipReply.of(answered);
    if (RouterStatus.isLost(reply.status(), true)) {
      return new Finding.Empty();
    }
    return new Finding.Answered(
        reply.status().isSuccess() && reply.data().size() >= 4
            ? reply.data().reader().u32()
            : null);
  }
}

package io.nameplate.simulator.adapter;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.MalformedException;
import io.nameplate.transport.cip.CipReply;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.enip.Frame;
import io.nameplate.transport.enip.SendData;
import io.nameplate.transport.enip.session.FrameCodec;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.DecoderException;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One TCP connection to an adapter: its session, and the frames that go back. */
final class ClientSession extends SimpleChannelInboundHandler<Frame> {
  /** One service, "Communications", with CIP over TCP. */
  private static final Bytes SERVICES =
      Bytes.hex("0100 0001 1400 0100 2000 436F6D6D756E69636174696F6E730000");

  private static final int UNKNOWN_OBJECT = 0x08;

  private final Adapter adapter;
  private final Faults faults;
  private long session;
  private long lastHeard;
  private int garbled;
  private @Nullable Frame previous;
  private @Nullable ScheduledFuture<?> idleTimer;

  ClientSession(Adapter adapter) {
    this.adapter = adapter;
    faults = adapter.faults();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    lastHeard = System.nanoTime();
    closeWhenIdle(context);
  }

  private void closeWhenIdle(ChannelHandlerContext context) {
    long left = lastHeard + faults.idleTimeout.toNanos() - System.nanoTime();
    if (left > 0) {
      idleTimer =
          context.executor().schedule(() -> closeWhenIdle(context), left, TimeUnit.NANOSECONDS);
    } else {
      context.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (idleTimer != null) {
      idleTimer.cancel(false);
    }
    if (session != 0) {
      adapter.connections.sessionEnded(session);
      adapter.sessions.decrementAndGet();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException || cause instanceof DecoderException)) {
      LoggerFactory.getLogger(ClientSession.class)
          .warn("The simulated device at {} failed", adapter.address(), cause);
    }
    context.close();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Frame frame) {
    lastHeard = System.nanoTime();
    if (!context.channel().isActive()
        || faults.has(Fault.SILENT)
        || Frame.HEADER_BYTES + frame.data().size() > faults.frameLimit) {
      return;
    }
    switch (frame.command()) {
      case Frame.NOP -> {}
      case Frame.LIST_IDENTITY ->
          write(
              context, IdentityResponder.answer(adapter, frame, context.channel().localAddress()));
      case Frame.LIST_SERVICES -> write(context, frame.reply(0, SERVICES));
      case Frame.REGISTER_SESSION -> write(context, register(frame));
      case Frame.UNREGISTER_SESSION -> context.close();
      case Frame.SEND_RR_DATA, Frame.SEND_UNIT_DATA -> serve(context, frame);
      default -> write(context, frame.reply(Frame.UNSUPPORTED_COMMAND, Bytes.EMPTY));
    }
  }

  private Frame register(Frame frame) {
    if (session != 0) {
      return frame.reply(Frame.UNSUPPORTED_COMMAND, Frame.VERSION_1);
    }
    if (!frame.data().equals(Frame.VERSION_1)) {
      return frame.reply(Frame.UNSUPPORTED_VERSION, Frame.VERSION_1);
    }
    if (adapter.sessions.get() >= faults.sessions) {
      return frame.reply(Frame.OUT_OF_MEMORY, Frame.VERSION_1);
    }
    adapter.sessions.incrementAndGet();
    session = adapter.registrations.incrementAndGet();
    return new Frame(frame.command(), session, 0, frame.context(), Frame.VERSION_1);
  }

  private void serve(ChannelHandlerContext context, Frame frame) {
    if (session == 0 || frame.session() != session) {
      write(context, frame.reply(Frame.INVALID_SESSION, Bytes.EMPTY));
      return;
    }
    adapter.frames.incrementAndGet();
    MessageRouter dispatch = new MessageRouter(adapter, session, context.channel());
    SendData answer;
    try {
      answer = dispatch.answer(SendData.decode(frame));
    } catch (MalformedException e) {
      write(context, frame.reply(Frame.INCORRECT_DATA, Bytes.EMPTY));
      return;
    }
    if (dispatch.wrote && faults.has(Fault.DROP_AFTER_WRITE)) {
      context.close();
    } else if (dispatch.namedUnknownObject && faults.has(Fault.UNKNOWN_OBJECT_REFUSES_FRAME)) {
      write(context, frame.reply(UNKNOWN_OBJECT, Bytes.EMPTY));
    } else if (answer != null) {
      boolean bare =
          answer instanceof SendData.Connected && faults.has(Fault.ODD_CONNECTED_REPLIES);
      Frame reply =
          new Frame(frame.command(), session, 0, bare ? 0 : frame.context(), answer.encode());
      long delay = faults.delay.plus(dispatch.delay).toNanos();
      if (delay == 0) {
        write(context, reply);
      } else {
        context.executor().schedule(() -> write(context, reply), delay, TimeUnit.NANOSECONDS);
      }
    }
  }

  private void write(ChannelHandlerContext context, Frame frame) {
    if (previous != null && faults.has(Fault.STALE_REPLIES)) {
      context.write(previous);
    }
    previous = frame;
    if (faults.has(Fault.GARBAGE) && frame.command() != Frame.REGISTER_SESSION) {
      context.writeAndFlush(FrameCodec.buffer(garble(frame)));
    } else if (faults.has(Fault.SPLIT_FRAMES)) {
      Bytes bytes = frame.encode();
      int cut = 1 + Math.floorMod(7 * frame.context(), bytes.size() - 1);
      context.writeAndFlush(FrameCodec.buffer(bytes.slice(0, cut)));
      context.writeAndFlush(FrameCodec.buffer(bytes.slice(cut, bytes.size())));
    } else {
      context.writeAndFlush(frame);
    }
  }

  /**
   * Takes the kinds of damage in turn. None leaves a well-formed answer, which no client could tell
   * from the truth.
   */
  private Bytes garble(Frame frame) {
    long kind = session + garbled++;
    byte[] noise = new byte[64];
    new Random(kind).nextBytes(noise);
    return switch ((int) (kind % 5)) {
      case 0 -> Bytes.copyOf(noise);
      case 1 -> frame.encode().slice(0, Frame.HEADER_BYTES / 2);
      case 2 -> frame.reply(0, Bytes.copyOf(noise)).encode();
      case 3 -> frame.reply(0, new SendData.Unconnected(Bytes.hex("8E 00")).encode()).encode();
      default ->
          frame
              .reply(
                  0,
                  new SendData.Unconnected(
                          new CipReply(0x7F, CipStatus.SUCCESS, Bytes.copyOf(noise)).encode())
                      .encode())
              .encode();
    };
  }
}

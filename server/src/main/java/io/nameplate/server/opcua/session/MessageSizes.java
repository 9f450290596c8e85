package io.nameplate.server.opcua.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.AttributeKey;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.binary.OpcUaBinaryEncoder;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.ServiceFault;

/** How large a message each client takes, and how large ours are. */
public final class MessageSizes {
  /** A DataValue's mask, status and timestamps, and an item's handle. */
  public static final int AROUND_VALUE = 29;

  /** A chunk's headers, signature and padding. */
  private static final int AROUND_CHUNK = 128;

  /** A response's header, and in Publish its sequence numbers and acknowledgements. */
  private static final int AROUND_RESULTS = 10_000;

  private static final AttributeKey<Integer> LIMIT = AttributeKey.valueOf("nameplate.messageSize");

  private final EncodingContext encoding;
  private final Map<Session, Integer> limits = Collections.synchronizedMap(new WeakHashMap<>());

  public MessageSizes(EncodingContext encoding) {
    this.encoding = encoding;
  }

  /** Milo keeps the limits in a client's Hello to itself, so they are read as they pass. */
  static void noteHello(Channel channel) {
    channel.pipeline().addFirst(new HelloReader());
  }

  /** The most that a connection takes. */
  public static int limitOf(Channel channel) {
    return requireNonNullElse(channel.attr(LIMIT).get(), ClientLimits.MESSAGE_BYTES);
  }

  /** A session may ask for less than its connection takes. */
  public static int limitOf(Channel channel, Session session) {
    return (int)
        Math.min(limitOf(channel), orMost(session.getMaxResponseMessageSize().longValue()));
  }

  public void activated(Session session, Channel channel) {
    limits.put(session, limitOf(channel, session));
  }

  /** The bytes that a response to this session has for its results. */
  public int roomFor(Session session) {
    int limit = limits.getOrDefault(session, ClientLimits.MESSAGE_BYTES);
    return limit - Math.min(limit / 2, AROUND_RESULTS);
  }

  /** No less than the encoded size, and quick for the usual values. */
  public int sizeOf(Variant variant) {
    Object value = variant.value();
    if (value instanceof Number || value instanceof Boolean || value == null) {
      return 1 + Long.BYTES;
    }
    if (value instanceof String text && text.length() < 256) {
      return 1 + Integer.BYTES + 3 * text.length();
    }
    if (value instanceof ByteString bytes) {
      return 1 + Integer.BYTES + bytes.length();
    }
    return measure(encoder -> encoder.encodeVariant(variant));
  }

  /** Milo would send Bad_InternalError, which does not tell a client to ask for less. */
  public UaResponseMessageType within(int limit, UaResponseMessageType response) {
    if (surelyFits(response, limit)
        || measure(encoder -> encoder.encodeMessage(null, response)) <= limit) {
      return response;
    }
    return new ServiceFault(
        new ResponseHeader(
            DateTime.now(),
            response.getResponseHeader().getRequestHandle(),
            new StatusCode(StatusCodes.Bad_ResponseTooLarge),
            null,
            null,
            null));
  }

  /** Spares a Read from being encoded twice. */
  private boolean surelyFits(UaResponseMessageType response, int limit) {
    if (!(response instanceof ReadResponse read)
        || requireNonNull(read.getDiagnosticInfos()).length > 0) {
      return false;
    }
    long size = AROUND_CHUNK;
    for (DataValue value : requireNonNull(read.getResults())) {
      size += AROUND_VALUE + sizeOf(value.value());
    }
    return size <= limit;
  }

  private int measure(Consumer<OpcUaBinaryEncoder> write) {
    ByteBuf buffer = Unpooled.buffer();
    try {
      write.accept(new OpcUaBinaryEncoder(encoding).setBuffer(buffer));
      return buffer.readableBytes();
    } catch (UaSerializationException beyondOurOwnLimits) {
      return 2 * ClientLimits.MESSAGE_BYTES;
    } finally {
      buffer.release();
    }
  }

  private static long orMost(long limit) {
    return limit == 0 ? ClientLimits.MESSAGE_BYTES : Math.min(limit, ClientLimits.MESSAGE_BYTES);
  }

  /** The offsets are those of OPC 10000-6, 7.1.2.3. */
  private static final class HelloReader extends ChannelInboundHandlerAdapter {
    private final ByteBuf start = Unpooled.wrappedBuffer(new byte[28]).clear();

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ByteBuf bytes = (ByteBuf) message;
      start.writeBytes(
          bytes, bytes.readerIndex(), Math.min(bytes.readableBytes(), start.writableBytes()));
      if (!start.isWritable()) {
        long chunk = Math.min(start.getUnsignedIntLE(12), ClientLimits.MESSAGES.getMaxChunkSize());
        long inChunks = start.getUnsignedIntLE(24) * Math.max(1, chunk - AROUND_CHUNK);
        long limit = Math.min(orMost(start.getUnsignedIntLE(20)), orMost(inChunks));
        context.channel().attr(LIMIT).set((int) limit);
        context.pipeline().remove(this);
      }
      context.fireChannelRead(message);
    }
  }
}

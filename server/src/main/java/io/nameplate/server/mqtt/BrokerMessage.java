package io.nameplate.server.mqtt;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A message for the broker.
 *
 * @param metadata for data, what must reach the broker before it; null for a message that is
 *     retained
 * @param size the bytes that it adds to a queue, with those of metadata that is new with it
 */
record BrokerMessage(String topic, ByteBuffer payload, @Nullable BrokerMessage metadata, int size) {
  static BrokerMessage retained(String topic, byte[] payload) {
    return new BrokerMessage(topic, ByteBuffer.wrap(payload), null, payload.length);
  }

  boolean isData() {
    return metadata != null;
  }
}

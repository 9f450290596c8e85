package io.nameplate.server.mqtt;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The data messages that wait for the broker. When it is full, the oldest give way. */
final class Outbox {
  static final int MAX_MESSAGES = 50_000;
  static final long MAX_BYTES = 32 << 20;

  private final int maxMessages;
  private final long maxBytes;
  private final Deque<BrokerMessage> waiting = new ArrayDeque<>();
  private long bytes;
  private long dropped;

  Outbox(int maxMessages, long maxBytes) {
    this.maxMessages = maxMessages;
    this.maxBytes = maxBytes;
  }

  synchronized void add(BrokerMessage message) {
    waiting.addLast(message);
    bytes += message.size();
    trim();
  }

  /** Takes back, ahead of the others, those that the broker did not acknowledge. */
  synchronized void putBack(List<BrokerMessage> oldestFirst) {
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      waiting.addFirst(oldestFirst.get(i));
      bytes += oldestFirst.get(i).size();
    }
    trim();
  }

  synchronized @Nullable BrokerMessage poll() {
    BrokerMessage oldest = waiting.poll();
    if (oldest != null) {
      bytes -= oldest.size();
    }
    return oldest;
  }

  /** Counts a message that gave way before it got here. */
  synchronized void countDropped() {
    dropped++;
  }

  synchronized void clear() {
    waiting.clear();
    bytes = 0;
  }

  synchronized int size() {
    return waiting.size();
  }

  synchronized long bytes() {
    return bytes;
  }

  synchronized long dropped() {
    return dropped;
  }

  private void trim() {
    while (waiting.size() > maxMessages || bytes > maxBytes) {
      poll();
      dropped++;
    }
  }
}

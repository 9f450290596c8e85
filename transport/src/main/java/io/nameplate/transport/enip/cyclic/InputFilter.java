package io.nameplate.transport.enip.cyclic;

import io.nameplate.transport.Bytes;
import io.nameplate.transport.channel.InputCounters;
import io.nameplate.transport.enip.IoPacket;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of the packets with a connection's id are its data, and counts the rest. It has no
 * I/O.
 */
final class InputFilter {
  private final InputRequest request;

  private final InputCounters counters;
  private boolean started;
  private long sequence;
  private String lastRejection = "";

  /** The inputs of one packet. Only an idle device may give no {@code data}. */
  record Taken(Bytes data, boolean run) {}

  InputFilter(InputRequest request, InputCounters counters) {
    this.request = request;

    this.counters = counters;
  }

  /**
   * Null for a packet that must not count as a sign of life either. Order is judged by the packet's
   * number: the CIP sequence count stands still while the data does, and the data itself shows a
   * change more surely.
   */
  @Nullable Taken take(InetAddress device, InetAddress source, IoPacket packet) {
    Bytes data = packet.data();
    int header = request.headerBytes();
    boolean empty = data.isEmpty() && request.format() == InputRequest.Format.ZERO_LENGTH;
    int step = started ? (int) (packet.sequence() - sequence) : 1;
    if (!source.equals(device)) {
      return reject("came from " + source.getHostAddress());
    }
    // The size of a variable connection is the most that a packet holds.
    int least = request.input().variable() ? header : header + request.bytes();
    if (!empty && (data.size() < least || data.size() > header + request.bytes())) {
      return reject("had " + data.size() + " bytes in place of " + (header + request.bytes()));
    }
    if (step <= 0) {
      return reject("was repeated or late");
    }
    started = true;
    sequence = packet.sequence();
    counters.took(step - 1);
    return header == 0
        ? new Taken(data, !empty)
        : new Taken(data.slice(header, data.size()), (data.get(0) & 1) != 0);
  }

  /** What was wrong with the latest packet that was not taken; empty if all were. */
  String lastRejection() {
    return lastRejection;
  }

  private @Nullable Taken reject(String why) {
    lastRejection = why;
    counters.reject();
    return null;
  }
}

package io.nameplate.transport.enip.link;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.SilentReads;
import io.nameplate.transport.cip.CipIdentity;
import io.nameplate.transport.cip.CipRequest;
import io.nameplate.transport.cip.CipStatus;
import io.nameplate.transport.cip.GeneralStatus;
import io.nameplate.transport.enip.Frame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a link has learnt of its device by trying. It outlives a reconnection to the same device.
 */
final class DeviceQuirks {
  /** The size given to a reply that is to share no packet, though it needs no connection. */
  private static final int ALONE = Frame.MAX_UNCONNECTED - 4;

  /**
   * What fits a 512-byte frame, connected or not. Small stacks drop a larger one without a word.
   */
  private static final int SAFE_BYTES = 466;

  private static final int GUESSED_REPLY = 32;
  private static final int MAX_SIZES = 4096;
  private static final int MAX_CONNECTION_TRIALS = 8;

  /** After this many answers, a packet size that once failed is tried again. */
  private static final int FORGIVE_AFTER = 1000;

  final CipIdentity identity;
  final SilentReads silentReads = new SilentReads(System::nanoTime);
  boolean demandsConnection;

  /** Whether its connection was needed again soon after it had been closed as idle. */
  boolean reusesConnection;

  private final Map<CipRequest, Integer> replySizes = new HashMap<>();
  private final List<CipRequest> triedConnected = new ArrayList<>();
  private boolean packs = true;
  private int largestAnswered;
  private int silences;
  private int requestCeiling = Integer.MAX_VALUE;
  private int packetCeiling = Integer.MAX_VALUE;
  private int answers;

  DeviceQuirks(CipIdentity identity) {
    this.identity = identity;
  }

  static boolean mayDemandConnection(CipStatus status) {
    return status.is(GeneralStatus.SERVICE_NOT_SUPPORTED)
        || status.is(GeneralStatus.PRIVILEGE_VIOLATION);
  }

  /** The most bytes in a packet, given what its carrier takes; 0 if the device takes no packets. */
  int requestBudget(int carrier) {
    return packs
        ? Math.min(replyBudget(carrier), largestAnswered == 0 ? SAFE_BYTES : requestCeiling)
        : 0;
  }

  int replyBudget(int carrier) {
    return Math.min(carrier, packetCeiling);
  }

  /**
   * The data to expect: what the device has sent before, else what the caller says, else a guess.
   */
  int replyBytes(DeviceChannel.Read read) {
    Integer known = replySizes.isEmpty() ? null : replySizes.get(read.request());
    return known != null
        ? known
        : read.replyBytes() < 0 ? GUESSED_REPLY : Math.min(read.replyBytes(), 0xFFFF);
  }

  /**
   * Keeps the largest size seen, and only where the expected one was wrong, so that a good
   * description costs no memory.
   */
  void replied(PendingRead read, int bytes) {
    if (bytes > read.replyBytes) {
      packetCeiling =
          Integer.MAX_VALUE; // This, and not a small buffer, may be why a packet failed.
    }
    if (bytes != read.replyBytes
        && (replySizes.size() < MAX_SIZES || replySizes.containsKey(read.request))) {
      replySizes.merge(read.request, bytes, Math::max);
    }
  }

  /** A read that fails the packet around it goes by itself from now on. */
  void spoilsPackets(PendingRead read) {
    replied(read, Math.max(ALONE, read.replyBytes));
  }

  boolean packs() {
    return packs;
  }

  void answered() {
    if (++answers == FORGIVE_AFTER) {
      answers = 0;
      packetCeiling = Integer.MAX_VALUE;
    }
  }

  void packetAnswered(int requestBytes) {
    if (requestBytes > largestAnswered) {
      largestAnswered = requestBytes;
      silences = 0;
    }
  }

  /**
   * A packet failed as a whole; {@code bytes} is the larger of its request and its expected reply.
   */
  void packetRefused(@Nullable CipStatus status, int bytes) {
    boolean noRouter =
        status != null
            && largestAnswered == 0
            && (status.is(GeneralStatus.PATH_SEGMENT_ERROR)
                || status.is(GeneralStatus.PATH_DESTINATION_UNKNOWN)
                || status.is(GeneralStatus.OBJECT_DOES_NOT_EXIST));
    if (noRouter || (status != null && status.is(GeneralStatus.SERVICE_NOT_SUPPORTED))) {
      packs = false;
    } else {
      packetCeiling = Math.min(packetCeiling, bytes * 3 / 4);
      answers = 0;
    }
  }

  /** One silence may be a pulled cable, so it takes two to give up more than a few bytes. */
  void packetUnanswered(int requestBytes) {
    if (requestBytes <= largestAnswered) {
      return;
    }
    if (requestBytes > SAFE_BYTES) {
      requestCeiling = Math.max(SAFE_BYTES, largestAnswered);
    } else if (++silences >= 2) {
      packs = largestAnswered > 0;
      requestCeiling = Math.max(requestBytes / 2, largestAnswered);
    }
  }

  /** One read explains the packets that went unanswered. */
  void readUnanswered() {
    silences = 0;
  }

  /** Whether a refused read deserves one try over a connection. */
  boolean tryConnected(CipRequest request) {
    return triedConnected.size() < MAX_CONNECTION_TRIALS
        && !triedConnected.contains(request)
        && triedConnected.add(request);
  }

  void connectionHelped() {
    demandsConnection = true;
    packs = true; // The packet may have been refused for the same reason.
  }
}

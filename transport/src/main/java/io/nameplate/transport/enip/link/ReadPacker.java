package io.nameplate.transport.enip.link;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Packs reads into as few messages as it can, with both the request and the reply within their
 * room.
 *
 * <p>Reads go in rounds: all that waited when a round began leave before any that came later, so an
 * overloaded device slows every read alike.
 */
final class ReadPacker {
  private static final Comparator<PendingRead> LONG_REPLIES_FIRST =
      Comparator.comparingInt(read -> read.requestCost() - read.replyCost());

  private List<PendingRead> round = new ArrayList<>();
  private List<PendingRead> later = new ArrayList<>();

  void add(PendingRead read) {
    later.add(read);
  }

  void remove(PendingRead read) {
    if (!later.remove(read)) {
      round.remove(read);
    }
  }

  boolean isEmpty() {
    return round.isEmpty() && later.isEmpty();
  }

  /** Takes the reads of one message: the first, whatever its size, and as many more as fit. */
  List<PendingRead> take(int requestRoom, int replyRoom) {
    List<PendingRead> taken = new ArrayList<>();
    while (!isEmpty()) {
      if (round.isEmpty()) {
        round = later;
        later = new ArrayList<>();
        round.sort(LONG_REPLIES_FIRST);
      }
      int index = taken.isEmpty() ? 0 : fitting(requestRoom, replyRoom);
      if (index < 0) {
        break;
      }
      PendingRead read = round.remove(index);
      taken.add(read);
      requestRoom -= read.requestCost();
      replyRoom -= read.replyCost();
    }
    if (round.isEmpty()) {
      round = new ArrayList<>(); // An idle link keeps no large array.
    }
    return taken;
  }

  /**
   * Picks from the end that uses up the room of which there is more, so that both run out together.
   */
  private int fitting(int requestRoom, int replyRoom) {
    if (requestRoom > 0 && replyRoom > 0) {
      for (int i = 0; i < round.size(); i++) {
        int index = replyRoom >= requestRoom ? i : round.size() - 1 - i;
        if (round.get(index).requestCost() <= requestRoom
            && round.get(index).replyCost() <= replyRoom) {
          return index;
        }
      }
    }
    return -1;
  }
}

package io.nameplate.transport.enip.link;

import io.nameplate.transport.channel.DeviceChannel;
import io.nameplate.transport.channel.DeviceChannel.Priority;
import io.nameplate.transport.cip.CipRequest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** The reads that have not left: equal ones merged, users' ahead of polls, and bounded. */
final class ReadQueue {
  /** The most reads that wait at each priority. A larger call is taken when none does. */
  static final int LIMIT = 10_000;

  /** A poll goes after this many messages for users, who could otherwise stop it for good. */
  private static final int USER_RUN = 32;

  /** On a slow device it goes sooner: once users have had their turn for this long. */
  private static final long USER_RUN_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** How the reads of a message travel. */
  enum Way {
    /** In a packet, if they are several or the identity is to go with them. */
    PACKED,
    /** One read by itself. */
    BARE,
    /** One read by itself, since it or a packet around it got no answer. */
    SUSPECT,
    /** One read by itself, over a connection, after it failed without. */
    CONNECTED
  }

  record Message(List<PendingRead> reads, Way way) {}

  private static final class Backlog {
    final ReadPacker packer = new ReadPacker();
    final Deque<Message> retries = new ArrayDeque<>(1);
    int waiters;

    boolean isEmpty() {
      return packer.isEmpty() && retries.isEmpty();
    }
  }

  private final Backlog users = new Backlog();
  private final Backlog polls = new Backlog();
  private Map<CipRequest, PendingRead> unsent = new HashMap<>();
  private final LongSupplier nanos;
  private int userRun;
  private long userRunStart;

  ReadQueue(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Returns false, and takes none of them, if there is no room. */
  boolean add(
      List<DeviceChannel.Read> reads,
      Priority priority,
      PendingRead.Batch batch,
      DeviceQuirks quirks) {
    Backlog backlog = backlog(priority);
    if (backlog.waiters > 0 && backlog.waiters + reads.size() > LIMIT) {
      return false;
    }
    for (int i = 0; i < reads.size(); i++) {
      DeviceChannel.Read read = reads.get(i);
      CipRequest request = CipRequest.of(read.request());
      PendingRead pending = unsent.get(request);
      if (read.patience() != null) {
        pending = new PendingRead(request, read.replyBytes(), priority);
        pending.patience = read.patience();
        backlog.retries.addLast(new Message(List.of(pending), Way.BARE));
      } else if (pending == null) {
        pending = new PendingRead(request, quirks.replyBytes(read), priority);
        unsent.put(request, pending);
        backlog.packer.add(pending);
      } else if (priority == Priority.USER && pending.priority == Priority.POLL) {
        polls.packer.remove(pending);
        polls.waiters -= pending.waiters();
        pending.priority = priority;
        users.packer.add(pending);
        users.waiters += pending.waiters();
      }
      pending.await(batch, i);
      backlog(pending.priority).waiters++;
    }
    return true;
  }

  /** Puts reads back, ahead of the others of their priority. */
  void retry(List<PendingRead> reads, Way way) {
    Backlog backlog = backlog(reads.get(0).priority);
    backlog.retries.addFirst(new Message(reads, way));
    reads.forEach(read -> backlog.waiters += read.waiters());
  }

  boolean isEmpty() {
    return users.isEmpty() && polls.isEmpty();
  }

  int size() {
    return users.waiters + polls.waiters;
  }

  /** The next message, from a queue that is not empty. */
  Message take(int requestRoom, int replyRoom) {
    Backlog backlog = polls.isEmpty() || (!users.isEmpty() && !isPollsTurn()) ? users : polls;
    userRun = backlog == users && !polls.isEmpty() ? userRun + 1 : 0;
    if (userRun == 1) {
      userRunStart = nanos.getAsLong();
    }
    Message message =
        backlog.retries.isEmpty()
            ? new Message(backlog.packer.take(requestRoom, replyRoom), Way.PACKED)
            : backlog.retries.removeFirst();
    for (PendingRead read : message.reads) {
      unsent.remove(read.request, read);
      backlog.waiters -= read.waiters();
    }
    if (unsent.isEmpty()) {
      unsent = new HashMap<>(); // An idle link keeps no large table.
    }
    return message;
  }

  private boolean isPollsTurn() {
    return userRun >= USER_RUN
        || (userRun > 0 && nanos.getAsLong() - userRunStart >= USER_RUN_NANOS);
  }

  private Backlog backlog(Priority priority) {
    return priority == Priority.USER ? users : polls;
  }
}

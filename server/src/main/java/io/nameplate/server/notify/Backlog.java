package io.nameplate.server.notify;

import io.nameplate.host.care.StoredNotices;
import io.nameplate.host.store.Notice;
import io.nameplate.host.store.NoticeCursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/** The notices that one receiver has yet to get. Only their ids are in memory. For one thread. */
final class Backlog {
  private static final int PAGE = 1000;

  private final StoredNotices notices;
  private final String key;
  private final Predicate<Notice> wanted;
  private final Deque<Long> waiting = new ArrayDeque<>();
  private NoticeCursor saved;
  private long seen;
  private long dropped;
  private long untold;

  Backlog(StoredNotices notices, String key, NoticeCursor cursor, Predicate<Notice> wanted) {
    this.notices = notices;
    this.key = key;
    this.wanted = wanted;
    saved = cursor;
    seen = cursor.position();
    dropped = cursor.dropped();
    untold = cursor.untold();
  }

  /** Takes in what has been stored since the last call, and says whether any of it is wanted. */
  boolean collect() {
    boolean news = false;
    long last = notices.lastId();
    for (int pages = 0; seen < last && pages <= Notice.MAX / PAGE; pages++) {
      for (Notice notice : notices.after(seen, PAGE)) {
        drop(notice.id() - seen - 1); // gone unseen, so they may have been wanted
        seen = notice.id();
        if (wanted.test(notice)) {
          waiting.add(seen);
          news = true;
        }
      }
    }
    while (!waiting.isEmpty() && waiting.getFirst() <= seen - Notice.MAX) {
      waiting.removeFirst();
      drop(1);
    }
    return news;
  }

  /** The oldest that wait. */
  List<Notice> next(int limit) {
    List<Notice> found = new ArrayList<>();
    long from = position();
    while (from < seen && found.size() < limit) {
      List<Notice> page = notices.after(from, PAGE);
      page.stream()
          .filter(each -> each.id() <= seen)
          .filter(wanted)
          .limit(limit - found.size())
          .forEach(found::add);
      from = page.isEmpty() ? seen : page.get(page.size() - 1).id();
    }
    return found;
  }

  /** The receiver has got these from {@link #next}, and the number of those {@link #untold}. */
  void delivered(List<Notice> sent) {
    untold = 0;
    for (Notice notice : sent) {
      while (!waiting.isEmpty() && waiting.getFirst() <= notice.id()) {
        drop(waiting.removeFirst() == notice.id() ? 0 : 1);
      }
    }
  }

  /** Passes over all that is stored, which is not counted as dropped. */
  void skip() {
    waiting.clear();
    untold = 0;
    seen = notices.lastId();
  }

  /** Stores the place that has been reached, if it has changed. */
  void save() {
    NoticeCursor now = new NoticeCursor(position(), dropped, untold);
    if (!now.equals(saved)) {
      notices.save(key, now);
      saved = now;
    }
  }

  int size() {
    return waiting.size();
  }

  long dropped() {
    return dropped;
  }

  long untold() {
    return untold;
  }

  private long position() {
    return waiting.isEmpty() ? seen : waiting.getFirst() - 1;
  }

  private void drop(long count) {
    dropped += count;
    untold += count;
  }
}

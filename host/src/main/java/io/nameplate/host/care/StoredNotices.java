package io.nameplate.host.care;

import io.nameplate.host.store.Notice;
import io.nameplate.host.store.NoticeCursor;
import io.nameplate.host.store.Sql;
import io.nameplate.host.store.Store;
import io.nameplate.host.store.StoreException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;

/** The notices in the database, and each receiver's place in them. Every method waits for it. */
public final class StoredNotices {
  private final Store store;
  private final long lastBeforeStart;

  /** To be made before this run raises its first notice. */
  public StoredNotices(Store store) {
    this.store = store;
    lastBeforeStart = lastId();
  }

  /** Gives these receivers' cursors and forgets all others. A new one begins with this run. */
  public Map<String, NoticeCursor> register(List<String> receivers) {
    Map<String, NoticeCursor> known = store.read(NoticeCursor::all);
    Map<String, NoticeCursor> cursors = new HashMap<>();
    receivers.forEach(
        each ->
            cursors.put(each, known.getOrDefault(each, new NoticeCursor(lastBeforeStart, 0, 0))));
    if (!cursors.equals(known)) {
      change(
          sql -> {
            NoticeCursor.removeAll(sql);
            for (Map.Entry<String, NoticeCursor> each : cursors.entrySet()) {
              each.getValue().save(sql, each.getKey());
            }
            return 0;
          });
    }
    return cursors;
  }

  public long lastId() {
    return store.read(Notice::lastId);
  }

  /** Oldest first. */
  public List<Notice> after(long id, int limit) {
    return store.read(sql -> Notice.after(sql, id, limit));
  }

  public void save(String receiver, NoticeCursor cursor) {
    change(sql -> cursor.save(sql, receiver));
  }

  private void change(Sql.Work<?> work) {
    try {
      store.change(work).join();
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof StoreException known ? known : failure;
    }
  }
}

package io.nameplate.server.history;

import io.nameplate.host.store.DiskSpace;
import io.nameplate.host.store.PrivateFiles;
import io.nameplate.server.config.PlantPolicy.HistoryLimits;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Recorded values within limits of age and size. Any thread adds and reads; one calls {@link
 * #save}.
 */
public final class HistoryStore implements AutoCloseable {
  private static final long MAX_QUEUE_BYTES = 32 << 20;
  private static final Duration LONGEST_UNFILED = Duration.ofHours(1);

  /**
   * Transactions for removal at each commit, so that a lowered limit does not hold up recording.
   */
  private static final int MAX_STEPS = 64;

  private final Path path;
  private final HistoryLimits limits;
  private final HistoryFile file;
  private final SampleQueue queue;
  private final Supplier<DiskSpace> disk;

  /** The queue's size. As much of the limit is kept for the log, and twice as much for filing. */
  private final long margin;

  /** For one transaction. A block changes about four pages, and the log must stay small. */
  private final int blocksAtOnce;

  private long filedAt;

  private HistoryStore(
      Path path,
      HistoryFile file,
      HistoryLimits limits,
      InstantSource clock,
      Supplier<DiskSpace> disk)
      throws SQLException {
    this.disk = disk;
    this.path = path;
    this.file = file;
    this.limits = limits;
    margin = Math.min(limits.bytes() / 8, MAX_QUEUE_BYTES);
    blocksAtOnce = (int) Math.max(1, margin / 16 / HistoryFile.PAGE);
    queue = new SampleQueue(margin, clock);
    file.prepare(margin / 4);
    queue.endAll(file.load(queue));
  }

  /** Opens or makes the file. The time since it was last written becomes Bad in every series. */
  public static HistoryStore open(Path path, HistoryLimits limits, InstantSource clock)
      throws IOException, SQLException {
    return open(path, limits, clock, () -> DiskSpace.at(path));
  }

  static HistoryStore open(
      Path path, HistoryLimits limits, InstantSource clock, Supplier<DiskSpace> disk)
      throws IOException, SQLException {
    HistoryFile file = new HistoryFile(PrivateFiles.touch(path), false);
    try {
      return new HistoryStore(path, file, limits, clock, disk);
    } catch (SQLException | RuntimeException failure) {
      file.close();
      throw failure;
    }
  }

  /** Makes the series unless it exists. */
  public RecordedSeries series(String device, String parameter) {
    return queue.series(new RecordedSeries.Name(device, parameter));
  }

  /** Stores a sample if it differs from the one before. It never waits for the disk. */
  public void add(RecordedSeries to, PastValue sample) {
    queue.add(to, sample);
  }

  /** A query that its one thread must close. */
  public HistoryQuery query() {
    return new HistoryQuery(path, queue, HistoryQuery.MAX_ROWS);
  }

  /**
   * Commits what was added, and removes what is beyond the limits. After a failure, call it again.
   */
  public void save() throws SQLException {
    try {
      removeOld();
    } finally {
      long unfiled = Math.min(LONGEST_UNFILED.toMillis(), limits.keep().toMillis() / 10);
      commit(queue.held() >= margin / 4 || (queue.held() > 0 && queue.now() - filedAt >= unfiled));
    }
  }

  /** Of the file and its log. */
  public long bytes() {
    return path.toFile().length() + logBytes();
  }

  SampleQueue queue() {
    return queue;
  }

  @Override
  public void close() throws SQLException {
    try (file) {
      queue.endAll(queue.now());
      commit(false);
    }
  }

  private void commit(boolean withBlocks) throws SQLException {
    boundLog();
    if (lacksRoom()) {
      throw new SQLException("the disk is nearly full, and the rest is kept for the audit trail");
    }
    SampleQueue.Batch batch = queue.batch(withBlocks);
    file.save(batch);
    queue.saved(batch);
    if (withBlocks) {
      List<Map.Entry<RecordedSeries, SampleBlock>> blocks = batch.blocks();
      for (int from = 0; from < blocks.size(); from += blocksAtOnce) {
        List<Map.Entry<RecordedSeries, SampleBlock>> some =
            blocks.subList(from, Math.min(from + blocksAtOnce, blocks.size()));
        boundLog();
        file.file(some, batch.time());
        some.forEach(each -> each.getKey().filed(each.getValue()));
      }
      file.emptyJournal();
      queue.filed(batch);
      filedAt = batch.time();
    }
  }

  private void removeOld() throws SQLException {
    long cut = queue.now() - limits.keep().toMillis();
    for (int step = 0; step < MAX_STEPS; step++) {
      boundLog();
      boolean tooLarge = file.usedBytes() > limits.bytes() - 3 * margin;
      if (tooLarge || file.oldest(1).stream().anyMatch(each -> each.time() < cut)) {
        remove(
            file.oldest(blocksAtOnce).stream()
                .takeWhile(each -> tooLarge || each.time() < cut)
                .toList());
      } else if (!file.shrink(lacksRoom() ? 0 : limits.bytes() - margin, blocksAtOnce)) {
        return;
      }
    }
  }

  private void remove(List<HistoryFile.Filed> old) throws SQLException {
    Map<Integer, byte[]> kept = new HashMap<>();
    for (HistoryFile.Filed each : old) {
      List<PastValue> values = SampleCodec.decode(each.block(), queue::meaning);
      PastValue last = values.get(values.size() - 1);
      // First, so that a query never misses both the block and what is kept of it.
      queue.series(each.series()).kept = last;
      kept.put(each.series(), SampleCodec.encode(last, queue.idOf(last.meaning())));
    }
    if (!old.isEmpty()) {
      file.remove(old.get(old.size() - 1).id(), kept);
    }
  }

  /** What waits goes into the journal and into blocks, each by way of the log. */
  private boolean lacksRoom() {
    DiskSpace space = disk.get();
    return space.hasLessThan(space.reserve() + logBytes() + 4 * queue.held());
  }

  private void boundLog() throws SQLException {
    if (logBytes() > (lacksRoom() ? 0 : margin / 2) && !file.emptyLog()) {
      throw new SQLException("another program is reading it, so its log cannot be emptied");
    }
  }

  private long logBytes() {
    return path.resolveSibling(path.getFileName() + "-wal").toFile().length();
  }
}

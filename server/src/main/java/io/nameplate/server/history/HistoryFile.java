package io.nameplate.server.history;

import io.nameplate.edd.value.DataType;
import io.nameplate.host.store.Sql;
import io.nameplate.transport.Bytes;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/**
 * One connection to the file of recorded values.
 *
 * <p>Each commit adds one row to {@code journal}. From time to time the same values are filed by
 * series in {@code block}, and the journal is emptied. A row for each value would rewrite a page
 * for each series at every commit.
 */
final class HistoryFile implements AutoCloseable {
  static final int PAGE = 4096;

  /** "NPHI". */
  private static final int APPLICATION_ID = 0x4E504849;

  private static final int VERSION = 1;

  private static final List<String> TABLES =
      List.of(
          "CREATE TABLE series (id INTEGER PRIMARY KEY, device TEXT NOT NULL, parameter TEXT NOT NULL, kept BLOB, sum INTEGER)",
          "CREATE TABLE meaning (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, size INTEGER NOT NULL, unit TEXT NOT NULL, basis TEXT NOT NULL, description TEXT NOT NULL)",
          "CREATE TABLE journal (id INTEGER PRIMARY KEY, data BLOB NOT NULL, sum INTEGER NOT NULL)",
          "CREATE TABLE block (id INTEGER PRIMARY KEY, series INTEGER NOT NULL, first INTEGER NOT NULL, last INTEGER NOT NULL, filed INTEGER NOT NULL, data BLOB NOT NULL, sum INTEGER NOT NULL)",
          "CREATE INDEX block_by_time ON block (series, last)",
          "CREATE TABLE heartbeat (time INTEGER NOT NULL)",
          "INSERT INTO heartbeat VALUES (0)",
          "PRAGMA application_id = " + APPLICATION_ID,
          "PRAGMA user_version = " + VERSION);

  private final Connection connection;
  private final Sql sql;

  /** A block with its row. */
  record Filed(long id, int series, long time, SampleBlock block) {}

  HistoryFile(Path file, boolean readOnly) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(readOnly);
    config.setBusyTimeout(2000);
    connection = config.createConnection("jdbc:sqlite:" + file.toUri());
    sql = new Sql(connection);
  }

  static boolean isDamage(Exception failure) {
    return failure instanceof IndexOutOfBoundsException
        || failure instanceof IllegalArgumentException
        || (failure instanceof SQLException refused
            && (refused.getErrorCode() == SQLiteErrorCode.SQLITE_CORRUPT.code
                || refused.getErrorCode() == SQLiteErrorCode.SQLITE_NOTADB.code));
  }

  /** Makes the tables of an empty file, and refuses a file that is not ours to change. */
  void prepare(long logBytes) throws SQLException {
    boolean empty = sql.number("SELECT count(*) FROM sqlite_master") == 0;
    if (!empty && sql.number("PRAGMA application_id") != APPLICATION_ID) {
      throw new SQLException("it is another program's database");
    }
    if (!empty && sql.number("PRAGMA user_version") != VERSION) {
      throw new SQLException("it was written by a newer release of Nameplate");
    }
    sql.execute("PRAGMA auto_vacuum = INCREMENTAL");
    sql.execute("PRAGMA journal_mode = WAL");
    sql.execute("PRAGMA synchronous = FULL");
    sql.execute("PRAGMA secure_delete = OFF");
    sql.execute("PRAGMA journal_size_limit = " + logBytes);
    sql.execute("PRAGMA wal_autocheckpoint = " + logBytes / PAGE);
    if (empty) {
      sql.transaction(
          () -> {
            for (String each : TABLES) {
              sql.execute(each);
            }
          });
    }
  }

  /** Fills an empty queue, and gives the time until which the file is complete. */
  long load(SampleQueue queue) throws SQLException {
    sql.list(
        row ->
            queue.idOf(
                new ValueMeaning(
                    new DataType(DataType.Kind.valueOf(row.getString("kind")), row.getInt("size")),
                    row.getString("unit"),
                    row.getString("basis"),
                    row.getString("description"))),
        "SELECT * FROM meaning ORDER BY id");
    List<RecordedSeries> all =
        sql.list(
            row -> {
              RecordedSeries series =
                  queue.series(
                      new RecordedSeries.Name(row.getString("device"), row.getString("parameter")));
              if (series.id != row.getInt("id")) {
                throw new IllegalArgumentException("a series is missing");
              }
              byte[] kept = checked(row, "kept");
              series.kept =
                  kept.length == 0
                      ? null
                      : SampleCodec.decode(ByteBuffer.wrap(kept), queue::meaning);
              return series;
            },
            "SELECT * FROM series ORDER BY id");
    for (RecordedSeries series : all) {
      series.last = series.kept;
      for (SampleBlock block : blocks("WHERE series = ? ORDER BY last DESC LIMIT 1", series.id)) {
        SampleCodec.decode(block, queue::meaning).forEach(sample -> series.last = sample);
      }
    }
    long heartbeat = sql.number("SELECT time FROM heartbeat");
    queue.loaded(heartbeat);
    for (byte[] entries :
        sql.list(row -> checked(row, "data"), "SELECT * FROM journal ORDER BY id")) {
      if (entries.length == 0) {
        // Any series may have changed in the damaged row, so none is known to hold beyond its last
        // value.
        return 0;
      }
      queue.replay(entries);
    }
    return heartbeat;
  }

  void save(SampleQueue.Batch batch) throws SQLException {
    sql.transaction(
        () -> {
          sql.updateAll(
              "INSERT OR REPLACE INTO series (id, device, parameter) VALUES (?, ?, ?)",
              batch.newSeries().stream()
                  .map(each -> new Object[] {each.id, each.name.device(), each.name.parameter()})
                  .toList());
          for (int id = batch.savedMeanings(); id < batch.meanings().size(); id++) {
            ValueMeaning each = batch.meanings().get(id);
            sql.update(
                "INSERT OR REPLACE INTO meaning VALUES (?, ?, ?, ?, ?, ?)",
                id,
                each.type().kind().name(),
                each.type().size(),
                each.unit(),
                each.basis(),
                each.description());
          }
          byte[] entries = batch.entries().toArray();
          if (entries.length > 0) {
            sql.update(
                "INSERT INTO journal (data, sum) VALUES (?, ?)",
                entries,
                SampleCodec.checksum(entries));
          }
          sql.update("UPDATE heartbeat SET time = ?", batch.time());
        });
  }

  void file(List<Map.Entry<RecordedSeries, SampleBlock>> blocks, long time) throws SQLException {
    List<Object[]> rows = new ArrayList<>();
    for (Map.Entry<RecordedSeries, SampleBlock> each : blocks) {
      SampleBlock block = each.getValue();
      byte[] data = block.data().toArray();
      rows.add(
          new Object[] {
            each.getKey().id, block.first(), block.last(), time, data, SampleCodec.checksum(data)
          });
    }
    sql.transaction(() -> sql.updateAll("INSERT INTO block VALUES (NULL, ?, ?, ?, ?, ?, ?)", rows));
  }

  void emptyJournal() throws SQLException {
    sql.update("DELETE FROM journal");
  }

  List<Filed> oldest(int most) throws SQLException {
    return sql.list(
        row -> new Filed(row.getLong("id"), row.getInt("series"), row.getLong("filed"), block(row)),
        "SELECT * FROM block ORDER BY id LIMIT ?",
        most);
  }

  /** Removes the blocks up to a row, and notes the last removed value of each series, by its id. */
  void remove(long lastRow, Map<Integer, byte[]> kept) throws SQLException {
    sql.transaction(
        () -> {
          sql.updateAll(
              "UPDATE series SET kept = ?, sum = ? WHERE id = ?",
              kept.entrySet().stream()
                  .map(
                      each ->
                          new Object[] {
                            each.getValue(), SampleCodec.checksum(each.getValue()), each.getKey()
                          })
                  .toList());
          sql.update("DELETE FROM block WHERE id <= ?", lastRow);
        });
  }

  /** The next few blocks with values at or after a time. */
  List<SampleBlock> from(RecordedSeries series, long time) throws SQLException {
    return blocks("WHERE series = ? AND last >= ? ORDER BY last LIMIT 8", series.id, time);
  }

  /** The block at a time and those just before, the newest first. */
  List<SampleBlock> until(RecordedSeries series, long time) throws SQLException {
    return blocks(
        "WHERE series = ?1 AND last <= coalesce((SELECT min(last) FROM block WHERE series = ?1 AND last >= ?2), ?2) ORDER BY last DESC LIMIT 3",
        series.id,
        time);
  }

  long usedBytes() throws SQLException {
    return (sql.number("PRAGMA page_count") - sql.number("PRAGMA freelist_count")) * PAGE;
  }

  /**
   * Keeps the file from growing past a size. If it is larger, gives back some of its free pages.
   * With 0 it only gives them back.
   */
  boolean shrink(long bytes, int pages) throws SQLException {
    long most = bytes / PAGE;
    if (sql.number("PRAGMA max_page_count = " + most) <= most
        || sql.number("PRAGMA freelist_count") == 0) {
      return false;
    }
    try (Statement statement = connection.createStatement()) {
      // Only an update runs this to its end.
      statement.executeUpdate("PRAGMA incremental_vacuum(" + pages + ")");
    }
    return true;
  }

  /** False if a reader, which can only be another program, keeps the log from being emptied. */
  boolean emptyLog() throws SQLException {
    return sql.number("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  private List<SampleBlock> blocks(String which, Object... arguments) throws SQLException {
    return sql.list(HistoryFile::block, "SELECT * FROM block " + which, arguments);
  }

  private static SampleBlock block(ResultSet row) throws SQLException {
    return new SampleBlock(
        row.getLong("first"), row.getLong("last"), Bytes.copyOf(checked(row, "data")));
  }

  /** Empty if the bytes are not those that were written. */
  private static byte[] checked(ResultSet row, String column) throws SQLException {
    byte[] data = row.getBytes(column);
    return data != null && SampleCodec.checksum(data) == row.getLong("sum") ? data : new byte[0];
  }
}

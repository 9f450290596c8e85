package io.nameplate.host.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nameplate.edd.value.Value;
import io.nameplate.host.Role;
import io.nameplate.host.SavedValue;
import io.nameplate.transport.Bytes;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  private static final ValueTable TABLE = new ValueTable("FT101", ValueTable.Area.OFFLINE, 1, 2);

  @TempDir Path folder;

  @Test
  void everyKindOfValueComesBackAsItWasStored() {
    Map<String, Value> values =
        Map.of(
            "flag",
            new Value.Bool(true),
            "wide",
            new Value.Int(new BigInteger("18446744073709551615")),
            "real",
            new Value.Real(0.1f),
            "nan",
            new Value.Real(Double.NaN),
            "text",
            new Value.Text("a:b,'c'; DROP TABLE value --\n"),
            "octets",
            new Value.Octets(Bytes.hex("00FF")),
            "moment",
            new Value.Moment(Instant.parse("1972-01-01T00:00:01Z")),
            "span",
            new Value.Span(Duration.ofNanos(-1500)),
            "texts",
            new Value.Array(List.of(new Value.Text(""), new Value.Text("x,y"))),
            "none",
            new Value.Array(List.of()));
    try (Store store = Store.open(folder)) {
      values.forEach(
          (name, value) ->
              store.change(
                  sql ->
                      TABLE.put(
                          sql, name, new SavedValue(value, "id", 1, "1/1/1"), Instant.EPOCH)));
    }
    try (Store store = Store.open(folder)) {
      assertThat(store.read(TABLE::load))
          .hasSameSizeAs(values)
          .allSatisfy(
              (name, stored) ->
                  assertThat(stored.saved())
                      .isEqualTo(new SavedValue(values.get(name), "id", 1, "1/1/1")));
    }
  }

  @Test
  void aSecondServerIsRefusedAndAGuestIsNot() {
    try (Store first = Store.open(folder);
        Store guest = Store.visit(folder)) {
      assertThatThrownBy(() -> Store.open(folder)).hasMessageContaining("another Nameplate server");
      first
          .change(
              sql ->
                  TABLE.put(sql, "a", new SavedValue(Value.of(1), "id", 1, "1/1/1"), Instant.EPOCH))
          .join();
      assertThat(guest.read(TABLE::load)).containsOnlyKeys("a");
    }
  }

  @Test
  void aLaterVersionMigratesAndAnEarlierOneLeavesTheResultAlone() throws IOException {
    try (Store store = Store.open(folder)) {
      store
          .change(
              sql ->
                  TABLE.put(sql, "a", new SavedValue(Value.of(1), "id", 1, "1/1/1"), Instant.EPOCH))
          .join();
    }
    try (Store later = Store.open(folder, true, plus("ALTER TABLE device ADD COLUMN note TEXT"))) {
      assertThat(later.read(TABLE::load)).containsOnlyKeys("a");
    }
    byte[] before = Files.readAllBytes(folder.resolve(Store.FILE));
    assertThatThrownBy(() -> Store.open(folder))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining("newer Nameplate");
    assertThat(folder.resolve(Store.FILE)).hasBinaryContent(before);
  }

  @Test
  void aMigrationThatFailsChangesNothing() {
    try (Store store = Store.open(folder)) {
      store
          .change(
              sql ->
                  TABLE.put(sql, "a", new SavedValue(Value.of(1), "id", 1, "1/1/1"), Instant.EPOCH))
          .join();
    }
    assertThatThrownBy(() -> Store.open(folder, true, plus("DELETE FROM value; NONSENSE")))
        .isInstanceOf(StoreException.class);
    try (Store store = Store.open(folder)) {
      assertThat(store.read(TABLE::load)).containsOnlyKeys("a");
    }
  }

  @Test
  void aFileThatIsNoDatabaseIsNamedAndKept() throws IOException {
    Path file = Files.writeString(folder.resolve(Store.FILE), "notes ".repeat(100));
    assertThatThrownBy(() -> Store.open(folder)).hasMessageContaining("is no database");
    assertThat(file).hasContent("notes ".repeat(100));
  }

  @Test
  void pruningDropsOldEntriesAndThenRefusalsBeforeWrites() {
    Instant now = Instant.parse("2026-01-10T00:00:00Z");
    try (Store store = Store.inMemory()) {
      add(store, "old", now.minus(Duration.ofDays(9)), AuditEntry.Outcome.DONE);
      add(store, "write", now, AuditEntry.Outcome.DONE);
      List.of("no 1", "no 2", "no 3")
          .forEach(subject -> add(store, subject, now, AuditEntry.Outcome.REFUSED));
      store.change(sql -> AuditTable.prune(sql, now.minus(Duration.ofDays(5)), 2)).join();
      List<AuditEntry> left =
          store.read(sql -> AuditTable.find(sql, AuditQuery.latest(10), Role.OBSERVER));
      assertThat(left).extracting(AuditEntry::subject).containsExactly("no 3", "write");
    }
  }

  @Test
  void aSearchTextIsOnlyText() {
    try (Store store = Store.inMemory()) {
      List.of("100% open", "closed")
          .forEach(subject -> add(store, subject, Instant.EPOCH, AuditEntry.Outcome.DONE));
      Function<String, List<AuditEntry>> search =
          text ->
              store.read(
                  sql ->
                      AuditTable.find(
                          sql,
                          new AuditQuery(null, null, null, null, null, text, Long.MAX_VALUE, 10),
                          Role.OBSERVER));
      assertThat(search.apply("% OPEN"))
          .extracting(AuditEntry::subject)
          .containsExactly("100% open");
      assertThat(search.apply("' OR 1=1 --")).isEmpty();
    }
  }

  private static void add(Store store, String subject, Instant time, AuditEntry.Outcome outcome) {
    store
        .change(
            sql ->
                AuditTable.save(
                    sql,
                    new AuditEntry(
                        0,
                        time,
                        "ada",
                        "test",
                        AuditEntry.Action.WRITE,
                        "V1",
                        subject,
                        null,
                        null,
                        outcome,
                        "")))
        .join();
  }

  private static List<String> plus(String step) {
    return Stream.concat(Schema.STEPS.stream(), Stream.of(step)).toList();
  }
}

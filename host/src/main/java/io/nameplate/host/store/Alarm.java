package io.nameplate.host.store;

import io.nameplate.drivers.Health;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/**
 * The alarm for one of a device's states of health, as it was from one change on. Every change is a
 * row, so the latest is the present state and the others are its history.
 *
 * @param id rises with each change, whatever the order in which they are stored
 * @param eventId random, so that no other run or server has it
 * @param known off while it is inactive only because the device's health cannot be had
 */
public record Alarm(
    long id,
    UUID eventId,
    String device,
    Health.State kind,
    Instant time,
    String message,
    Flag active,
    Flag known,
    Flag acknowledged,
    Comment comment,
    Shelf shelf) {

  /** Something that is so or not, and since when. */
  public record Flag(boolean on, Instant since) {
    public Flag turned(boolean to, Instant now) {
      return to == on ? this : new Flag(to, now);
    }
  }

  /** The latest comment, and who last acknowledged or commented. */
  public record Comment(String text, String user, Instant time) {}

  /** The names are stored, and never change. */
  public enum Shelving {
    UNSHELVED,
    TIMED,
    ONE_SHOT
  }

  /** How it is shelved, and when that ends at the latest. */
  public record Shelf(Shelving how, Instant until) {
    public static final Shelf NONE = new Shelf(Shelving.UNSHELVED, Instant.EPOCH);
  }

  public Alarm {
    message = AuditEntry.cut(message);
  }

  /** One to which nothing has happened. */
  public static Alarm quiet(UUID eventId, String device, Health.State kind, Instant since) {
    Flag yes = new Flag(true, since);
    return new Alarm(
        0,
        eventId,
        device,
        kind,
        since,
        "",
        new Flag(false, since),
        yes,
        yes,
        new Comment("", "", since),
        Shelf.NONE);
  }

  public boolean isShelved() {
    return shelf.how() != Shelving.UNSHELVED;
  }

  /** Whether it belongs in an operator's list. */
  public boolean isRetained() {
    return active.on() || !acknowledged.on() || isShelved();
  }

  public Alarm withCause(String text, Flag isActive, Flag isKnown) {
    return new Alarm(
        id, eventId, device, kind, time, text, isActive, isKnown, acknowledged, comment, shelf);
  }

  public Alarm withAnswer(Flag isAcknowledged, Comment latest) {
    return new Alarm(
        id, eventId, device, kind, time, message, active, known, isAcknowledged, latest, shelf);
  }

  public Alarm withShelf(Shelf next) {
    return new Alarm(
        id, eventId, device, kind, time, message, active, known, acknowledged, comment, next);
  }

  /** The same state as a new change, of a device with this name. */
  public Alarm asChange(long number, String name, Instant now) {
    return new Alarm(
        number,
        UUID.randomUUID(),
        name,
        kind,
        now,
        message,
        active,
        known,
        acknowledged,
        comment,
        shelf);
  }

  /** The present state of each alarm that has ever changed. */
  public static List<Alarm> latest(Sql sql) throws SQLException {
    return sql.list(
        Alarm::read,
        "SELECT * FROM alarm WHERE id IN (SELECT max(id) FROM alarm GROUP BY device, kind) AND NOT gone");
  }

  public static long lastId(Sql sql) throws SQLException {
    return sql.number("SELECT coalesce(max(id), 0) FROM alarm");
  }

  public static List<Alarm> page(Sql sql, TimeQuery query) throws SQLException {
    return query.on(sql, "alarm", Alarm::read);
  }

  /** Leaves a device's rows as history only, so that a later device of that name starts anew. */
  public static int forget(Sql sql, String device) throws SQLException {
    return sql.update("UPDATE alarm SET gone = 1 WHERE device = ? AND NOT gone", device);
  }

  /** Keeps each present state, however old. */
  public static int prune(Sql sql, Instant oldest, long most) throws SQLException {
    return sql.update(
        """
        DELETE FROM alarm WHERE (time < ? OR id <= (SELECT max(id) FROM alarm) - ?)
          AND (gone OR EXISTS (SELECT 1 FROM alarm AS later
            WHERE later.device = alarm.device AND later.kind = alarm.kind AND later.id > alarm.id))
        """,
        oldest.toEpochMilli(),
        most);
  }

  public int save(Sql sql) throws SQLException {
    return sql.update(
        "INSERT INTO alarm VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0)",
        id,
        eventId.toString(),
        device,
        kind.name(),
        time.toEpochMilli(),
        message,
        active.on(),
        active.since().toEpochMilli(),
        known.on(),
        known.since().toEpochMilli(),
        acknowledged.on(),
        acknowledged.since().toEpochMilli(),
        comment.text(),
        comment.user(),
        comment.time().toEpochMilli(),
        shelf.how().name(),
        shelf.until().toEpochMilli());
  }

  private static Alarm read(ResultSet row) throws SQLException {
    return new Alarm(
        row.getLong("id"),
        UUID.fromString(row.getString("event")),
        row.getString("device"),
        Health.State.valueOf(row.getString("kind")),
        timeIn(row, "time"),
        row.getString("message"),
        flagIn(row, "active"),
        flagIn(row, "known"),
        flagIn(row, "acknowledged"),
        new Comment(row.getString("comment"), row.getString("user"), timeIn(row, "commented")),
        new Shelf(Shelving.valueOf(row.getString("shelving")), timeIn(row, "shelved_until")));
  }

  private static Flag flagIn(ResultSet row, String column) throws SQLException {
    return new Flag(row.getBoolean(column), timeIn(row, column + "_since"));
  }

  private static Instant timeIn(ResultSet row, String column) throws SQLException {
    return Instant.ofEpochMilli(row.getLong(column));
  }
}
